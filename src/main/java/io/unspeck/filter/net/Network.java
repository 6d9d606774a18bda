package io.unspeck.filter.net;

import io.unspeck.kernel.NetworkKernels;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the layers. Threads share it, each with {@link Activations} of its own. */
public final class Network {
    private final Shape shape;
    private final List<Step> steps;

    private interface Step {
        void run(NetworkKernels kernels, Activations a);
    }

    public Network(Weights weights) {
        shape = weights.shape();
        steps = IntStream.range(0, shape.depth())
                .mapToObj(n -> step(n, shape.layer(n), weights.matrices().get(n)))
                .toList();
    }

    private static Step step(int n, Layer layer, float[][] matrix) {
        if (layer.kind() == Layer.Kind.CONVOLVE) {
            Convolution convolution = new Convolution(matrix);
            return (kernels, a) -> convolution.apply(kernels, a.inputOf(n), a.inputOf(n + 1), a.scratch(), true);
        }
        Mixer mixer = new Mixer(matrix);
        return switch (layer.kind()) {
            case DOWN ->
                (kernels, a) -> {
                    a.inputOf(n).foldInto(kernels, a.foldedIn(n));
                    mixer.apply(kernels, a.foldedIn(n), a.inputOf(n + 1));
                };
            case UP ->
                (kernels, a) -> {
                    mixer.apply(kernels, a.inputOf(n), a.foldedIn(n));
                    a.inputOf(n + 1).unfold(kernels, a.foldedIn(n), a.inputOf(layer.skip()));
                };
            default -> (kernels, a) -> mixer.apply(kernels, a.inputOf(n), a.inputOf(n + 1));
        };
    }

    public Shape shape() {
        return shape;
    }

    /** From the first layer's input to {@link Activations#output}. */
    public void run(NetworkKernels kernels, Activations activations) {
        for (Step step : steps) {
            step.run(kernels, activations);
        }
    }
}
