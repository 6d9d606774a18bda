package io.unspeck.filter.grain;

import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import org.jspecify.annotations.Nullable;

/**
 * How bright the picture is at a place in one of its planes, which the strength of the grain depends on.
 *
 * @param luma null for the luma itself
 */
record Brightness(@Nullable WordPlane luma, int shiftX, int shiftY) {
    static final Brightness OWN = new Brightness(null, 0, 0);

    /** From 0 to 255. */
    int at(int x, int y, float ownLevel) {
        float level = luma == null
                ? ownLevel
                : Coding.level(
                        luma,
                        Math.max(0, Math.min(luma.width() - 1, x << shiftX)),
                        Math.max(0, Math.min(luma.height() - 1, y << shiftY)));
        return Math.max(0, Math.min(255, (int) level));
    }
}
