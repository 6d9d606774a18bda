package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.RUNS;
import static io.unspeck.kernel.CosineKernels.SIDE;

import io.unspeck.kernel.CosineKernels;
import io.unspeck.kernel.GrainKernels;
import java.util.Arrays;

/** Takes some 8x8 blocks, which start four columns apart, from a tile to a spectrum and back. */
final class Strip {
    /** The last lane holds no whole block. */
    static final int BLOCKS = RUN - 1;

    /** From one strip to the next. */
    static final int STEP = RUNS * BLOCKS;

    /** A block counts less near its edge. Two blocks that overlap by half add up to 1. */
    static final float[] WINDOW = {3 / 12f, 5 / 12f, 7 / 12f, 9 / 12f, 9 / 12f, 7 / 12f, 5 / 12f, 3 / 12f};

    /** The window for each lane, without what the last would give. */
    private static final float[] ACROSS = GrainKernels.runs(SIDE);

    static {
        for (int n = 0; n < SIDE; n++) {
            int first = GrainKernels.START + n * RUN + n / RUNS;
            Arrays.fill(ACROSS, first, first + BLOCKS, WINDOW[n]);
        }
    }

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

    /** @param window a weight for each row */
    void addBack(float[] spectrum, float[] window, float[] sums, int at) {
        kernels.transformBack(spectrum, columns);
        kernels.collect(columns, ACROSS, rows);
        kernels.addBack(rows, window, sums, at);
    }
}
