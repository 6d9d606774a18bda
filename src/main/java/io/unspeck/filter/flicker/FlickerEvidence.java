package io.unspeck.filter.flicker;

/**
 * Weighs changes of exposure as evidence of flicker. Flicker keeps turning back; a fade or a lamp that is switched on
 * never does, and a flash does so once, between steady frames.
 */
final class FlickerEvidence {
    /** Chosen: a smaller change from frame to frame, in grey levels, is not seen, and codecs make as much. */
    private static final double LEAST_CHANGE_LEVELS = 1;

    /** Chosen: where the fit leaves more than this many times what it explains, things have moved and not the light. */
    private static final double MOST_MISFIT_PER_CHANGE = 0.85;

    /** Chosen log likelihood ratios: three turns in close succession call for a repair, and two flashes do not. */
    private static final double TURN_LOG_RATIO = 2.5;

    private static final double SAME_WAY_LOG_RATIO = -0.1;
    private static final double STEADY_LOG_RATIO = -0.6;

    /** Chosen: two turns are enough if both are large, are light and nothing else, and have no steady frame between. */
    private static final double PLAIN_SECOND_TURN_LOG_RATIO = 5;

    private static final double PLAIN_CHANGE_LEVELS = 2;
    private static final double PLAIN_MISFIT_SHARE = 0.6;

    /** Chosen: two large changes that correlate less than this over the picture are no fade, and count as a turn. */
    private static final double LEAST_FADE_LIKENESS = 0.7;

    /** Chosen: light that takes more frames than this to turn back belongs to the scene. */
    private static final int LONGEST_SWING_FRAMES = 8;

    /** Chosen: after more steady frames than this, a change is a new event, such as the next flash. */
    private static final int LONGEST_PAUSE_FRAMES = 2;

    /** Chosen: a change that is smaller than this share of the last one counts as steady light. */
    private static final double STEADY_SHARE = 0.1;

    private final double strength;
    private ExposureChange last = ExposureChange.NONE;
    private int framesSinceTurn;
    private int steadyFrames;
    private int plainTurns;

    FlickerEvidence(double strength) {
        this.strength = Math.max(1, strength);
    }

    double logLikelihoodRatio(ExposureChange change) {
        framesSinceTurn++;
        boolean seen = change.size() * strength >= LEAST_CHANGE_LEVELS
                && change.misfit() <= MOST_MISFIT_PER_CHANGE * strength * change.size()
                && change.size() >= STEADY_SHARE * last.size();
        if (!seen) {
            steadyFrames++;
            plainTurns = 0;
            last = steadyFrames > LONGEST_PAUSE_FRAMES ? ExposureChange.NONE : last;
            return STEADY_LOG_RATIO;
        }
        boolean clear = change.size() >= PLAIN_CHANGE_LEVELS && change.misfit() <= PLAIN_MISFIT_SHARE * change.size();
        boolean turns = change.likeness(last) < (clear && last.size() >= PLAIN_CHANGE_LEVELS ? LEAST_FADE_LIKENESS : 0);
        boolean soon = framesSinceTurn <= LONGEST_SWING_FRAMES;
        boolean plain = turns && soon && clear;
        plainTurns += plain ? 1 : 0;
        steadyFrames = 0;
        if (turns || last.size() == 0) {
            framesSinceTurn = 0;
        }
        last = change;
        if (plain && plainTurns > 1) {
            return PLAIN_SECOND_TURN_LOG_RATIO;
        }
        return !soon ? STEADY_LOG_RATIO : turns ? TURN_LOG_RATIO : SAME_WAY_LOG_RATIO;
    }
}
