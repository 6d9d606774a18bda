package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.least;
import static io.unspeck.kernel.FloatBits.most;
import static io.unspeck.kernel.FloatBits.roughInverse;
import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.Tile.at;
import static io.unspeck.kernel.Tile.row;

/**
 * Averages along the motion, and shrinks in an 8x8 cosine transform. These are the references; a subclass holds the
 * vector versions.
 */
public class GrainKernels {
    public static final int SIDE = 8;

    /** The orthonormal DCT's factors: Cn is cos(n π / 16) / 2. */
    static final float C1 = 0.49039263f;

    static final float C2 = 0.46193978f;
    static final float C3 = 0.4157348f;
    static final float C4 = 0.35355338f;
    static final float C5 = 0.27778512f;
    static final float C6 = 0.19134171f;
    static final float C7 = 0.09754516f;

    GrainKernels() {}

    public void squaredDifference(float[] a, float[] b, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            float d = a[i] - b[i];
            out[i] = d * d;
        }
    }

    /** A Kalman step. Whatever of the local squared difference the two variances do not explain counts against the other. */
    public void merge(
            float[] mean,
            float[] variance,
            float[] other,
            float[] otherVariance,
            float[] difference,
            float distrust,
            float drift,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            float own = variance[i];
            float theirs = otherVariance[i];
            float mismatch = most(difference[i] - own - theirs, 0);
            float gain = own / (own + theirs + drift + mismatch * distrust);
            float x = mean[i];
            mean[i] = x + (other[i] - x) * gain;
            variance[i] = own - own * gain;
        }
    }

    /** The DCT of eight samples {@code step} apart, from each place on; frequency k goes to row k after {@code at}. */
    public void transform(float[] in, int step, float[] out, int at, int from, int to) {
        for (int i = from; i < to; i++) {
            int j = at + i - from;
            float a = in[i];
            float b = in[i + step];
            float c = in[i + 2 * step];
            float d = in[i + 3 * step];
            float e = in[i + 4 * step];
            float f = in[i + 5 * step];
            float g = in[i + 6 * step];
            float h = in[i + 7 * step];
            float outer = a + h + (d + e);
            float inner = b + g + (c + f);
            float outerBend = a + h - (d + e);
            float innerBend = b + g - (c + f);
            out[j] = (outer + inner) * C4;
            out[j + 4 * STRIDE] = (outer - inner) * C4;
            out[j + 2 * STRIDE] = outerBend * C2 + innerBend * C6;
            out[j + 6 * STRIDE] = outerBend * C6 + innerBend * -C2;
            float p = a - h;
            float q = b - g;
            float r = c - f;
            float s = d - e;
            out[j + STRIDE] = p * C1 + q * C3 + r * C5 + s * C7;
            out[j + 3 * STRIDE] = p * C3 + q * -C7 + r * -C1 + s * -C5;
            out[j + 5 * STRIDE] = p * C5 + q * -C1 + r * C7 + s * C3;
            out[j + 7 * STRIDE] = p * C7 + q * -C5 + r * C3 + s * -C1;
        }
    }

    /** The inverse of {@link #transform}, times each place's weight; sample n goes to row n, in place. */
    public void transformBack(float[] rows, int at, float[] weights, int from, int to) {
        for (int i = from; i < to; i++) {
            int j = at + i - from;
            float w = weights[i];
            float level = rows[j];
            float fourth = rows[j + 4 * STRIDE];
            float second = rows[j + 2 * STRIDE];
            float sixth = rows[j + 6 * STRIDE];
            float outer = (level + fourth) * C4;
            float inner = (level - fourth) * C4;
            float outerBend = second * C2 + sixth * C6;
            float innerBend = second * C6 + sixth * -C2;
            float first = rows[j + STRIDE];
            float third = rows[j + 3 * STRIDE];
            float fifth = rows[j + 5 * STRIDE];
            float seventh = rows[j + 7 * STRIDE];
            float p = first * C1 + third * C3 + fifth * C5 + seventh * C7;
            float q = first * C3 + third * -C7 + fifth * -C1 + seventh * -C5;
            float r = first * C5 + third * -C1 + fifth * C7 + seventh * C3;
            float s = first * C7 + third * -C5 + fifth * C3 + seventh * -C1;
            rows[j] = (outer + outerBend + p) * w;
            rows[j + 7 * STRIDE] = (outer + outerBend - p) * w;
            rows[j + STRIDE] = (inner + innerBend + q) * w;
            rows[j + 6 * STRIDE] = (inner + innerBend - q) * w;
            rows[j + 2 * STRIDE] = (inner - innerBend + r) * w;
            rows[j + 5 * STRIDE] = (inner - innerBend - r) * w;
            rows[j + 3 * STRIDE] = (outer - outerBend + s) * w;
            rows[j + 4 * STRIDE] = (outer - outerBend - s) * w;
        }
    }

    /**
     * Scales {@code count} rows of coefficients by a gain that ramps up with their square over the noise, and adds the
     * squared gains to {@code kept}.
     */
    public void threshold(
            float[] rows, int at, int count, float[] precision, float[] kept, float start, int from, int to) {
        for (int i = from; i < to; i++) {
            float slope = precision[i];
            float sum = kept[i];
            for (int k = 0; k < count * STRIDE; k += STRIDE) {
                float c = rows[at + k + i - from];
                float gain = least(most(c * c * slope + -start, 0), 1);
                rows[at + k + i - from] = c * gain;
                sum += gain * gain;
            }
            kept[i] = sum;
        }
    }

    /** The same with Wiener's gain, taking the signal's power from a first estimate. */
    public void wiener(
            float[] rows, float[] pilot, int at, int count, float[] precision, float[] kept, int from, int to) {
        for (int i = from; i < to; i++) {
            float slope = precision[i];
            float sum = kept[i];
            for (int k = 0; k < count * STRIDE; k += STRIDE) {
                float c = pilot[at + k + i - from];
                float power = c * c * slope;
                float gain = least(power * roughInverse(power + 1), 1);
                rows[at + k + i - from] *= gain;
                sum += gain * gain;
            }
            kept[i] = sum;
        }
    }

    /** Each column gets its sample from the eight blocks that cover it: row n of the block that starts n to its left. */
    public void gather(float[] rows, int at, int step, float[] out, int outAt, int from, int to) {
        for (int i = from; i < to; i++) {
            int j = at + i - from;
            out[outAt + i - from] = rows[j]
                    + rows[j + step]
                    + rows[j + 2 * step]
                    + rows[j + 3 * step]
                    + rows[j + 4 * step]
                    + rows[j + 5 * step]
                    + rows[j + 6 * step]
                    + rows[j + 7 * step];
        }
    }

    /** out = gain / in, roughly */
    public void inverse(float[] in, float[] out, float gain, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = roughInverse(in[i]) * gain;
        }
    }

    /** Adds a row, scaled, to a row of a tile. */
    public void accumulate(float[] row, int at, float gain, float[] sum, int from, int to) {
        for (int i = from; i < to; i++) {
            sum[i] += row[at + i - from] * gain;
        }
    }
}
