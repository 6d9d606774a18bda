package io.unspeck.train;

import static io.unspeck.filter.net.Convolution.ROWS;
import static io.unspeck.filter.net.Convolution.SPREAD_ROWS;
import static io.unspeck.kernel.NetworkKernels.OUTPUTS;
import static io.unspeck.kernel.NetworkKernels.TAPS;

import io.unspeck.filter.net.Convolution;
import io.unspeck.filter.net.Layer;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.Tensor;
import io.unspeck.filter.net.Weights;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import java.util.Arrays;

/**
 * Sums the loss's derivative by each weight over some crops of one size. The sums lie in the order in which the kernels
 * give them, until {@link #moveTo} sorts them.
 */
final class Gradient {
    /** Zeros between the rows of a channel, so that all of them can be correlated in one run. */
    private static final int GAP = 8;

    private static final int GROUP = TAPS * OUTPUTS;

    private final Shape shape;
    private final float[][] sums;
    private final float[][] biases;
    private final float[][] spreadInputs;
    private final float[][] spreadErrors;

    Gradient(Shape shape) {
        this.shape = shape;
        sums = new float[shape.depth()][];
        biases = new float[shape.depth()][];
        spreadInputs = new float[shape.depth()][0];
        spreadErrors = new float[shape.depth()][0];
        Arrays.setAll(
                sums, n -> new float[2 * shape.layer(n).rows() * (shape.layer(n).columns() + TAPS)]);
        Arrays.setAll(biases, n -> new float[shape.layer(n).rows()]);
    }

    /** Also clears the errors of what the layer rectified. */
    void addConvolution(NetworkKernels kernels, int n, Tensor in, Tensor out, Tensor errors) {
        int width = in.width();
        int run = (in.height() / ROWS * (width + GAP) + 15) & ~15;
        int inRow = in.channels() * run;
        int outRow = out.channels() * run;
        if (spreadInputs[n].length == 0) {
            spreadInputs[n] = new float[2 * Tile.MARGIN + SPREAD_ROWS * inRow];
            spreadErrors[n] = new float[2 * Tile.MARGIN + SPREAD_ROWS * outRow];
        }
        for (int o = 0; o < out.channels(); o++) {
            biases[n][o] += kernels.passErrors(out.values(), errors.values(), out.at(o, 0), out.at(o, out.height()));
        }
        for (int y = 0, to = Tile.MARGIN; y < in.height(); y += ROWS, to += width + GAP) {
            for (int c = 0; c < in.channels(); c++) {
                kernels.spread(in.values(), in.at(c, y - 1), width, spreadInputs[n], to + c * run, inRow, width);
            }
            for (int o = 0; o < out.channels(); o++) {
                kernels.unjoin(errors.values(), errors.at(o, y), width, spreadErrors[n], to + o * run, outRow, width);
            }
        }
        for (int j = 0, to = 0; j < SPREAD_ROWS; j++) {
            for (int o = 0; o < out.channels(); o += OUTPUTS) {
                for (int c = 0; c < in.channels(); c++, to += GROUP) {
                    kernels.correlate(
                            spreadInputs[n],
                            Tile.MARGIN + j * inRow + c * run - 1,
                            1,
                            spreadErrors[n],
                            Tile.MARGIN + j * outRow + o * run,
                            run,
                            run,
                            sums[n],
                            to);
                }
            }
        }
    }

    void addMix(NetworkKernels kernels, int n, Tensor in, Tensor errors) {
        int size = in.width() * in.height();
        for (int o = 0, to = 0; o < errors.channels(); o += OUTPUTS) {
            for (int c = 0; c < in.channels(); c += TAPS, to += GROUP) {
                kernels.correlate(
                        in.values(),
                        in.at(c, 0),
                        in.channelStep(),
                        errors.values(),
                        errors.at(o, 0),
                        errors.channelStep(),
                        size,
                        sums[n],
                        to);
            }
        }
        for (int o = 0; o < errors.channels(); o++) {
            biases[n][o] += kernels.passErrors(
                    errors.values(), errors.values(), errors.at(o, 0), errors.at(o, errors.height()));
        }
    }

    /** Adds the sums to a matrix for each layer, and starts again from nothing. */
    void moveTo(Weights total) {
        for (int n = 0; n < shape.depth(); n++) {
            Layer layer = shape.layer(n);
            float[][] matrix = total.matrices().get(n);
            for (int o = 0; o < matrix.length; o++) {
                if (layer.kind() == Layer.Kind.CONVOLVE) {
                    addConvolutionRow(layer, sums[n], o, matrix[o]);
                } else {
                    int start = o / OUTPUTS * ((layer.columns() + 1) / TAPS) * GROUP + o % OUTPUTS;
                    for (int k = 0; k < layer.columns() - 1; k++) {
                        matrix[o][k] += sums[n][start + k * OUTPUTS];
                    }
                }
                matrix[o][layer.columns() - 1] += biases[n][o];
            }
            Arrays.fill(sums[n], 0);
            Arrays.fill(biases[n], 0);
        }
    }

    private static void addConvolutionRow(Layer layer, float[] sums, int o, float[] row) {
        for (int j = 0; j < SPREAD_ROWS; j++) {
            int start = (j * layer.outputs() + o) / OUTPUTS * layer.inputs() * GROUP + o % OUTPUTS;
            for (int y = 0; y < TAPS; y++) {
                float share = (float) Convolution.share(j, y);
                for (int c = 0; c < layer.inputs() && share != 0; c++) {
                    int from = start + c * GROUP;
                    row[9 * c + TAPS * y] += share * sums[from];
                    row[9 * c + TAPS * y + 1] += share * sums[from + OUTPUTS];
                    row[9 * c + TAPS * y + 2] += share * sums[from + 2 * OUTPUTS];
                }
            }
        }
    }
}
