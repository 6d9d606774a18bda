package io.unspeck.filter.net;

import io.unspeck.kernel.NetworkKernels;
import java.util.List;
import java.util.stream.IntStream;

/** The forward pass of a U-Net. Threads share it, each with {@link Activations} of its own. */
public final class Network {
    private final Shape shape;
    private final List<LayerRun> layerRuns;

    private interface LayerRun {
        void run(NetworkKernels kernels, Activations a, int rim);
    }

    public Network(Weights weights) {
        shape = weights.shape();
        layerRuns = IntStream.range(0, shape.depth())
                .mapToObj(n -> runOf(n, shape.layer(n), weights.matrices().get(n)))
                .toList();
    }

    private static LayerRun runOf(int n, Layer layer, float[][] matrix) {
        if (layer.kind() == Layer.Kind.CONVOLVE) {
            Convolution convolution = new Convolution(matrix);
            return (kernels, a, rim) ->
                    convolution.apply(kernels, a.inputOf(n), a.inputOf(n + 1), a.scratch(), true, rim);
        }
        PointwiseConvolution pointwise = new PointwiseConvolution(matrix);
        return switch (layer.kind()) {
            case DOWN ->
                (kernels, a, rim) -> {
                    a.inputOf(n).foldInto(kernels, a.foldedIn(n));
                    pointwise.apply(kernels, a.foldedIn(n), a.inputOf(n + 1), 0);
                };
            case UP ->
                (kernels, a, rim) -> {
                    pointwise.apply(kernels, a.inputOf(n), a.foldedIn(n), 0);
                    a.inputOf(n + 1).unfold(kernels, a.foldedIn(n), a.inputOf(layer.skip()));
                };
            default -> (kernels, a, rim) -> pointwise.apply(kernels, a.inputOf(n), a.inputOf(n + 1), rim);
        };
    }

    public Shape shape() {
        return shape;
    }

    /** From the first layer's input to {@link Activations#output}. */
    public void run(NetworkKernels kernels, Activations activations) {
        run(kernels, activations, 0);
    }

    /** Leaves out so many rows at the top and the bottom, in the last convolution and the mix that ends every shape. */
    public void run(NetworkKernels kernels, Activations activations, int rim) {
        for (int n = 0; n < layerRuns.size(); n++) {
            layerRuns.get(n).run(kernels, activations, n < layerRuns.size() - 2 ? 0 : rim);
        }
    }
}
