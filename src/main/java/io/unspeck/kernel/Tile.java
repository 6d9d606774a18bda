package io.unspeck.kernel;

import java.util.Arrays;

/**
 * The shape of the buffers that kernels work in: a piece of a plane with a halo around it, small enough that all of a
 * filter's buffers stay in one core's cache.
 *
 * <p>Because the stride is a constant, a kernel is one flat loop from {@code from} to {@code to}, both at the start of
 * a row, and a neighbour is a constant offset. The loop also runs over the halo, whose outer samples come out wrong
 * and are never stored. Words hold a sample minus 32768, so that signed minimum and maximum order them.
 */
public final class Tile {
    public static final int HALO = 8;
    public static final int STRIDE = 256;
    public static final int WIDTH = STRIDE - 2 * HALO;
    public static final int HEIGHT = 64;
    public static final int BIAS = 32768;

    /** Rows above and below the halo that kernels may read. */
    public static final int GUARD = 9;

    /** Puts rows of floats on cache lines when the JVM aligns objects to 64 bytes: an array's header takes 16. */
    public static final int LEAD = 12;

    /** The same, with room to read a few values before the first. */
    public static final int MARGIN = LEAD + 16;

    public static final int SIZE = LEAD + (HEIGHT + 2 * (HALO + GUARD)) * STRIDE;

    private Tile() {}

    /** The index at which row {@code y} starts, halo included; row 0 is the first that is stored. */
    public static int row(int y) {
        return LEAD + (GUARD + HALO + y) * STRIDE;
    }

    public static int at(int x, int y) {
        return row(y) + HALO + x;
    }

    /** Clears the few values next to a range that a kernel reads along a row, so that no earlier tile shows there. */
    public static void fence(float[] buffer, int from, int to) {
        Arrays.fill(buffer, from - HALO, from, 0);
        Arrays.fill(buffer, to, to + HALO, 0);
    }

    /** Copying is vector code on every JVM, and filling floats is not. */
    public static void fill(float[] buffer, float value, int from, int to) {
        Arrays.fill(buffer, from, Math.min(to, from + STRIDE), value);
        for (int row = from + STRIDE; row < to; row += STRIDE) {
            System.arraycopy(buffer, from, buffer, row, Math.min(STRIDE, to - row));
        }
    }

    public static float[] floats() {
        return new float[SIZE];
    }

    public static short[] words() {
        return new short[SIZE];
    }

    /** The unsigned sample that a word stands for. */
    public static int sample(short word) {
        return word + BIAS;
    }

    public static short word(int sample) {
        return (short) (sample - BIAS);
    }
}
