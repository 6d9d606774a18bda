package io.unspeck.conceal;

import java.util.Arrays;
import java.util.stream.IntStream;

/** For each block of a picture, how far away its content lies in another, in luma pixels. */
record Flow(Grid right, Grid down, int width, int height) {
    static final int BLOCK = 8;

    private static final int SWEEPS = 150;

    /** No motion, for a picture of this size. */
    static Flow still(Grid picture) {
        Grid none = new Grid((picture.width + BLOCK - 1) / BLOCK, (picture.height + BLOCK - 1) / BLOCK);
        return new Flow(none, none.filled(0), picture.width, picture.height);
    }

    Flow times(float factor) {
        return new Flow(
                right.map(i -> factor * right.values[i]), down.map(i -> factor * down.values[i]), width, height);
    }

    /** The same motion, for the picture in which everything has gone on by so many times this flow. */
    Flow carried(float factor) {
        Flow result = times(1);
        for (int i = 0; i < right.values.length; i++) {
            for (int pass = 0; pass < 2; pass++) {
                float x = i % right.width - factor * result.right.values[i] / BLOCK;
                float y = Math.floorDiv(i, right.width) - factor * result.down.values[i] / BLOCK;
                result.right.values[i] = right.linear(x, y);
                result.down.values[i] = down.linear(x, y);
            }
        }
        return result;
    }

    /**
     * Fills in the blocks that could not be measured: as expected, plus the surprise of the blocks around.
     *
     * @param known for each pixel, from 0 to 1
     * @param trust how strongly each block is held to the expected motion, against 1 for each neighbour
     */
    Flow completed(Grid known, Flow expected, float trust) {
        Grid measured = known.halved().halved().halved();
        return new Flow(
                fill(right, expected.right, measured, trust),
                fill(down, expected.down, measured, trust),
                width,
                height);
    }

    private static Grid fill(Grid own, Grid expected, Grid measured, float trust) {
        Grid surprise = own.minus(expected);
        int[] open = IntStream.range(0, own.values.length)
                .filter(i -> measured.values[i] < 0.7f)
                .toArray();
        Arrays.stream(open).forEach(i -> surprise.values[i] = 0);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int i : open) {
                int x = i % own.width;
                int y = i / own.width;
                float around =
                        surprise.at(x - 1, y) + surprise.at(x + 1, y) + surprise.at(x, y - 1) + surprise.at(x, y + 1);
                // Overshooting makes the sweeps converge in a number that grows with the width, not with its square.
                surprise.values[i] += 1.6f * (around / (4 + trust) - surprise.values[i]);
            }
        }
        return own.map(i -> expected.values[i] + surprise.values[i]);
    }

    /** The same for each sample of a plane, which may be subsampled. */
    Displacement over(Grid plane) {
        float scaleX = Math.round((float) width / plane.width);
        float scaleY = Math.round((float) height / plane.height);
        return new Displacement(
                right.map(i -> right.values[i] / scaleX).resampled(plane, scaleX / BLOCK, scaleY / BLOCK),
                down.map(i -> down.values[i] / scaleY).resampled(plane, scaleX / BLOCK, scaleY / BLOCK));
    }
}
