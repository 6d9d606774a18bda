package io.unspeck.media.loss.conceal;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Block motion vectors: for each block of a picture, how far away its content lies in another, in luma pixels. */
record BlockFlow(FloatGrid right, FloatGrid down, int width, int height) {
    /** Chosen: half a macroblock, so that a hole's edge spoils few blocks. */
    static final int BLOCK_PIXELS = 8;

    /** Chosen: enough sweeps of successive over-relaxation to fill a hole half a picture high. */
    private static final int RELAXATION_SWEEPS = 150;

    /** No motion, for a picture of this size. */
    static BlockFlow still(FloatGrid picture) {
        FloatGrid none = new FloatGrid(
                (picture.width + BLOCK_PIXELS - 1) / BLOCK_PIXELS, (picture.height + BLOCK_PIXELS - 1) / BLOCK_PIXELS);
        return new BlockFlow(none, none.filled(0), picture.width, picture.height);
    }

    BlockFlow times(float factor) {
        return new BlockFlow(
                right.map(i -> factor * right.values[i]), down.map(i -> factor * down.values[i]), width, height);
    }

    /** Moves the vectors themselves along the motion, by so many times this flow, as they are in a later picture. */
    BlockFlow advected(float factor) {
        BlockFlow result = times(1);
        for (int i = 0; i < right.values.length; i++) {
            for (int pass = 0; pass < 2; pass++) {
                float x = i % right.width - factor * result.right.values[i] / BLOCK_PIXELS;
                float y = Math.floorDiv(i, right.width) - factor * result.down.values[i] / BLOCK_PIXELS;
                result.right.values[i] = right.linear(x, y);
                result.down.values[i] = down.linear(x, y);
            }
        }
        return result;
    }

    /**
     * Fills in the blocks that could not be measured: the expected motion, plus the deviation from it of the blocks
     * around.
     *
     * @param known for each pixel, from 0 to 1
     * @param trust how strongly each block is held to the expected motion, against 1 for each neighbour
     */
    BlockFlow completed(FloatGrid known, BlockFlow expected, float trust) {
        FloatGrid measured = known.halved().halved().halved();
        return new BlockFlow(
                fill(right, expected.right, measured, trust),
                fill(down, expected.down, measured, trust),
                width,
                height);
    }

    private static FloatGrid fill(FloatGrid own, FloatGrid expected, FloatGrid measured, float trust) {
        FloatGrid deviation = own.minus(expected);
        int[] open = IntStream.range(0, own.values.length)
                .filter(i -> measured.values[i] < 0.7f)
                .toArray();
        Arrays.stream(open).forEach(i -> deviation.values[i] = 0);
        for (int sweep = 0; sweep < RELAXATION_SWEEPS; sweep++) {
            for (int i : open) {
                int x = i % own.width;
                int y = i / own.width;
                float around = deviation.at(x - 1, y)
                        + deviation.at(x + 1, y)
                        + deviation.at(x, y - 1)
                        + deviation.at(x, y + 1);
                // Overshooting makes the sweeps converge in a number that grows with the width, not with its square.
                deviation.values[i] += 1.6f * (around / (4 + trust) - deviation.values[i]);
            }
        }
        return own.map(i -> expected.values[i] + deviation.values[i]);
    }

    /** The same for each sample of a plane, which may be subsampled. */
    DisplacementField over(FloatGrid plane) {
        float scaleX = Math.round((float) width / plane.width);
        float scaleY = Math.round((float) height / plane.height);
        return new DisplacementField(
                right.map(i -> right.values[i] / scaleX).resampled(plane, scaleX / BLOCK_PIXELS, scaleY / BLOCK_PIXELS),
                down.map(i -> down.values[i] / scaleY).resampled(plane, scaleX / BLOCK_PIXELS, scaleY / BLOCK_PIXELS));
    }
}
