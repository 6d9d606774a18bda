package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.least;
import static io.unspeck.kernel.FloatBits.most;
import static io.unspeck.kernel.Tile.STRIDE;

/** Evidence for streaks, stuck pixels and dust. These are the references; a subclass holds the vector versions. */
public class FlawKernels {
    /** Added to a difference of grey levels, it makes it positive. */
    static final float LIFT = 1024;

    /** The most evidence that a pixel is stuck. */
    static final float CONVINCED = 200;

    FlawKernels() {}

    /** The first word from {@code from} on that stands out from like ones two rows above and below, or else {@code to}. */
    public int nextSuspect(short[] words, int depth, int contrast, int from, int to) {
        for (int i = from; i < to; i++) {
            int above = words[i - 2 * STRIDE] >> (depth - 8);
            int below = words[i + 2 * STRIDE] >> (depth - 8);
            if (Math.abs(2 * (words[i] >> (depth - 8)) - above - below) > 2 * contrast + 4 * Math.abs(above - below)) {
                return i;
            }
        }
        return to;
    }

    /** How far each value is from the median of five rows. */
    public void offColumn(float[] in, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            float a = in[i - 2 * STRIDE] + LIFT;
            float b = in[i - STRIDE] + LIFT;
            float c = in[i + STRIDE] + LIFT;
            float d = in[i + 2 * STRIDE] + LIFT;
            float own = in[i] + LIFT;
            float p = most(least(a, b), least(c, d));
            float q = least(most(a, b), most(c, d));
            out[i] = own - most(least(p, q), least(most(p, q), own));
        }
    }

    public void median(float[] a, float[] b, float[] c, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            float p = a[i] + LIFT;
            float q = b[i] + LIFT;
            out[i] = most(least(p, q), least(most(p, q), c[i] + LIFT)) - LIFT;
        }
    }

    /** The size of the residuals in the two rows above or the two below, whichever is less: one streak cannot spoil it. */
    public void quietRow(float[] residual, float[] out, float cap, int from, int to) {
        for (int i = from; i < to; i++) {
            float above = Math.abs(residual[i - 2 * STRIDE]) + Math.abs(residual[i - STRIDE]);
            float below = Math.abs(residual[i + 2 * STRIDE]) + Math.abs(residual[i + STRIDE]);
            out[i] = least(least(above, below), cap);
        }
    }

    /** Above 0 where a residual of the given sign is more than usual, and bounded so that no one pixel decides. */
    public void streakScores(
            float[] residual,
            float[] usual,
            float[] scores,
            float sign,
            float floor,
            float slope,
            float lowest,
            float highest,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            float score = residual[i] * sign / (usual[i] * slope + floor) - 1;
            scores[i] = least(most(score - lowest, 0), highest - lowest) + lowest;
        }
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
            float held = least(most(before, 1) + least(most(moved * 0.125f - grain, 0), apart * 0.25f), CONVINCED);
            evidence[i] = Math.abs(own - other[i]) < tolerance ? held : most(before * keptOnChange - 1, 0);
        }
    }

    /** Raises the odds with the cube of that evidence. */
    public void suspect(float[] evidence, float[] odds, float base, float growth, int from, int to) {
        for (int i = from; i < to; i++) {
            float own = evidence[i];
            float grown = (own - 1) * growth + 1;
            float before = odds[i];
            odds[i] = own < 1 ? before : before + grown * grown * grown * base;
        }
    }

    /** How far each pixel is outside the range of the 3x3 pixels of both other pictures; their mean; and their distance. */
    public void dustEvidence(
            float[] picture, float[] a, float[] b, float[] beyond, float[] fill, float[] unrest, int from, int to) {
        for (int i = from; i < to; i++) {
            float p = a[i];
            float q = b[i];
            float lowest = least(p + LIFT, q + LIFT);
            float highest = most(p + LIFT, q + LIFT);
            for (int k = 0; k < 8; k++) {
                int j = i + RankKernels.RING[k];
                float nearP = a[j] + LIFT;
                float nearQ = b[j] + LIFT;
                lowest = least(lowest, least(nearP, nearQ));
                highest = most(highest, most(nearP, nearQ));
            }
            float own = picture[i] + LIFT;
            beyond[i] = most(most(own - highest, 0), lowest - own);
            fill[i] = (p + q) * 0.5f;
            unrest[i] = Math.abs(p - q);
        }
    }
}
