package io.unspeck.filter.step;

/** How much of its preset's work the filter does. Only live input that the machine cannot keep up with gets less than all. */
public enum LiveEffort {
    FULL,
    /** No look-ahead. Compression artefacts go to the small network, which is skipped while grain is being removed. */
    REDUCED,
    /** As well, no network for compression, and the colour's grain is removed within each picture. */
    LOW,
    /** As well, the luma's grain is removed within each picture, which spares the search for motion. */
    LOWER,
    /** As well, the colour keeps its grain. */
    LEAST;

    public boolean isBelow(LiveEffort other) {
        return compareTo(other) > 0;
    }
}
