package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.least;
import static io.unspeck.kernel.FloatBits.most;
import static io.unspeck.kernel.Tile.STRIDE;

/**
 * The kernels that look for dots, stuck pixels and the spikes of defects. These are the references; a subclass holds
 * the vector versions.
 */
public class FlawKernels {
    /** Chosen: the evidence that a pixel is stuck stops here, so that it can fall again soon. */
    static final float MOST_STUCK_EVIDENCE = 200;

    /** Where {@link #spikes} puts the sum of the spikes, the highest, and the sum of their squares above a floor. */
    public static final int SUM = 0;

    public static final int HIGHEST = 1;
    public static final int ENERGY = 2;

    FlawKernels() {}

    /** The first word from {@code from} on that stands out from like ones two rows above and below, or else {@code to}. */
    public int nextCandidate(short[] words, int depth, int contrast, int from, int to) {
        for (int i = from; i < to; i++) {
            int above = words[i - 2 * STRIDE] >> (depth - 8);
            int below = words[i + 2 * STRIDE] >> (depth - 8);
            if (Math.abs(2 * (words[i] >> (depth - 8)) - above - below) > 2 * contrast + 4 * Math.abs(above - below)) {
                return i;
            }
        }
        return to;
    }

    /**
     * Adds up evidence that a pixel is stuck: it is unlike all its neighbours, and holds its value while they change by
     * more than grain explains. The evidence is at least 1 if it held its value at all.
     */
    public void weighStuck(
            float[] now,
            float[] other,
            float[] evidence,
            float tolerance,
            float grain,
            float mostAtOnce,
            float keptOnChange,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            float own = now[i];
            float apart = 256;
            float moved = 0;
            for (int k = 0; k < 8; k++) {
                int j = i + RankKernels.RING[k];
                float neighbour = now[j];
                apart = least(apart, Math.abs(neighbour - own));
                moved += least(Math.abs(neighbour - other[j]), mostAtOnce + grain);
            }
            float before = evidence[i];
            float held =
                    least(most(before, 1) + least(most(moved * 0.125f - grain, 0), apart * 0.25f), MOST_STUCK_EVIDENCE);
            evidence[i] = Math.abs(own - other[i]) < tolerance ? held : most(before * keptOnChange - 1, 0);
        }
    }

    /** Raises each pixel's odds of being an impulse with the cube of the evidence that it is stuck. */
    public void raiseStuckOdds(float[] evidence, float[] odds, float base, float growth, int from, int to) {
        for (int i = from; i < to; i++) {
            float own = evidence[i];
            float grown = (own - 1) * growth + 1;
            float before = odds[i];
            odds[i] = own < 1 ? before : before + grown * grown * grown * base;
        }
    }

    /**
     * Measures how far each pixel is above or below both other pictures, and both pixels {@code reach} away in its own;
     * a reach of 0 leaves those out. The first {@code width} columns count, rounded up to sixteens.
     */
    public void spikes(
            float[] own, float[] a, float[] b, int reach, float floor, int width, float[] results, int from, int to) {
        float sum = 0;
        float highest = 0;
        float energy = 0;
        for (int row = from; row < to; row += STRIDE) {
            for (int i = row + Tile.HALO; i < row + Tile.HALO + Math.min(Tile.WIDTH, (width + 15) & -16); i++) {
                float c = reach == 0 ? a[i] : own[i - reach];
                float d = reach == 0 ? a[i] : own[i + reach];
                float above = own[i] - most(most(a[i], b[i]), most(c, d));
                float below = least(least(a[i], b[i]), least(c, d)) - own[i];
                float spike = most(most(above, 0), below);
                float beyond = most(spike - floor, 0);
                sum += spike;
                highest = most(highest, spike);
                energy += beyond * beyond;
            }
        }
        results[SUM] = sum;
        results[HIGHEST] = highest;
        results[ENERGY] = energy;
    }

    /**
     * For each column of some rows, halo included: the furthest that a pixel is above or below both other pictures.
     *
     * @param highest gets a value for each of the {@link Tile#STRIDE} columns, from {@code at} on
     */
    public void highestSpikes(float[] own, float[] a, float[] b, float[] highest, int at, int from, int to) {
        for (int x = 0; x < STRIDE; x++) {
            float column = 0;
            for (int i = from + x; i < to; i += STRIDE) {
                column = most(most(column, own[i] - most(a[i], b[i])), least(a[i], b[i]) - own[i]);
            }
            highest[at + x] = column;
        }
    }

    /**
     * The energy that {@link #spikes} gives, straight from three 8-bit planes of one layout.
     *
     * @param at the corner of a rectangle that is {@link Tile#STRIDE} samples wide
     */
    public int spikeEnergy(byte[] own, byte[] a, byte[] b, int at, int stride, int rows, int reach, int floor) {
        int energy = 0;
        for (int n = 0; n < rows * STRIDE; n++) {
            int i = at + n / STRIDE * stride + n % STRIDE;
            int level = own[i] & 0xFF;
            int highest = Math.max(
                    Math.max(a[i] & 0xFF, b[i] & 0xFF), Math.max(own[i - reach] & 0xFF, own[i + reach] & 0xFF));
            int lowest = Math.min(
                    Math.min(a[i] & 0xFF, b[i] & 0xFF), Math.min(own[i - reach] & 0xFF, own[i + reach] & 0xFF));
            int beyond = Math.max(0, Math.max(level - highest, lowest - level) - floor);
            energy += beyond * beyond;
        }
        return energy;
    }
}
