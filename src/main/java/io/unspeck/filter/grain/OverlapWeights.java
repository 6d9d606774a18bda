package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.SIDE;

import io.unspeck.kernel.Tile;
import java.util.List;

/** Normalises the windows of overlapping rows of blocks, so that they add up to 1 in every pixel row of a tile. */
final class OverlapWeights {
    private final float[] shares = new float[Tile.HEIGHT + 2 * Tile.HALO];
    private final float[] window = new float[SIDE];

    OverlapWeights(List<TransformGrid> grids) {
        for (TransformGrid grid : grids) {
            for (int i = 0; i < shares.length; i++) {
                shares[i] += grid.coverageOfRow(i - Tile.HALO);
            }
        }
        for (int i = 0; i < shares.length; i++) {
            shares[i] = 1 / shares[i];
        }
    }

    /** For the pixel rows of the blocks that start at this row. Valid until the next call. */
    float[] windowAt(int top) {
        for (int n = 0; n < SIDE; n++) {
            window[n] = StripTransform.WINDOW[n] * shares[Tile.HALO + top + n];
        }
        return window;
    }
}
