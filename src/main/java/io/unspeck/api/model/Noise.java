package io.unspeck.api.model;

/** The noise measured in one plane of one frame. Densities are shares of the pixels, from 0 to 1. */
public interface Noise {
    /** The density of impulses at the low fixed level. */
    double pepper();

    /** The density of impulses at the high fixed level. */
    double salt();

    /** The sample value of pepper, or -1 if there is none. */
    int pepperLevel();

    /** The sample value of salt, or -1 if there is none. */
    int saltLevel();

    /** The density of impulses of any other value. */
    double randomValued();

    /** The density of pixels in streaks along a row, such as dropouts and comets. */
    double streaks();

    /** The density of pixels in other defects that are wider than a pixel, such as snow, dirt and compressed impulses. */
    default double spots() {
        return 0;
    }

    /** The density of stuck pixels. */
    double stuck();

    /** The standard deviation of the grain, in grey levels of the 0 to 255 scale. */
    double sigma();

    /** The density of all kinds of impulses together. */
    default double impulseDensity() {
        return Math.min(1, pepper() + salt() + randomValued() + streaks() + spots() + stuck());
    }
}
