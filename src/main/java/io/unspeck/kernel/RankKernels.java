package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.Tile.row;
import static io.unspeck.kernel.Tile.sample;
import static io.unspeck.kernel.Tile.word;
import static io.unspeck.kernel.Tile.words;

import java.util.Arrays;

/** Medians and other order statistics of words. These are the references; a subclass holds the vector versions. */
public class RankKernels {
    /** Where a pixel's eight neighbours lie. */
    static final int[] RING = {-STRIDE - 1, -STRIDE, -STRIDE + 1, -1, 1, STRIDE - 1, STRIDE, STRIDE + 1};

    /** ROAD is kept in sixteenths of a grey level, so that a sum of seven differences fits a word at any depth. */
    public static final int ROAD_BITS = 12;

    RankKernels() {}

    /** Room for the vector kernels' intermediate results. */
    public static short[][] scratch() {
        return new short[][] {words(), words(), words(), words(), words()};
    }

    public void median3(short[] in, short[] out, short[][] scratch, int from, int to) {
        median(in, out, 1, from, to);
    }

    /**
     * The 3x3 median of some pairs of rows of an 8-bit plane, into the same places of another. The sides are mirrored,
     * and the row after the last must exist.
     *
     * @param above where the row before the first starts
     * @param stride negative to go upwards
     */
    public void median3(byte[] in, byte[] out, int above, int first, int stride, int pairs, int width) {
        int[] window = new int[9];
        for (int row = 0, at = first; row < 2 * pairs; row++, at += stride) {
            int[] starts = {row == 0 ? above : at - stride, at, at + stride};
            for (int x = 0; x < width; x++) {
                int left = Math.min(width - 1, Math.abs(x - 1));
                int[] columns = {left, x, x + 1 < width ? x + 1 : left};
                Arrays.setAll(window, k -> in[starts[k / 3] + columns[k % 3]] & 0xFF);
                Arrays.sort(window);
                out[at + x] = (byte) window[4];
            }
        }
    }

    /** The same for an even number of a tile's rows, which have no sides to mirror. */
    public void median3(byte[] in, byte[] out, int from, int to) {
        int[] window = new int[9];
        for (int i = from; i < to; i++) {
            int corner = i - Tile.STRIDE - 1;
            Arrays.setAll(window, k -> in[corner + k / 3 * Tile.STRIDE + k % 3] & 0xFF);
            Arrays.sort(window);
            out[i] = (byte) window[4];
        }
    }

    public void median5(short[] in, short[] out, short[][] scratch, int from, int to) {
        median(in, out, 2, from, to);
    }

    private static void median(short[] in, short[] out, int radius, int from, int to) {
        int side = 2 * radius + 1;
        short[] window = new short[side * side];
        for (int i = from; i < to; i++) {
            for (int row = 0; row < side; row++) {
                System.arraycopy(in, i + (row - radius) * STRIDE - radius, window, row * side, side);
            }
            Arrays.sort(window);
            out[i] = window[window.length / 2];
        }
    }

    /**
     * Garnett's ROAD_m: the sum of the m smallest absolute differences between a pixel and its eight neighbours.
     *
     * @param second gets the second smallest, which is small on a line or at a corner too
     */
    public void road(short[] in, short[] out, short[] second, int m, int depth, short[][] scratch, int from, int to) {
        int[] r = new int[RING.length];
        for (int x = from; x < to; x++) {
            for (int k = 0; k < r.length; k++) {
                r[k] = Math.abs(twelveBits(in[x], depth) - twelveBits(in[x + RING[k]], depth));
            }
            Arrays.sort(r);
            int sum = 0;
            for (int k = 0; k < m; k++) {
                sum += r[k];
            }
            out[x] = word(sum);
            second[x] = word(r[1]);
        }
    }

    private static int twelveBits(short word, int depth) {
        return ((sample(word) << (16 - depth)) & 0xFFFF) >> (16 - ROAD_BITS);
    }
}
