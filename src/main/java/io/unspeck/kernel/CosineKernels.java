package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.LEAD;
import static io.unspeck.kernel.Tile.MARGIN;

/**
 * The 8-point cosine transform of many blocks at once, each in a vector lane of its own. It takes a strip of 64 by 8
 * pixels at a time, so that everything stays in the first-level cache. A tile's columns are first deinterleaved into
 * four phases, by column number modulo four; blocks that start four columns apart then lie side by side. All buffers
 * but tiles start at {@link Tile#MARGIN}. These are the references; a subclass holds the vector versions.
 */
public class CosineKernels {
    public static final int SIDE = 8;
    public static final int PHASES = 4;
    static final int PHASE_BITS = Integer.numberOfTrailingZeros(PHASES);

    /** The blocks of a strip. The last reaches over its end, and comes out wrong. */
    public static final int RUN = 16;

    public static final int STRIP = PHASES * RUN;

    /** A value for each block in each of eight rows. */
    public static final int GROUP = SIDE * RUN;

    /** The length of one phase of a deinterleaved tile, and of one row in it. */
    static final int PHASE_LENGTH = (Tile.SIZE - LEAD) / PHASES;

    static final int PHASE_STRIDE = Tile.STRIDE / PHASES;

    /** The orthonormal DCT's factors: Cn is cos(n π / 16) / 2. */
    static final float C1 = 0.49039263f;

    static final float C2 = 0.46193978f;
    static final float C3 = 0.4157348f;
    static final float C4 = 0.35355338f;
    static final float C5 = 0.27778512f;
    static final float C6 = 0.19134171f;
    static final float C7 = 0.09754516f;

    /** Copying is vector code on every JVM, and filling floats is not. */
    private static final float[] ZEROS = new float[LEAD + PHASE_LENGTH];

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

    /** Where a place in a tile is after deinterleaving. */
    static int deinterleavedIndex(int at) {
        return LEAD + ((at - LEAD) & (PHASES - 1)) * PHASE_LENGTH + ((at - LEAD) >> PHASE_BITS);
    }

    /** Deinterleaves whole rows of a tile. */
    public void deinterleave(float[] tile, float[] phases, int from, int to) {
        for (int i = from; i < to; i++) {
            phases[deinterleavedIndex(i)] = tile[i];
        }
    }

    /** Sets whole rows of a deinterleaved tile to zero. */
    public static void clear(float[] phases, int from, int to) {
        for (int run = 0; run < PHASES; run++) {
            System.arraycopy(ZEROS, LEAD, phases, deinterleavedIndex(from + run), (to - from) / PHASES);
        }
    }

    /** Down the columns of a strip of a deinterleaved tile, to a group for each phase with a run for each frequency. */
    public void transformDown(float[] phases, int at, float[] groups) {
        for (int i = 0; i < PHASES * GROUP; i++) {
            int top = deinterleavedIndex(at + i / GROUP) + i % RUN;
            float sum = 0;
            for (int n = 0; n < SIDE; n++) {
                sum += basis(i / RUN % SIDE, n) * phases[top + n * PHASE_STRIDE];
            }
            groups[MARGIN + i] = sum;
        }
    }

    /** Along the rows of each block, to a group for each frequency. */
    public void transformAcross(float[] groups, float[] spectrum) {
        for (int i = 0; i < SIDE * GROUP; i++) {
            float sum = 0;
            for (int n = 0; n < SIDE; n++) {
                sum += basis(i / GROUP, n) * groups[MARGIN + n % PHASES * GROUP + n / PHASES + i % GROUP];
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
        for (int i = 0; i < PHASES * GROUP; i++) {
            int at = MARGIN + i;
            int left = MARGIN + i / GROUP * RUN + i % RUN;
            columns[at] = columns[at] * window[left] + columns[at + PHASES * GROUP - 1] * window[left + STRIP];
        }
    }

    /** Adds the inverse of {@link #transformDown} to a deinterleaved tile, with a weight for each of its rows. */
    public void addBack(float[] groups, float[] window, float[] phases, int to) {
        for (int i = 0; i < PHASES * GROUP; i++) {
            int n = i / RUN % SIDE;
            float sum = 0;
            for (int k = 0; k < SIDE; k++) {
                sum += basis(k, n) * groups[MARGIN + i + (k - n) * RUN];
            }
            phases[deinterleavedIndex(to + i / GROUP) + i % RUN + n * PHASE_STRIDE] += sum * window[n];
        }
    }

    /**
     * Compares a strip of two deinterleaved tiles without a transform. A cell is the left half of a block.
     *
     * @param squares receives a run: the sum of each cell's squared differences
     * @param sums receives a run: the sum of each cell in the first tile
     */
    public void compareCells(float[] phases, float[] others, int at, float[] squares, float[] sums) {
        for (int b = 0; b < RUN; b++) {
            squares[MARGIN + b] = 0;
            sums[MARGIN + b] = 0;
            for (int n = 0; n < PHASES * SIDE; n++) {
                int i = deinterleavedIndex(at + n / SIDE) + b + n % SIDE * PHASE_STRIDE;
                squares[MARGIN + b] += (phases[i] - others[i]) * (phases[i] - others[i]);
                sums[MARGIN + b] += phases[i];
            }
        }
    }

    /**
     * Adds a strip of a blend of two deinterleaved tiles to a third, with the windows of {@link #overlap} and
     * {@link #addBack}.
     *
     * @param share of the first tile in the blend
     */
    public void addBlend(
            float[] phases, float[] others, float share, float[] across, float[] down, float[] sums, int at) {
        for (int n = 0; n < STRIP; n++) {
            float weight = across[MARGIN + n] + across[MARGIN + n + STRIP];
            for (int y = 0; y < SIDE; y++) {
                int i = deinterleavedIndex(at + n / RUN) + n % RUN + y * PHASE_STRIDE;
                sums[i] += weight * down[y] * (others[i] + share * (phases[i] - others[i]));
            }
        }
    }

    /** The inverse of {@link #deinterleave}. */
    public void interleave(float[] phases, float[] tile, int from, int to) {
        for (int i = from; i < to; i++) {
            tile[i] = phases[deinterleavedIndex(i)];
        }
    }
}
