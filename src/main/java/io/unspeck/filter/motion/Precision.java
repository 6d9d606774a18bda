package io.unspeck.filter.motion;

/** How much work a motion search gets. */
public enum Precision {
    FULL,
    /** The backward motion is the forward motion negated, and is not refined. This costs up to 0.1 dB at 1080p. */
    QUICK,
    /** As well, blocks are matched only up to half size before the Lucas-Kanade step. This costs about 0.3 dB more. */
    ROUGH
}
