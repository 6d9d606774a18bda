package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.SIDE;

import io.unspeck.kernel.Tile;

/**
 * Where the overlapping 8x8 blocks lie that cover one tile. They end just past its edges, so that little of the halo is
 * filtered in vain.
 */
final class TransformGrid {
    private final GrainPlan.Offset offset;
    private final int rowStep;
    private final int width;
    private final int lastTop;

    /** For each row from the halo's first on, the sum of the windows over it. */
    private final float[] coverage = new float[Tile.HEIGHT + 2 * Tile.HALO];

    TransformGrid(GrainPlan.Offset offset, int rowStep, int width, int height) {
        this.offset = offset;
        this.rowStep = rowStep;
        this.width = width;
        this.lastTop = Math.max(-offset.y(), height + offset.y() - SIDE);
        for (int row = 0; row < rows(); row++) {
            for (int n = 0; n < SIDE; n++) {
                coverage[Tile.HALO + top(row) + n] += StripTransform.WINDOW[n];
            }
        }
    }

    int rows() {
        return (lastTop + offset.y() + rowStep - 1) / rowStep + 1;
    }

    int top(int row) {
        return Math.min(lastTop, row * rowStep - offset.y());
    }

    int strips() {
        return (width + StripTransform.STEP - 1) / StripTransform.STEP;
    }

    int left(int strip) {
        return strip * StripTransform.STEP - offset.x();
    }

    float coverageOfRow(int y) {
        return coverage[Tile.HALO + y];
    }
}
