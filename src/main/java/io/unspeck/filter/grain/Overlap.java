package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.RUNS;
import static io.unspeck.kernel.CosineKernels.SIDE;

import io.unspeck.kernel.Tile;
import java.util.List;

/** Weighs the blocks of some grids so that they add up to 1 at every pixel of a tile. */
final class Overlap {
    private final List<Grid> grids;
    private final float[] shares = new float[Tile.HEIGHT + 2 * Tile.HALO];
    private final float[] window = new float[SIDE];

    Overlap(List<Grid> grids) {
        this.grids = grids;
        for (Grid grid : grids) {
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
            window[n] = Strip.WINDOW[n] * shares[Tile.HALO + top + n];
        }
        return window;
    }

    /** Makes up for the blocks that the outermost columns lack. */
    void evenOutSides(float[] sums, int width, int height) {
        for (int x = 0; x < width; x = x == RUNS - 1 ? Math.max(RUNS, width - RUNS) : x + 1) {
            float[] missing = null;
            for (Grid grid : grids) {
                float lack = 1 - grid.coverageOfColumn(x);
                if (lack > 0) {
                    missing = missing == null ? new float[height] : missing;
                    for (int y = 0; y < height; y++) {
                        missing[y] += lack * grid.coverageOfRow(y) * shares[Tile.HALO + y];
                    }
                }
            }
            for (int y = 0; missing != null && y < height; y++) {
                sums[Tile.at(x, y)] /= 1 - missing[y];
            }
        }
    }
}
