package io.unspeck.train;

import io.unspeck.filter.net.Activations;
import io.unspeck.filter.net.Convolution;
import io.unspeck.filter.net.Layer;
import io.unspeck.filter.net.PointwiseConvolution;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.Tensor;
import io.unspeck.filter.net.Weights;
import io.unspeck.kernel.NetworkKernels;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Backpropagation: carries the loss's derivatives back through the layers, with the transposes of one set of weights.
 * Threads share it.
 */
final class Backpropagation {
    private final Shape shape;
    private final List<Transpose> transposes;

    private interface Transpose {
        void apply(NetworkKernels kernels, Tensor in, Tensor out, Convolution.Scratch scratch);
    }

    Backpropagation(Weights weights) {
        shape = weights.shape();
        transposes = IntStream.range(1, shape.depth())
                .mapToObj(n -> transpose(shape.layer(n), weights.matrices().get(n)))
                .toList();
    }

    private static Transpose transpose(Layer layer, float[][] matrix) {
        int taps = layer.kind() == Layer.Kind.CONVOLVE ? 9 : 1;
        float[][] transposed = new float[(layer.columns() - 1) / taps][taps * matrix.length + 1];
        for (int o = 0; o < matrix.length; o++) {
            for (int k = 0; k < layer.columns() - 1; k++) {
                transposed[k / taps][o * taps + taps - 1 - k % taps] = matrix[o][k];
            }
        }
        if (taps == 1) {
            PointwiseConvolution mixer = new PointwiseConvolution(transposed);
            return (kernels, in, out, scratch) -> mixer.apply(kernels, in, out, 0);
        }
        Convolution convolution = new Convolution(transposed);
        return (kernels, in, out, scratch) -> convolution.apply(kernels, in, out, scratch, false, 0);
    }

    /** Starts from the errors of the output, and adds to the gradient. */
    void run(NetworkKernels kernels, Activations values, Activations errors, Gradient gradient) {
        for (int n = shape.depth() - 1; n >= 0; n--) {
            Layer.Kind kind = shape.layer(n).kind();
            Tensor error = errors.inputOf(n + 1);
            if (kind == Layer.Kind.UP) {
                error.foldInto(kernels, errors.foldedIn(n));
                error = errors.foldedIn(n);
            }
            if (kind == Layer.Kind.CONVOLVE) {
                gradient.addConvolution(kernels, n, values.inputOf(n), values.inputOf(n + 1), error);
            } else {
                gradient.addMix(kernels, n, kind == Layer.Kind.DOWN ? values.foldedIn(n) : values.inputOf(n), error);
            }
            if (kind == Layer.Kind.DOWN) {
                transposes.get(n - 1).apply(kernels, error, errors.foldedIn(n), errors.scratch());
                errors.inputOf(n).unfold(kernels, errors.foldedIn(n), errors.inputOf(skipDestination(n) + 1));
            } else if (n > 0) {
                transposes.get(n - 1).apply(kernels, error, errors.inputOf(n), errors.scratch());
            }
        }
    }

    /** The layer that adds this one's input to its own result. */
    private int skipDestination(int layer) {
        return IntStream.range(0, shape.depth())
                .filter(n -> shape.layer(n).skip() == layer)
                .findFirst()
                .orElseThrow();
    }
}
