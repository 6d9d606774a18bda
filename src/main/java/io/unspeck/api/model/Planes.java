package io.unspeck.api.model;

import java.util.Locale;

/** Which planes are filtered. Every channel of RGB always is, and alpha never. */
public enum Planes {
    /** Luminance only. */
    LUMA,
    /** Luminance and both colour planes. */
    ALL;

    /** The name on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
