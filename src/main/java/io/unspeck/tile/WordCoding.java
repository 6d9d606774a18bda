package io.unspeck.tile;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;

/** How a tile's floats are kept in a {@link WordPlane}, at half the memory traffic. */
public enum WordCoding {
    /** Grey levels in steps of 1/256, which holds 16-bit samples exactly. */
    LEVELS,
    /** The upper half of each float: any size, to two digits. */
    COARSE;

    public static final int STEPS_PER_LEVEL = 256;

    /** One pixel of a plane that holds {@link #LEVELS}. */
    public static float level(WordPlane plane, int x, int y) {
        return (float) Tile.sample(plane.words()[plane.at(x, y)]) / STEPS_PER_LEVEL;
    }
}
