package io.unspeck.filter.defect;

/**
 * What the user has asked of the repair.
 *
 * @param thorough whether the next frame is repaired first, and each tile is shown to the network twice
 * @param eagerness 1 as trained; 0 for no repair
 * @param dust the same for dirt on film
 */
record Manner(boolean thorough, double eagerness, double dust) {
    boolean takesDust() {
        return dust > 0;
    }

    boolean isOff() {
        return eagerness == 0 && !takesDust();
    }

    /** As for exact impulses, the odds grow with the square. */
    float addedLogOdds() {
        return (float) (2 * Math.log(takesDust() ? dust : eagerness));
    }
}
