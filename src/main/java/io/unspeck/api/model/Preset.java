package io.unspeck.api.model;

import java.util.Locale;

/** How much time and delay {@link Filter#AUTO} may spend. */
public enum Preset {
    /** Never waits for a later frame. */
    LIVE,
    /** Looks up to two frames ahead. */
    DEFAULT,
    /** Looks further ahead and takes several times longer. */
    BEST;

    /** The name on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
