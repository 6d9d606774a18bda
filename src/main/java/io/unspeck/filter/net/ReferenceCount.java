package io.unspeck.filter.net;

/** Which other pictures the network is shown, as its first and its second. */
public enum ReferenceCount {
    /** The one before, repaired, and the one after; at the start of a clip, the second and the first after. */
    TWO_PICTURES(2),
    /** The one before, repaired and as it came. */
    ONE_PICTURE(1),
    /** The picture itself, twice. */
    NO_PICTURE(0);

    final int pictures;

    ReferenceCount(int pictures) {
        this.pictures = pictures;
    }
}
