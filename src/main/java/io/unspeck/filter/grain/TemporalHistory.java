package io.unspeck.filter.grain;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Worker;

/**
 * A plane averaged along its motion over the frames so far, with the share of the grain's variance that remains in each
 * cell of 4x4 pixels.
 */
final class TemporalHistory {
    /** Derived: a motion vector covers 16 pixels of a row. */
    static final int CELLS_A_VECTOR = 4;

    private static final int CELL_PIXELS = 4;

    private final WordPlane mean;
    private final int columns;
    private final int rows;
    private final float[] variances;

    TemporalHistory(int width, int height) {
        this.mean = new WordPlane(width, height);
        this.columns = Math.max(CELLS_A_VECTOR, (width + CELL_PIXELS - 1) / CELL_PIXELS);
        this.rows = (height + CELL_PIXELS - 1) / CELL_PIXELS;
        this.variances = new float[columns * rows];
    }

    WordPlane mean() {
        return mean;
    }

    /** Copies the variances of one motion vector's cells, starting at the cell with this pixel or the nearest that exists. */
    void variances(int x, int y, float[] out, int to) {
        int at = Math.max(0, Math.min(rows - 1, y / CELL_PIXELS)) * columns
                + Math.max(0, Math.min(columns - CELLS_A_VECTOR, x / CELL_PIXELS));
        System.arraycopy(variances, at, out, to, CELLS_A_VECTOR);
    }

    /** Sets the cells of a strip, from the one with this pixel on, in all rows of cells from there to the last row. */
    void setVariances(int x, int y, int lastY, float[] values, int at) {
        int count = Math.min(StripTransform.BLOCKS, columns - x / CELL_PIXELS);
        for (int row = y / CELL_PIXELS; row <= lastY / CELL_PIXELS; row++) {
            System.arraycopy(values, at, variances, row * columns + x / CELL_PIXELS, count);
        }
    }

    void prefetch(Worker worker) {
        int from = worker.left() / CELL_PIXELS;
        for (int row = worker.top() / CELL_PIXELS; row <= (worker.top() + worker.height() - 1) / CELL_PIXELS; row++) {
            worker.prefetch()
                    .run(
                            variances,
                            row * columns + from,
                            row * columns + Math.min(columns, from + Tile.STRIDE / CELL_PIXELS));
        }
    }
}
