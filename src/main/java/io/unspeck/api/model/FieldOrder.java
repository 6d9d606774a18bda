package io.unspeck.api.model;

import java.util.Locale;

/** Whether the frames are interlaced, and which field comes first. */
public enum FieldOrder {
    /** As the input's flag says, unless {@link Filter#AUTO} sees otherwise in the picture. The output keeps the flag. */
    AUTO,
    /** Whole frames. */
    PROGRESSIVE,
    /** Interlaced, top field first. */
    TFF,
    /** Interlaced, bottom field first. */
    BFF;

    /** The name on the command line. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
