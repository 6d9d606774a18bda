package io.unspeck.filter.net;

import static io.unspeck.kernel.NetworkKernels.OUTPUTS;
import static io.unspeck.kernel.NetworkKernels.TAPS;

import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;

/**
 * A 3x3 convolution with zeros around the edge, by Winograd's F(4, 3) down the columns. Six spread rows, which are the
 * transform of six input rows, give four output rows.
 */
public final class Convolution {
    /** Winograd's transform of a column of three weights, to go with each of six spread rows. */
    private static final double[][] SPREAD_WEIGHTS = {
        {1 / 4.0, 0, 0},
        {-1 / 6.0, -1 / 6.0, -1 / 6.0},
        {-1 / 6.0, 1 / 6.0, -1 / 6.0},
        {1 / 24.0, 1 / 12.0, 1 / 6.0},
        {1 / 24.0, -1 / 12.0, 1 / 6.0},
        {0, 0, 1}
    };

    public static final int SPREAD_ROWS = 6;
    public static final int ROWS = 4;

    /** All four output rows take this spread row once, so it carries the bias. */
    private static final int BIASED_ROW = 1;

    /** Derived: no layer in {@link Shape} has more. */
    private static final int MOST_CHANNELS = 40;

    private static final int MARGIN = 16;

    private final float[][][] packed;

    /** One thread's spread rows, before and after they are mixed. */
    public static final class Scratch {
        private static final int SIZE = Tile.MARGIN + SPREAD_ROWS * MOST_CHANNELS * (Tile.STRIDE / 2 + 2 * MARGIN);

        private final float[] spread = new float[SIZE];
        private final float[] mixed = new float[SIZE];
    }

    /** @param matrix as {@link Layer} describes it */
    public Convolution(float[][] matrix) {
        int inputs = matrix[0].length / 9;
        packed = new float[SPREAD_ROWS][matrix.length / OUTPUTS][OUTPUTS * (1 + TAPS * inputs)];
        for (int j = 0; j < SPREAD_ROWS; j++) {
            for (int o = 0; o < matrix.length; o++) {
                float[] group = packed[j][o / OUTPUTS];
                group[o % OUTPUTS] = j == BIASED_ROW ? matrix[o][9 * inputs] : 0;
                for (int k = 0; k < TAPS * inputs; k++) {
                    int top = 9 * (k / TAPS) + k % TAPS;
                    group[OUTPUTS * (k + 1) + o % OUTPUTS] = (float) (share(j, 0) * matrix[o][top]
                            + share(j, 1) * matrix[o][top + TAPS]
                            + share(j, 2) * matrix[o][top + 2 * TAPS]);
                }
            }
        }
    }

    /** What a row of the 3x3 weights counts for in the weights of a spread row. */
    public static double share(int spreadRow, int row) {
        return SPREAD_WEIGHTS[spreadRow][row];
    }

    /** @param rim how many rows at the top and at the bottom are not wanted; it leaves a multiple of {@link #ROWS} */
    public void apply(NetworkKernels kernels, Tensor in, Tensor out, Scratch scratch, boolean rectify, int rim) {
        int width = in.width();
        int step = Math.max(NetworkKernels.RUN, width) + MARGIN;
        int inRow = in.channels() * step;
        int groupRow = OUTPUTS * step;
        in.clearBelow();
        for (int row = 0; row < SPREAD_ROWS * in.channels(); row++) {
            scratch.spread[Tile.MARGIN + row * step - 1] = 0;
            scratch.spread[Tile.MARGIN + row * step + width] = 0;
        }
        for (int y = rim; y < in.height() - rim; y += ROWS) {
            for (int c = 0; c < in.channels(); c++) {
                kernels.spread(
                        in.values(), in.at(c, y - 1), width, scratch.spread, Tile.MARGIN + c * step, inRow, width);
            }
            int outRow = packed[0].length * groupRow;
            for (int j = 0; j < SPREAD_ROWS; j++) {
                for (int group = 0; group < packed[j].length; group++) {
                    int to = Tile.MARGIN + j * outRow + group * groupRow;
                    kernels.mix(
                            scratch.spread,
                            Tile.MARGIN + j * inRow - 1,
                            step,
                            1,
                            packed[j][group],
                            scratch.mixed,
                            to,
                            step,
                            width);
                }
            }
            for (int c = 0; c < out.channels(); c++) {
                kernels.join(
                        scratch.mixed,
                        Tile.MARGIN + c * step,
                        outRow,
                        out.values(),
                        out.at(c, y),
                        width,
                        width,
                        rectify);
            }
        }
    }
}
