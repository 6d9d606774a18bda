package io.unspeck.filter.defect;

/**
 * What the user has asked of the repair.
 *
 * @param thorough whether the next frame is repaired first, and each tile is shown to the network twice
 * @param strength 1 as trained; 0 for no repair
 * @param dust the same for dirt on film
 */
record RepairSettings(boolean thorough, double strength, double dust) {
    /** Chosen: real dirt is fainter and softer than the simulated kind, so it gets these log odds on top. */
    private static final double REAL_DIRT_LOG_ODDS = 2.5;

    boolean removesDust() {
        return dust > 0;
    }

    boolean isOff() {
        return strength == 0 && !removesDust();
    }

    /**
     * What is added to the network's log odds. As for exact impulses, the odds grow with the square of the strength.
     */
    float addedLogOdds() {
        return (float) (removesDust() ? REAL_DIRT_LOG_ODDS + 2 * Math.log(dust) : 2 * Math.log(strength));
    }
}
