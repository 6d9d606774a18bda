package io.unspeck.filter.grain;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Worker;

/** The mean of a plane along its motion, over the frames so far, and the share of the grain's variance that is left in it. */
final class Average {
    /** So many cells share one motion. */
    static final int FEW = 4;

    private static final int CELL = 4;

    private final WordPlane mean;
    private final int columns;
    private final int rows;
    private final float[] variances;

    Average(int width, int height) {
        this.mean = new WordPlane(width, height);
        this.columns = Math.max(FEW, (width + CELL - 1) / CELL);
        this.rows = (height + CELL - 1) / CELL;
        this.variances = new float[columns * rows];
    }

    WordPlane mean() {
        return mean;
    }

    /** Those of a few cells in a row, from the one with this pixel on, or of the nearest that exist. */
    void variances(int x, int y, float[] out, int to) {
        int at = Math.max(0, Math.min(rows - 1, y / CELL)) * columns + Math.max(0, Math.min(columns - FEW, x / CELL));
        System.arraycopy(variances, at, out, to, FEW);
    }

    /** Sets the cells of a strip, from the one with this pixel on, in all rows of cells from there to the last row. */
    void setVariances(int x, int y, int lastY, float[] values, int at) {
        int count = Math.min(Strip.BLOCKS, columns - x / CELL);
        for (int row = y / CELL; row <= lastY / CELL; row++) {
            System.arraycopy(values, at, variances, row * columns + x / CELL, count);
        }
    }

    void prefetch(Worker worker) {
        int from = worker.left() / CELL;
        for (int row = worker.top() / CELL; row <= (worker.top() + worker.height() - 1) / CELL; row++) {
            worker.prefetch()
                    .run(variances, row * columns + from, row * columns + Math.min(columns, from + Tile.STRIDE / CELL));
        }
    }
}
