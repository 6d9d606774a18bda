package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.GROUP;
import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.RUNS;
import static io.unspeck.kernel.CosineKernels.SIDE;

import io.unspeck.kernel.CosineKernels;
import io.unspeck.kernel.GrainKernels;

/** Takes some 8x8 blocks, which start four columns apart, from a tile to a spectrum and back. */
final class Strip {
    /** The last lane holds no whole block, and must have a weight of 0. */
    static final int BLOCKS = RUN - 1;

    /** From one strip to the next. */
    static final int STEP = RUNS * BLOCKS;

    /** A block counts less near its edge. Two blocks that overlap by half add up to 1. */
    static final float[] WINDOW = {3 / 12f, 5 / 12f, 7 / 12f, 9 / 12f, 9 / 12f, 7 / 12f, 5 / 12f, 3 / 12f};

    private final CosineKernels kernels;
    private final float[] rows = GrainKernels.runs(RUNS * SIDE);
    private final float[] groups = GrainKernels.runs(RUNS * SIDE);
    private final float[] columns = GrainKernels.runs(SIDE * SIDE);

    Strip(CosineKernels kernels) {
        this.kernels = kernels;
    }

    /** @param at the first block's corner */
    void transform(float[] tile, int at, float[] spectrum) {
        kernels.transformDown(tile, at, rows);
        kernels.deal(rows, groups);
        kernels.transformAcross(groups, spectrum);
    }

    /**
     * @param weights one for each block
     * @param window one for each row
     */
    void addBack(float[] spectrum, float[] weights, float[] window, float[] sums, int at) {
        kernels.transformBack(spectrum, weights, columns);
        kernels.collect(columns, GROUP, WINDOW, rows, GROUP);
        kernels.addBack(rows, window, sums, at);
    }

    /** Adds the weights with which {@link #addBack} has counted each pixel. */
    void addWeights(float[] weights, float[] window, float[] sums, int at) {
        kernels.collect(weights, 0, WINDOW, rows, RUN);
        kernels.addToRows(rows, window, sums, at);
    }
}
