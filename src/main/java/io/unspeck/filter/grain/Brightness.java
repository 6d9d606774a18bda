package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.RUNS;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.START;

import io.unspeck.kernel.GrainKernels;
import io.unspeck.kernel.Tile;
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

    /** Gives each block of a strip its loudness; the first has its middle at this pixel. */
    void weigh(int x, int y, GrainKernels.Estimate blocks, float[] byBrightness) {
        float[] loudness = blocks.loudness();
        if (luma == null) {
            float[] sums = blocks.mean();
            for (int b = START; b < START + RUN; b++) {
                loudness[b] = byBrightness[Math.max(0, Math.min(255, (int) (sums[b] * (1f / SIDE))))];
            }
            return;
        }
        short[] words = luma.words();
        int row = luma.at(0, Math.max(0, Math.min(luma.height() - 1, y << shiftY)));
        int last = luma.width() - 1;
        for (int b = 0; b < RUN; b++) {
            loudness[START + b] = byBrightness[
                    Tile.sample(words[row + Math.max(0, Math.min(last, (x + RUNS * b) << shiftX))])
                            / Coding.STEPS_PER_LEVEL];
        }
    }
}
