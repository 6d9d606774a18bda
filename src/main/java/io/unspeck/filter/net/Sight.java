package io.unspeck.filter.net;

/** Which other pictures the network is shown, as its first and its second. */
public enum Sight {
    /** The one before, repaired, and the one after; at the start of a clip, the second and the first after. */
    TWO_PICTURES,
    /** The one before, repaired and as it came. */
    ONE_PICTURE,
    /** The picture itself, twice. */
    NO_PICTURE
}
