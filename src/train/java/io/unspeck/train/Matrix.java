package io.unspeck.train;

import static io.unspeck.kernel.NetworkKernels.OUTPUTS;
import static io.unspeck.kernel.NetworkKernels.RUN;
import static io.unspeck.kernel.NetworkKernels.TAPS;

import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;

/** A matrix in one array, padded with zeros so that the network's own kernel can multiply it. */
final class Matrix {
    /** So many columns of the right-hand matrix stay in the cache while all rows of a product are made. */
    private static final int COLUMNS_A_PIECE = 64;

    private final int rows;
    private final int columns;
    private final int stride;
    private final float[] values;

    Matrix(int rows, int columns) {
        this.rows = rows;
        this.columns = columns;
        // An odd number of cache lines keeps the rows from competing for one cache set.
        this.stride = (columns + RUN - 1) / RUN * RUN + 16;
        this.values = new float[Tile.LEAD + (rows + OUTPUTS) * stride];
    }

    static Matrix identity(int size) {
        Matrix matrix = new Matrix(size, size);
        for (int i = 0; i < size; i++) {
            matrix.values[matrix.at(i, i)] = 1;
        }
        return matrix;
    }

    static Matrix of(float[][] rows) {
        Matrix matrix = new Matrix(rows.length, rows[0].length);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, matrix.values, matrix.at(i, 0), matrix.columns);
        }
        return matrix;
    }

    float[][] toRows() {
        float[][] result = new float[rows][columns];
        for (int i = 0; i < rows; i++) {
            System.arraycopy(values, at(i, 0), result[i], 0, columns);
        }
        return result;
    }

    /** All entries and the padding between them. Matrices of one size have each entry at the same index. */
    float[] values() {
        return values;
    }

    float get(int row, int column) {
        return values[at(row, column)];
    }

    private int at(int row, int column) {
        return Tile.LEAD + row * stride + column;
    }

    Matrix transposed() {
        Matrix result = new Matrix(columns, rows);
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                result.values[result.at(j, i)] = values[at(i, j)];
            }
        }
        return result;
    }

    /** @param order the old number of each row */
    Matrix withRowsIn(int[] order) {
        Matrix result = new Matrix(rows, columns);
        for (int i = 0; i < rows; i++) {
            System.arraycopy(values, at(order[i], 0), result.values, at(i, 0), columns);
        }
        return result;
    }

    Matrix times(NetworkKernels kernels, Matrix right) {
        Matrix result = new Matrix(rows, right.columns);
        float[][] packed =
                new float[(rows + OUTPUTS - 1) / OUTPUTS][OUTPUTS * (1 + (columns + TAPS - 1) / TAPS * TAPS)];
        for (int i = 0; i < rows; i++) {
            for (int k = 0; k < columns; k++) {
                packed[i / OUTPUTS][OUTPUTS * (k + 1) + i % OUTPUTS] = values[at(i, k)];
            }
        }
        for (int from = 0; from < right.columns; from += COLUMNS_A_PIECE) {
            for (int group = 0; group < packed.length; group++) {
                kernels.mix(
                        right.values,
                        right.at(0, from),
                        TAPS * right.stride,
                        right.stride,
                        packed[group],
                        result.values,
                        result.at(OUTPUTS * group, from),
                        result.stride,
                        Math.min(COLUMNS_A_PIECE, right.columns - from));
            }
        }
        return result;
    }

    /** Becomes a weighted sum of itself and another of its size. */
    void blend(float kept, Matrix other, float taken) {
        Matrices.blend(values, kept, other.values, taken);
    }
}
