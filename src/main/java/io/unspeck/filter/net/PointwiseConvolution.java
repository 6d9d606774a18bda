package io.unspeck.filter.net;

import static io.unspeck.kernel.NetworkKernels.OUTPUTS;
import static io.unspeck.kernel.NetworkKernels.TAPS;

import io.unspeck.kernel.NetworkKernels;

/** A 1x1 convolution. Three input channels pass for the three taps of one; the last are padded with weights of 0. */
public final class PointwiseConvolution {
    /** Chosen: so many values of every input channel stay in the first-level cache while all outputs are made. */
    private static final int VALUES_PER_PIECE = 64;

    private final float[][] packed;

    /** @param matrix as {@link Layer} describes it */
    public PointwiseConvolution(float[][] matrix) {
        int inputs = matrix[0].length - 1;
        packed = new float[matrix.length / OUTPUTS][OUTPUTS * (1 + (inputs + TAPS - 1) / TAPS * TAPS)];
        for (int o = 0; o < matrix.length; o++) {
            packed[o / OUTPUTS][o % OUTPUTS] = matrix[o][inputs];
            for (int k = 0; k < inputs; k++) {
                packed[o / OUTPUTS][OUTPUTS * (k + 1) + o % OUTPUTS] = matrix[o][k];
            }
        }
    }

    /** @param rim how many rows at the top and at the bottom are not wanted */
    public void apply(NetworkKernels kernels, Tensor in, Tensor out, int rim) {
        int end = in.width() * (in.height() - rim);
        int step = in.channelStep();
        for (int from = rim * in.width(); from < end; from += VALUES_PER_PIECE) {
            for (int group = 0; group < packed.length; group++) {
                kernels.mix(
                        in.values(),
                        in.at(0, 0) + from,
                        TAPS * step,
                        step,
                        packed[group],
                        out.values(),
                        out.at(OUTPUTS * group, 0) + from,
                        out.channelStep(),
                        Math.min(VALUES_PER_PIECE, end - from));
            }
        }
    }
}
