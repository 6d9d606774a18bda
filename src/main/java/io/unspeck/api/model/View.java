package io.unspeck.api.model;

import java.util.Locale;

/** What is written to the output. */
public enum View {
    /** The cleaned picture. */
    RESULT,
    /** White where the filter changed a pixel by more than two grey levels, black elsewhere. */
    MASK,
    /** What the filter took away, amplified four times around mid-grey. */
    DIFFERENCE,
    /** The left half as it came in, the right half cleaned. */
    SPLIT,
    /** The input and the cleaned picture whole, next to each other, at twice the width. */
    PAIR,
    /** Garnett's ROAD statistic of the input: the brighter, the more like an impulse. */
    ROAD,
    /** As the mask, but only for impulses, defects and what lost packets left, and not for grain. */
    DEFECTS;

    /** The name on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
