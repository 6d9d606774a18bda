package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.PHASES;
import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.START;

import io.unspeck.kernel.CosineKernels;
import io.unspeck.kernel.GrainKernels;

/**
 * Cleans a strip of blocks without a transform, as a plain recursive filter does: the aligned output of the frame before
 * moves a little towards the new pixels. That is safe only where the two differ by no more than grain, and only between
 * frames in which the strip is transformed, since nothing here shrinks the grain that gets in.
 */
final class StripBlender {
    /** Fitted: the share of the new pixels in the blend. */
    private static final float NEW_SHARE = 0.25f;

    /** Fitted: the most that a block's and a strip's mean squared difference may be, in multiples of the grain's variance. */
    private static final float MOST_BLOCK_MISMATCH = 2.5f;

    private static final float MOST_STRIP_MISMATCH = 1.3f;

    private static final int CELL_PIXELS = PHASES * SIDE;

    private final CosineKernels kernels;
    private final float[] squares = GrainKernels.runs(1);

    StripBlender(CosineKernels kernels) {
        this.kernels = kernels;
    }

    /**
     * Compares a strip of two deinterleaved tiles, for {@link #differsByGrainAlone}.
     *
     * @param blocks receives each block's brightness, in the form of a first coefficient
     */
    void compare(float[] own, float[] past, int at, GrainKernels.Estimate blocks) {
        float[] sums = blocks.mean();
        kernels.compareCells(own, past, at, squares, sums);
        for (int b = START; b < START + RUN; b++) {
            sums[b] *= (float) SIDE / CELL_PIXELS;
        }
    }

    /**
     * @param varianceFactors for each block, what its brightness does to the grain's variance
     * @param columns of the tile from the strip's start on; what lies beyond a narrow tile is left from another
     */
    boolean differsByGrainAlone(float variance, float[] varianceFactors, int columns) {
        float found = 0;
        float expected = 0;
        for (int b = START; b < START + Math.min(StripTransform.BLOCKS, (columns + PHASES - 1) / PHASES); b++) {
            float ofBlock = squares[b] + squares[b + 1];
            float ofGrain = 2 * CELL_PIXELS * variance * varianceFactors[b];
            if (ofBlock > MOST_BLOCK_MISMATCH * ofGrain) {
                return false;
            }
            found += ofBlock;
            expected += ofGrain;
        }
        return found <= MOST_STRIP_MISMATCH * expected;
    }

    /** Takes the place of {@link StripTransform#addBack}. */
    void addBlend(float[] own, float[] past, float[] across, float[] down, float[] sums, int at) {
        kernels.addBlend(own, past, NEW_SHARE, across, down, sums, at);
    }
}
