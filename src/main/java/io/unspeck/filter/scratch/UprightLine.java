package io.unspeck.filter.scratch;

/**
 * A thin, straight, nearly upright line in one frame.
 *
 * @param x its column halfway down the picture
 * @param lean how many columns further right it is at the bottom than at the top
 * @param sign 1 if it is lighter than both sides, and -1 if darker
 * @param coverage the share of the picture's height in which it shows
 * @param contrast in grey levels
 */
record UprightLine(float x, float lean, int sign, float coverage, float contrast) {
    /** Chosen: chance alignments in foliage or grass reach two thirds of the height, but not this share. */
    private static final float FULL_HEIGHT = 0.85f;

    /** @param place down the picture, from 0 to 1 */
    float xAt(double place) {
        return (float) (x + lean * (place - 0.5));
    }

    boolean isFullHeight() {
        return coverage >= FULL_HEIGHT;
    }
}
