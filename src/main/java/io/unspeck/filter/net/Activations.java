package io.unspeck.filter.net;

import java.util.ArrayList;
import java.util.List;

/** One thread's tensors: the input of each layer, and the output of the last. */
public final class Activations {
    private final Shape shape;
    private final List<Tensor> tensors = new ArrayList<>();
    private final List<Tensor> folded = new ArrayList<>();
    private final Convolution.Scratch scratch = new Convolution.Scratch();

    /** In squares of 2x2 pixels; the width is 64 or 128, and the height a multiple of 4. */
    public Activations(Shape shape, int width, int mostRows) {
        this.shape = shape;
        tensors.add(new Tensor(shape.layer(0).inputs(), width, mostRows));
        for (Layer layer : shape.layers()) {
            Tensor in = output();
            Tensor out = new Tensor(layer.outputs(), layer.resized(in.width()), layer.resized(in.height()));
            tensors.add(out);
            folded.add(
                    switch (layer.kind()) {
                        case DOWN -> new Tensor(4 * in.channels(), out.width(), out.height());
                        case UP -> new Tensor(4 * out.channels(), in.width(), in.height());
                        case CONVOLVE, MIX -> out;
                    });
        }
    }

    public void setHeight(int rows) {
        tensors.get(0).setHeight(rows);
        for (int n = 0; n < shape.depth(); n++) {
            int in = tensors.get(n).height();
            int out = shape.layer(n).resized(in);
            tensors.get(n + 1).setHeight(out);
            folded.get(n).setHeight(Math.min(in, out));
        }
    }

    public Tensor inputOf(int layer) {
        return tensors.get(layer);
    }

    /** The larger side of a layer that changes the size, folded to the smaller. */
    public Tensor foldedIn(int layer) {
        return folded.get(layer);
    }

    public Tensor output() {
        return tensors.get(tensors.size() - 1);
    }

    public Convolution.Scratch scratch() {
        return scratch;
    }
}
