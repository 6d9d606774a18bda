package io.unspeck.filter.net;

import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import java.util.Arrays;

/**
 * A stack of feature maps of one size, one channel after the other. Each has rows of zeros around it, for a convolution
 * to read.
 */
public final class Tensor {
    /** Convolutions make four rows at a time, and read one more on each side. */
    private static final int SPARE_ROWS = 5;

    private final int channels;
    private final int width;
    private final int channelStep;
    private final float[] values;
    private int height;

    /** @param width a multiple of 16 */
    public Tensor(int channels, int width, int mostRows) {
        this.channels = channels;
        this.width = width;
        this.height = mostRows;
        // An odd number of cache lines keeps the channels from competing for one cache set.
        this.channelStep = 16 * (((mostRows + SPARE_ROWS) * width + NetworkKernels.RUN) / 16 | 1);
        this.values = new float[Tile.LEAD + (channels + NetworkKernels.TAPS - 1) * channelStep];
    }

    public int channels() {
        return channels;
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public int channelStep() {
        return channelStep;
    }

    public float[] values() {
        return values;
    }

    public int at(int channel, int y) {
        return Tile.LEAD + channel * channelStep + (y + 1) * width;
    }

    public void setHeight(int rows) {
        height = rows;
    }

    public void fill(int channel, float value) {
        Tile.fill(values, value, at(channel, 0), at(channel, height));
    }

    /** Clears what an earlier, taller use or a writer's last vectors left below the last row. */
    void clearBelow() {
        for (int c = 0; c < channels; c++) {
            Arrays.fill(values, at(c, height), at(c, height + SPARE_ROWS - 1), 0);
        }
    }

    /** Scatters each 2x2 square to four channels of a tensor of half the size (space to depth). */
    public void foldInto(NetworkKernels kernels, Tensor folded) {
        for (int c = 0; c < channels; c++) {
            folded.fold(kernels, values, at(c, 0), width, 4 * c);
        }
    }

    /** Fills four channels from a picture of twice the size. */
    public void fold(NetworkKernels kernels, float[] picture, int corner, int rowStep, int firstChannel) {
        kernels.fold(picture, corner, rowStep, width, values, at(firstChannel, 0), channelStep, width * height);
    }

    /** Becomes the sum of {@code base}, which may be this tensor, and the inverse of {@link #foldInto}. */
    public void unfold(NetworkKernels kernels, Tensor folded, Tensor base) {
        for (int c = 0; c < channels; c++) {
            kernels.unfold(
                    folded.values,
                    folded.at(4 * c, 0),
                    folded.channelStep,
                    folded.width,
                    base.values,
                    values,
                    at(c, 0),
                    folded.width * folded.height);
        }
    }
}
