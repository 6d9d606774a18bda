package io.unspeck.kernel;

import java.util.Arrays;

/**
 * Compares and moves blocks that are {@link #BLOCK} words wide. These are the references; a subclass holds the vector
 * versions.
 */
public class MotionKernels {
    public static final int BLOCK = 16;

    /** How many rows of a block are compared. */
    public static final int ROWS = 8;

    public static final int TAPS = 4;

    /** The pictures on which motion is measured count in quarters of a grey level, so that sums fit a word. */
    public static final int STEPS_PER_LEVEL = 4;

    /** Where {@link #gradientSums} puts Σ gx², Σ gx gy, Σ gy², Σ gx e, Σ gy e and Σ e. */
    public static final int XX = 0;

    public static final int XY = 1;
    public static final int YY = 2;
    public static final int XE = 3;
    public static final int YE = 4;
    public static final int E = 5;
    public static final int SUMS = 6;

    /** Larger differences are leftover noise or another object, and must not pull harder. */
    static final short LARGEST_DIFFERENCE = 255;

    static final short LARGEST_ERROR = 16 * STEPS_PER_LEVEL;

    MotionKernels() {}

    /** A binomial 3x3 blur of tile words of up to 10 bits; the result has no bias. */
    public void smooth(short[] in, short[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            int sum = 8;
            for (int y = -1; y <= 1; y++) {
                for (int x = -1; x <= 1; x++) {
                    sum += Tile.sample(in[i + y * Tile.STRIDE + x]) * (2 - x * x) * (2 - y * y);
                }
            }
            out[i] = (short) (sum >> 4);
        }
    }

    /** The means of 2x2 squares, from two rows of a tile; {@code count} is a multiple of {@link #BLOCK}. */
    public void halve(short[] in, int at, short[] out, int to, int count) {
        for (int x = 0, i = at; x < count; x++, i += 2) {
            out[to + x] = (short) ((in[i] + in[i + 1] + in[i + Tile.STRIDE] + in[i + Tile.STRIDE + 1] + 2) >> 2);
        }
    }

    /** The sum of absolute differences over {@link #ROWS} rows that lie {@code step} apart. */
    public int difference(short[] a, int atA, short[] b, int atB, int step) {
        int sum = 0;
        for (int row = 0; row < ROWS * step; row += step) {
            for (int x = 0; x < BLOCK; x++) {
                sum += Math.min(LARGEST_DIFFERENCE, Math.abs(a[atA + row + x] - b[atB + row + x]));
            }
        }
        return sum;
    }

    /** The sums of a Lucas-Kanade step over every other row: g is twice the gradient of a, and e is a less b. */
    public void gradientSums(short[] a, int atA, short[] b, int atB, int stride, int[] sums) {
        Arrays.fill(sums, 0);
        for (int row = 0; row < 2 * ROWS * stride; row += 2 * stride) {
            for (int x = 0; x < BLOCK; x++) {
                int i = atA + row + x;
                int e = Math.max(-LARGEST_ERROR, Math.min(LARGEST_ERROR, a[i] - b[atB + row + x]));
                int gx = a[i + 1] - a[i - 1];
                int gy = a[i + stride] - a[i - stride];
                sums[XX] += gx * gx;
                sums[XY] += gx * gy;
                sums[YY] += gy * gy;
                sums[XE] += gx * e;
                sums[YE] += gy * e;
                sums[E] += e;
            }
        }
    }

    /**
     * Filters {@code count} rows of a block into a tile, and adds a level. It starts with the sample above and left of the
     * first.
     *
     * @param across where the {@link #TAPS} weights for the rows start
     * @param down the same for the columns
     */
    public void interpolate(
            short[] in,
            int at,
            int stride,
            float[] taps,
            int across,
            int down,
            float level,
            float[] tile,
            int to,
            int count) {
        for (int y = 0; y < count; y++) {
            for (int x = 0; x < BLOCK; x++) {
                float sum = level;
                for (int k = 0; k < TAPS * TAPS; k++) {
                    sum += in[at + (y + k / TAPS) * stride + x + k % TAPS]
                            * taps[across + k % TAPS]
                            * taps[down + k / TAPS];
                }
                tile[to + y * Tile.STRIDE + x] = sum;
            }
        }
    }
}
