package io.unspeck.filter.net;

import static io.unspeck.filter.net.Layer.Kind.CONVOLVE;
import static io.unspeck.filter.net.Layer.Kind.DOWN;
import static io.unspeck.filter.net.Layer.Kind.MIX;
import static io.unspeck.filter.net.Layer.Kind.UP;

import java.util.List;

/**
 * The layers of a U-Net. It starts at half the picture's size, with the four pixels of each square as channels.
 *
 * @param context how many rows it is shown above and below those that it repairs: 4 or 8
 */
public record Shape(int context, List<Layer> layers) {
    public static final Shape LARGE = new Shape(
            8,
            List.of(
                    new Layer(CONVOLVE, 18, 16, 0),
                    new Layer(CONVOLVE, 16, 16, 0),
                    new Layer(DOWN, 16, 32, 0),
                    new Layer(CONVOLVE, 32, 32, 0),
                    new Layer(DOWN, 32, 40, 0),
                    new Layer(CONVOLVE, 40, 40, 0),
                    new Layer(CONVOLVE, 40, 40, 0),
                    new Layer(UP, 40, 32, 4),
                    new Layer(CONVOLVE, 32, 32, 0),
                    new Layer(UP, 32, 16, 2),
                    new Layer(CONVOLVE, 16, 16, 0),
                    new Layer(CONVOLVE, 16, 16, 0),
                    new Layer(MIX, 16, 20, 0)));

    public static final Shape SMALL = new Shape(
            4,
            List.of(
                    new Layer(CONVOLVE, 18, 12, 0),
                    new Layer(DOWN, 12, 20, 0),
                    new Layer(CONVOLVE, 20, 20, 0),
                    new Layer(DOWN, 20, 24, 0),
                    new Layer(CONVOLVE, 24, 24, 0),
                    new Layer(UP, 24, 20, 3),
                    new Layer(CONVOLVE, 20, 20, 0),
                    new Layer(UP, 20, 12, 1),
                    new Layer(CONVOLVE, 12, 12, 0),
                    new Layer(MIX, 12, 20, 0)));

    /** For a picture with its colour and four reference pictures; about 8,000 multiply-adds a pixel. */
    public static final Shape LARGE_RESTORER = new Shape(
            8,
            List.of(
                    new Layer(MIX, 45, 28, 0),
                    new Layer(CONVOLVE, 28, 24, 0),
                    new Layer(DOWN, 24, 40, 0),
                    new Layer(CONVOLVE, 40, 40, 0),
                    new Layer(CONVOLVE, 40, 40, 0),
                    new Layer(DOWN, 40, 40, 0),
                    new Layer(CONVOLVE, 40, 40, 0),
                    new Layer(UP, 40, 40, 5),
                    new Layer(CONVOLVE, 40, 40, 0),
                    new Layer(UP, 40, 24, 2),
                    new Layer(CONVOLVE, 24, 24, 0),
                    new Layer(CONVOLVE, 24, 24, 0),
                    new Layer(MIX, 24, 16, 0)));

    /** The same inputs as the large one; about 4,200 multiply-adds a pixel. */
    public static final Shape MEDIUM_RESTORER = new Shape(
            8,
            List.of(
                    new Layer(MIX, 45, 20, 0),
                    new Layer(CONVOLVE, 20, 20, 0),
                    new Layer(DOWN, 20, 32, 0),
                    new Layer(CONVOLVE, 32, 32, 0),
                    new Layer(DOWN, 32, 40, 0),
                    new Layer(CONVOLVE, 40, 40, 0),
                    new Layer(CONVOLVE, 40, 40, 0),
                    new Layer(UP, 40, 32, 4),
                    new Layer(CONVOLVE, 32, 32, 0),
                    new Layer(UP, 32, 20, 2),
                    new Layer(CONVOLVE, 20, 20, 0),
                    new Layer(MIX, 20, 16, 0)));

    /** For a picture with its colour and two reference pictures; about 1,200 multiply-adds a pixel. */
    public static final Shape SMALL_RESTORER = new Shape(
            4,
            List.of(
                    new Layer(MIX, 33, 12, 0),
                    new Layer(CONVOLVE, 12, 12, 0),
                    new Layer(DOWN, 12, 20, 0),
                    new Layer(CONVOLVE, 20, 20, 0),
                    new Layer(UP, 20, 12, 2),
                    new Layer(CONVOLVE, 12, 12, 0),
                    new Layer(MIX, 12, 12, 0)));

    public int depth() {
        return layers.size();
    }

    public Layer layer(int number) {
        return layers.get(number);
    }
}
