package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.RUNS;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.START;

import io.unspeck.kernel.CosineKernels;
import io.unspeck.kernel.CosineKernels.Layout;
import io.unspeck.kernel.GrainKernels;
import io.unspeck.kernel.Tile;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takes a row of 8x8 blocks, which start four columns apart, from a dealt tile to a spectrum and back. The last blocks
 * reach over the tile's side and come out wrong, which shows only in the halo.
 */
final class BlockRow {
    /** A block counts less near its edge. Two blocks that overlap by half add up to 1. */
    private static final float[] WINDOW = {3 / 12f, 5 / 12f, 7 / 12f, 9 / 12f, 9 / 12f, 7 / 12f, 5 / 12f, 3 / 12f};

    /** The eight runs that one run of a tile gives. */
    private static final int GROUP = SIDE * RUN;

    private static final Layout DOWN = new Layout(
            Tile.STRIDE, IntStream.range(0, SIDE).map(n -> n * Tile.STRIDE).toArray(), GROUP, RUN);
    private static final Layout APART =
            new Layout(GROUP, IntStream.range(0, SIDE).map(n -> n * GROUP).toArray(), RUN, GROUP);
    private static final List<Layout> ACROSS = IntStream.range(0, RUNS)
            .mapToObj(x -> new Layout(
                    GROUP,
                    IntStream.range(x, x + SIDE)
                            .map(n -> n % RUNS * GROUP + n / RUNS)
                            .toArray(),
                    RUN,
                    GROUP))
            .toList();

    private final CosineKernels kernels;
    private final float[] columns = GrainKernels.runs(RUNS * SIDE);
    private final float[] samples = GrainKernels.runs(SIDE * SIDE);
    private int x;
    private int y;

    BlockRow(CosineKernels kernels) {
        this.kernels = kernels;
    }

    /** The first block starts {@code x} columns into the halo, from 0 to 3. */
    void moveTo(int x, int y) {
        this.x = x;
        this.y = y;
    }

    void transform(float[] tile, float[] spectrum) {
        kernels.transform(tile, Tile.row(y), DOWN, columns, START);
        kernels.transform(columns, START, ACROSS.get(x), spectrum, START);
    }

    void addBack(float[] spectrum, float[] weights, float[] sums) {
        kernels.transformBack(spectrum, START, APART, weights, samples, START);
        overlap(samples, GROUP, GROUP);
        kernels.addBack(columns, START, DOWN, WINDOW, sums, Tile.row(y));
    }

    /** Adds the weights with which {@link #addBack} has counted each pixel. */
    void addWeights(float[] weights, float[] sums) {
        overlap(weights, 0, RUN);
        kernels.addToRows(columns, START, WINDOW, sums, Tile.row(y));
    }

    private void overlap(float[] in, int nextSample, int count) {
        for (int n = 0; n < RUNS; n++) {
            int first = START + n * nextSample - (x + n) / RUNS;
            kernels.overlap(
                    in,
                    first,
                    first + RUNS * nextSample - 1,
                    WINDOW[n],
                    WINDOW[n + RUNS],
                    columns,
                    START + (x + n) % RUNS * count,
                    count);
        }
    }
}
