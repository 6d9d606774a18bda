package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.PHASES;
import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.SIDE;

import io.unspeck.kernel.CosineKernels;
import io.unspeck.kernel.GrainKernels;
import java.util.Arrays;

/**
 * The two-dimensional cosine transform of a strip of 8x8 blocks that start four columns apart, and its windowed
 * overlap-add inverse. The tiles have their columns deinterleaved.
 */
final class StripTransform {
    /** Blocks in a strip. The last vector lane holds no whole block. */
    static final int BLOCKS = RUN - 1;

    /** Pixels from one strip to the next. */
    static final int STEP = PHASES * BLOCKS;

    /** A block counts less near its edge. Two blocks that overlap by half add up to 1. */
    static final float[] WINDOW = {3 / 12f, 5 / 12f, 7 / 12f, 9 / 12f, 9 / 12f, 7 / 12f, 5 / 12f, 3 / 12f};

    /** The window for each lane: inside a tile, at its left edge, at its right, and at both. */
    private static final float[][] ACROSS = {
        across(false, false), across(true, false), across(false, true), across(true, true)
    };

    private final CosineKernels kernels;
    private final float[] groups = GrainKernels.runs(PHASES * SIDE);
    private final float[] columns = GrainKernels.runs(SIDE * SIDE);

    StripTransform(CosineKernels kernels) {
        this.kernels = kernels;
    }

    /** The last lane gives nothing, and a tile's outermost half blocks have no others to share with. */
    private static float[] across(boolean first, boolean last) {
        float[] weights = GrainKernels.runs(SIDE);
        for (int n = 0; n < SIDE; n++) {
            int from = GrainKernels.START + n * RUN + n / PHASES;
            Arrays.fill(weights, from, from + BLOCKS, WINDOW[n]);
            if (n < PHASES ? first : last) {
                weights[n < PHASES ? from : from + BLOCKS - 1] = 1;
            }
        }
        return weights;
    }

    /** For {@link #addBack}, of one of the strips that lie side by side. */
    static float[] windowOf(int strip, int strips) {
        return ACROSS[(strip == 0 ? 1 : 0) + (strip == strips - 1 ? 2 : 0)];
    }

    /** @param at the first block's corner */
    void transform(float[] phases, int at, float[] spectrum) {
        kernels.transformDown(phases, at, groups);
        kernels.transformAcross(groups, spectrum);
    }

    /** @param down a weight for each row */
    void addBack(float[] spectrum, float[] across, float[] down, float[] sums, int at) {
        kernels.transformBack(spectrum, columns);
        kernels.overlap(columns, across);
        kernels.addBack(columns, down, sums, at);
    }
}
