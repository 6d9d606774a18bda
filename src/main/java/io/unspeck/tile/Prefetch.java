package io.unspeck.tile;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;

/**
 * Reads one sample of each cache line that is about to be needed. The processor does not foresee rows that lie far
 * apart, and a tight loop has many of them on their way at once.
 */
public final class Prefetch {
    private static final int BYTES_A_LINE = 64;
    private static final int WORDS_A_LINE = 32;

    /** Keeps the compiler from dropping the reads. */
    @SuppressWarnings("UnusedVariable")
    private int sink;

    Prefetch() {}

    /** The part of a rectangle that lies in the plane's rows. */
    void rectangle(Plane plane, int left, int right, int top, int bottom) {
        int step = plane.isDeep() ? WORDS_A_LINE : BYTES_A_LINE;
        int sum = 0;
        for (int y = Math.max(0, top); y < Math.min(plane.height(), bottom); y++) {
            int row = plane.rowStart(y);
            for (int x = left; x < right + step - 1; x += step) {
                int at = row + Math.min(x, right - 1);
                sum += plane.isDeep() ? plane.words()[at] : plane.bytes()[at];
            }
        }
        sink = sum;
    }

    /** A tile's width with its halo, from the given column on. */
    public void tile(WordPlane plane, int left, int top, int bottom) {
        short[] words = plane.words();
        int x = Math.max(-WordPlane.BORDER, Math.min(plane.width(), left - Tile.HALO));
        int end = plane.at(x, Math.min(plane.height(), bottom));
        int sum = 0;
        for (int row = plane.at(x, Math.max(0, top)); row < end; row += plane.stride()) {
            for (int offset = 0; offset <= Tile.STRIDE; offset += WORDS_A_LINE) {
                sum += words[row + offset];
            }
        }
        sink = sum;
    }

    public void rows(WordPlane plane, int first, int count) {
        short[] words = plane.words();
        int sum = 0;
        for (int i = plane.at(0, first), end = plane.at(0, first + count); i < end; i += WORDS_A_LINE) {
            sum += words[i];
        }
        sink = sum;
    }

    public void run(float[] values, int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i += BYTES_A_LINE / Float.BYTES) {
            sum += Float.floatToRawIntBits(values[i]);
        }
        sink = sum;
    }
}
