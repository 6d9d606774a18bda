package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.RUNS;
import static io.unspeck.kernel.CosineKernels.SIDE;

import io.unspeck.kernel.Tile;

/** The blocks that cover one tile. They stop just past its edges, so that little of the halo is filtered in vain. */
final class Grid {
    private final Plan.Offset offset;
    private final int rowStep;
    private final int width;
    private final int height;
    private final int lastTop;

    /** For each row from the first block's on, the sum of the windows over it. */
    private final float[] coverage;

    private final float[] window = new float[SIDE];

    Grid(Plan.Offset offset, int rowStep, int width, int height) {
        this.offset = offset;
        this.rowStep = rowStep;
        this.width = width;
        this.height = height;
        this.lastTop = Math.max(-offset.y(), height + offset.y() - SIDE);
        this.coverage = new float[offset.y() + lastTop + SIDE];
        for (int row = 0; row < rows(); row++) {
            for (int n = 0; n < SIDE; n++) {
                coverage[offset.y() + top(row) + n] += Strip.WINDOW[n];
            }
        }
    }

    int rows() {
        return (lastTop + offset.y() + rowStep - 1) / rowStep + 1;
    }

    int top(int row) {
        return Math.min(lastTop, row * rowStep - offset.y());
    }

    /** Strips start before this column. */
    int end() {
        return width - offset.x();
    }

    /** Weights for the pixel rows of a row of blocks, which add up to 1 over all of those. Valid until the next call. */
    float[] evenWindow(int row) {
        for (int n = 0; n < SIDE; n++) {
            window[n] = Strip.WINDOW[n] / coverage[offset.y() + top(row) + n];
        }
        return window;
    }

    /** The outermost columns lie in one block only, whose window does not add up to 1. */
    void evenOutSides(float[] sums) {
        int strips = (width + Strip.STEP - 1) / Strip.STEP;
        for (int n = 0; n < SIDE; n++) {
            int x = n - offset.x() + (n < RUNS ? 0 : strips * Strip.STEP - RUNS);
            for (int y = 0; y < height && x >= 0 && x < width; y++) {
                sums[Tile.at(x, y)] /= Strip.WINDOW[n];
            }
        }
    }
}
