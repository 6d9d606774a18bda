package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.PHASES;
import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.START;

import io.unspeck.kernel.GrainKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import org.jspecify.annotations.Nullable;

/**
 * Looks up the picture's brightness at a place in any of its planes, because grain differs between shadows and
 * highlights.
 *
 * @param luma null if the plane in question is the luma itself
 */
record BrightnessMap(@Nullable WordPlane luma, int shiftX, int shiftY) {
    static final BrightnessMap OWN = new BrightnessMap(null, 0, 0);

    /** The grey level at a pixel, from 0 to 255. */
    int at(int x, int y, float ownLevel) {
        float level = luma == null
                ? ownLevel
                : WordCoding.level(
                        luma,
                        Math.max(0, Math.min(luma.width() - 1, x << shiftX)),
                        Math.max(0, Math.min(luma.height() - 1, y << shiftY)));
        return Math.max(0, Math.min(255, (int) level));
    }

    /** Sets each block's variance factor from its brightness. The strip's first block is centred on this pixel. */
    void weigh(int x, int y, GrainKernels.Estimate blocks, float[] byBrightness) {
        float[] varianceFactor = blocks.varianceFactor();
        if (luma == null) {
            float[] sums = blocks.mean();
            for (int b = START; b < START + RUN; b++) {
                varianceFactor[b] = byBrightness[Math.max(0, Math.min(255, (int) (sums[b] * (1f / SIDE))))];
            }
            return;
        }
        short[] words = luma.words();
        int row = luma.at(0, Math.max(0, Math.min(luma.height() - 1, y << shiftY)));
        int last = luma.width() - 1;
        for (int b = 0; b < RUN; b++) {
            varianceFactor[START + b] = byBrightness[
                    Tile.sample(words[row + Math.max(0, Math.min(last, (x + PHASES * b) << shiftX))])
                            / WordCoding.STEPS_PER_LEVEL];
        }
    }
}
