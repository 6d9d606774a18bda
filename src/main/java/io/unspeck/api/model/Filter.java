package io.unspeck.api.model;

import java.util.Locale;

/** The denoising filters. */
public enum Filter {
    /** Measures the noise and removes any mix of impulses, streaks, stuck pixels and grain. */
    AUTO,
    /** Luo's fuzzy impulse detector, for salt and pepper. */
    FUZZY,
    /** Garnett's ROAD trilateral filter, for random-valued impulses and Gaussian noise. */
    TRILATERAL,
    /** Veerakumar's modified switching bilateral filter, for dense salt and pepper. */
    MSBF,
    /** The plain bilateral filter. */
    BILATERAL,
    /** The plain median. */
    MEDIAN,
    /** Leaves every pixel as it is. */
    NONE;

    /** The name on the command line and in logs. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
