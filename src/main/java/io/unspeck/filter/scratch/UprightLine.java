package io.unspeck.filter.scratch;

/**
 * A thin, straight, nearly upright line in one frame.
 *
 * @param x its column halfway down the picture
 * @param lean how many columns further right it is at the bottom than at the top
 * @param sign 1 if it is lighter than both sides, and -1 if darker
 * @param bands a bit for each of the {@link BandProfiles} in which it shows
 * @param hiddenBands how many others are too light for a light line to show, or too dark for a dark one
 * @param contrast the median over those bands, in grey levels
 * @param roughness the typical sideways step of its crest from one band to the next, in pixels of a picture of the usual width
 */
record UprightLine(float x, float lean, int sign, int bands, int hiddenBands, float contrast, float roughness) {
    /** Chosen: chance alignments in foliage or grass reach two thirds of the height, but not this many of the 16 bands. */
    private static final int FULL_HEIGHT_BANDS = 14;

    /** Chosen: a line in fewer bands than this is short. Such lines are looked for only once scratches are suspected. */
    static final int LEAST_LONG_BANDS = 10;

    /** Chosen: chance alignments have a roughness of 0.7 or more, and scratches on a busy picture one of about 0.3. */
    static final float MOST_ROUGHNESS_PIXELS = 0.5f;

    /** @param place down the picture, from 0 to 1 */
    float xAt(double place) {
        return (float) (x + lean * (place - 0.5));
    }

    boolean showsIn(int band) {
        return (bands >> band & 1) != 0;
    }

    int bandCount() {
        return Integer.bitCount(bands);
    }

    boolean isFullHeight() {
        return bandCount() + Math.min(hiddenBands, bandCount() / 2) >= FULL_HEIGHT_BANDS;
    }
}
