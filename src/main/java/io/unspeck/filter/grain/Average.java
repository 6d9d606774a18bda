package io.unspeck.filter.grain;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;

/** The mean of a plane along its motion, over the frames so far, and the share of the grain's variance that is left in it. */
final class Average {
    private static final int CELL = 4;

    private final WordPlane mean;
    private final int columns;
    private final int rows;
    private final float[] variances;

    Average(int width, int height) {
        this.mean = new WordPlane(width, height);
        this.columns = (width + CELL - 1) / CELL;
        this.rows = (height + CELL - 1) / CELL;
        this.variances = new float[columns * rows];
    }

    WordPlane mean() {
        return mean;
    }

    /** Those of some cells in a row, from the one with this pixel on, or of the nearest that exist. */
    void variances(int x, int y, float added, float[] out, int to, int count) {
        int row = Math.max(0, Math.min(rows - 1, y / CELL)) * columns;
        for (int n = 0; n < count; n++) {
            out[to + n] = variances[row + Math.max(0, Math.min(columns - 1, x / CELL + n))] + added;
        }
    }

    /** Sets the cells of one row of a tile, from the one with this pixel on. */
    void setVariances(int x, int y, float[] values, int at) {
        if (y / CELL < rows) {
            System.arraycopy(
                    values,
                    at,
                    variances,
                    y / CELL * columns + x / CELL,
                    Math.min(Tile.WIDTH / CELL, columns - x / CELL));
        }
    }
}
