package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.LEAD;
import static io.unspeck.kernel.Tile.MARGIN;

/**
 * The 8-point cosine transform of many blocks at once, each in a lane of its own. It takes a strip of 64 by 8 pixels at
 * a time, so that everything stays in the first-level cache. First, a tile's columns are dealt out to four piles, by
 * their remainder; blocks that start four columns apart then lie side by side. All buffers but tiles start at
 * {@link Tile#MARGIN}. These are the references; a subclass holds the vector versions.
 */
public class CosineKernels {
    public static final int SIDE = 8;
    public static final int RUNS = 4;
    static final int RUNS_BITS = Integer.numberOfTrailingZeros(RUNS);

    /** The blocks of a strip. The last reaches over its end, and comes out wrong. */
    public static final int RUN = 16;

    public static final int STRIP = RUNS * RUN;

    /** A value for each block in each of eight rows. */
    public static final int GROUP = SIDE * RUN;

    /** The length of one pile of a dealt tile, and of one row in it. */
    static final int PILE = (Tile.SIZE - LEAD) / RUNS;

    static final int PILE_ROW = Tile.STRIDE / RUNS;

    /** The orthonormal DCT's factors: Cn is cos(n π / 16) / 2. */
    static final float C1 = 0.49039263f;

    static final float C2 = 0.46193978f;
    static final float C3 = 0.4157348f;
    static final float C4 = 0.35355338f;
    static final float C5 = 0.27778512f;
    static final float C6 = 0.19134171f;
    static final float C7 = 0.09754516f;

    private static final float[] BASIS = new float[4 * SIDE];

    static {
        for (int n = 0; n < BASIS.length; n++) {
            BASIS[n] = (float) (StrictMath.cos(n * Math.PI / (2 * SIDE)) / 2);
        }
    }

    CosineKernels() {}

    private static float basis(int frequency, int sample) {
        return frequency == 0 ? C4 : BASIS[(2 * sample + 1) * frequency % BASIS.length];
    }

    /** Where a place in a tile is after dealing. */
    static int dealt(int at) {
        return LEAD + ((at - LEAD) & (RUNS - 1)) * PILE + ((at - LEAD) >> RUNS_BITS);
    }

    /** Deals whole rows of a tile. */
    public void deal(float[] tile, float[] piles, int from, int to) {
        for (int i = from; i < to; i++) {
            piles[dealt(i)] = tile[i];
        }
    }

    /** Sets whole rows of a dealt tile to zero. */
    public static void clear(float[] piles, int from, int to) {
        for (int run = 0; run < RUNS; run++) {
            int start = dealt(from + run);
            Tile.fill(piles, 0, start, start + (to - from) / RUNS);
        }
    }

    /** Down the columns of a strip of a dealt tile, to a group for each pile with a run for each frequency. */
    public void transformDown(float[] piles, int at, float[] groups) {
        for (int i = 0; i < RUNS * GROUP; i++) {
            int top = dealt(at + i / GROUP) + i % RUN;
            float sum = 0;
            for (int n = 0; n < SIDE; n++) {
                sum += basis(i / RUN % SIDE, n) * piles[top + n * PILE_ROW];
            }
            groups[MARGIN + i] = sum;
        }
    }

    /** Along the rows of each block, to a group for each frequency. */
    public void transformAcross(float[] groups, float[] spectrum) {
        for (int i = 0; i < SIDE * GROUP; i++) {
            float sum = 0;
            for (int n = 0; n < SIDE; n++) {
                sum += basis(i / GROUP, n) * groups[MARGIN + n % RUNS * GROUP + n / RUNS + i % GROUP];
            }
            spectrum[MARGIN + i] = sum;
        }
    }

    /** The inverse, to a group for each of a block's columns. */
    public void transformBack(float[] spectrum, float[] columns) {
        for (int i = 0; i < SIDE * GROUP; i++) {
            float sum = 0;
            for (int k = 0; k < SIDE; k++) {
                sum += basis(k, i / GROUP) * spectrum[MARGIN + i % GROUP + k * GROUP];
            }
            columns[MARGIN + i] = sum;
        }
    }

    /**
     * Adds up what two blocks give to the columns that they share, in the first four groups.
     *
     * @param window a run of weights for each of a block's columns; those of the right half go with the block before
     */
    public void overlap(float[] columns, float[] window) {
        for (int i = 0; i < RUNS * GROUP; i++) {
            int at = MARGIN + i;
            int left = MARGIN + i / GROUP * RUN + i % RUN;
            columns[at] = columns[at] * window[left] + columns[at + RUNS * GROUP - 1] * window[left + STRIP];
        }
    }

    /** Adds the inverse of {@link #transformDown} to a dealt tile, with a weight for each of its rows. */
    public void addBack(float[] groups, float[] window, float[] piles, int to) {
        for (int i = 0; i < RUNS * GROUP; i++) {
            int n = i / RUN % SIDE;
            float sum = 0;
            for (int k = 0; k < SIDE; k++) {
                sum += basis(k, n) * groups[MARGIN + i + (k - n) * RUN];
            }
            piles[dealt(to + i / GROUP) + i % RUN + n * PILE_ROW] += sum * window[n];
        }
    }

    /** The inverse of {@link #deal}. */
    public void collect(float[] piles, float[] tile, int from, int to) {
        for (int i = from; i < to; i++) {
            tile[i] = piles[dealt(i)];
        }
    }
}
