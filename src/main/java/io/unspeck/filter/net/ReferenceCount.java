package io.unspeck.filter.net;

/** How many other pictures a defect network is shown, and which those are. */
public enum ReferenceCount {
    /** The one before, repaired, and the one after; at the start of a clip, the second and the first after. */
    TWO_REFERENCES(2),
    /** The one before, repaired and as it came. */
    ONE_REFERENCE(1),
    /** The picture itself, twice. */
    NO_REFERENCE(0);

    final int pictures;

    ReferenceCount(int pictures) {
        this.pictures = pictures;
    }
}
