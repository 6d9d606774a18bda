package io.unspeck.filter.net;

/**
 * One layer of the U-Net. Each takes the output of the one before. Its weights are a matrix with a row for each channel
 * that it makes: the taps of each input in turn, then the bias.
 *
 * @param skip for {@link Kind#UP}, the number of the layer whose input is added to the result
 */
public record Layer(Kind kind, int inputs, int outputs, int skip) {
    public enum Kind {
        /** A rectified 3x3 convolution. */
        CONVOLVE,
        /** A 2x2 convolution to half the size. */
        DOWN,
        /** Its transpose, to twice the size. */
        UP,
        /** A 1x1 convolution. */
        MIX
    }

    public int rows() {
        return kind == Kind.UP ? 4 * outputs : outputs;
    }

    public int columns() {
        return 1 + inputs * (kind == Kind.CONVOLVE ? 9 : kind == Kind.DOWN ? 4 : 1);
    }

    /** A side of the output, from that of the input. */
    int resized(int side) {
        return kind == Kind.DOWN ? side / 2 : kind == Kind.UP ? side * 2 : side;
    }
}
