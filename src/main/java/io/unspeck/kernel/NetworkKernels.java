package io.unspeck.kernel;

import static io.unspeck.kernel.Exponential.EXP_1;
import static io.unspeck.kernel.Exponential.EXP_2;
import static io.unspeck.kernel.Exponential.EXP_3;
import static io.unspeck.kernel.Exponential.LOG2_E;
import static io.unspeck.kernel.Exponential.MANTISSA_BITS;

/**
 * The convolutions of a small network. Down the columns they use Winograd's F(4, 3), which makes four rows from six
 * with half the multiplications, and needs no shuffles there. These are the references; a subclass holds the vector
 * versions, which round each count up to a multiple of {@link #RUN}.
 */
public class NetworkKernels {
    /** How many output channels {@link #mix} makes at once, and how many taps of each input it takes. */
    public static final int OUTPUTS = 4;

    public static final int TAPS = 3;

    /** Two of the widest vectors. */
    public static final int RUN = 32;

    /** These bring the features to a size of about 1. */
    static final float MID_GREY = 128;

    static final float PER_LEVEL = 1 / 48f;
    static final float PER_DIFFERENCE = 1 / 24f;

    /** The network's five outputs for a pixel; see {@link #decide}. */
    public static final int ODDS = 0;

    public static final int FIRST = 1;
    public static final int SECOND = 2;
    public static final int COLUMN = 3;
    public static final int CORRECTION = 4;
    public static final float LEVELS_A_CORRECTION = 16;

    /** Log odds are cut off here, which keeps their exponentials ordinary numbers. */
    static final float MOST_LOG_ODDS = 30;

    /** Chosen so that {@link #compandDifference} is nearly linear up to 12 grey levels. */
    static final float COMPANDING_BASE = 36;

    static final float COMPANDING_SLOPE = 3;

    NetworkKernels() {}

    /** Winograd's input transform, of six rows that lie {@code step} apart. */
    public void spread(float[] in, int at, int step, float[] out, int to, int outStep, int count) {
        for (int x = 0; x < count; x++) {
            float a = in[at + x];
            float b = in[at + x + step];
            float c = in[at + x + 2 * step];
            float d = in[at + x + 3 * step];
            float e = in[at + x + 4 * step];
            float f = in[at + x + 5 * step];
            out[to + x] = 4 * (a - c) + (e - c);
            out[to + x + outStep] = e - 4 * c + (d - 4 * b);
            out[to + x + 2 * outStep] = e - 4 * c - (d - 4 * b);
            out[to + x + 3 * outStep] = e - c + 2 * (d - b);
            out[to + x + 4 * outStep] = e - c - 2 * (d - b);
            out[to + x + 5 * outStep] = f - d - 4 * (d - b);
        }
    }

    /** Winograd's output transform, from six rows to four; {@code rectify} turns what is negative into 0. */
    public void join(float[] in, int at, int step, float[] out, int to, int outStep, int count, boolean rectify) {
        float least = rectify ? 0 : Float.NEGATIVE_INFINITY;
        for (int x = 0; x < count; x++) {
            float nearSum = in[at + x + step] + in[at + x + 2 * step];
            float nearGap = in[at + x + step] - in[at + x + 2 * step];
            float farSum = in[at + x + 3 * step] + in[at + x + 4 * step];
            float farGap = in[at + x + 3 * step] - in[at + x + 4 * step];
            out[to + x] = Math.max(least, in[at + x] + nearSum + farSum);
            out[to + x + outStep] = Math.max(least, nearGap + 2 * farGap);
            out[to + x + 2 * outStep] = Math.max(least, nearSum + 4 * farSum);
            out[to + x + 3 * outStep] = Math.max(least, nearGap + 8 * farGap + in[at + x + 5 * step]);
        }
    }

    /** The transpose of {@link #join}, from four rows to six, for training. */
    public void unjoin(float[] in, int at, int step, float[] out, int to, int outStep, int count) {
        for (int x = 0; x < count; x++) {
            float a = in[at + x];
            float b = in[at + x + step];
            float c = in[at + x + 2 * step];
            float d = in[at + x + 3 * step];
            out[to + x] = a;
            out[to + x + outStep] = a + c + (b + d);
            out[to + x + 2 * outStep] = a + c - (b + d);
            out[to + x + 3 * outStep] = a + 4 * c + 2 * (b + 4 * d);
            out[to + x + 4 * outStep] = a + 4 * c - 2 * (b + 4 * d);
            out[to + x + 5 * outStep] = d;
        }
    }

    /**
     * Four weighted sums of the input's rows.
     *
     * @param weights four biases, then four weights for each of the three taps of each input
     */
    public void mix(
            float[] in, int at, int step, int tapStep, float[] weights, float[] out, int to, int outStep, int count) {
        int inputs = weights.length / (OUTPUTS * TAPS);
        for (int o = 0; o < OUTPUTS; o++) {
            for (int x = 0; x < count; x++) {
                float sum = weights[o];
                for (int k = 0; k < inputs * TAPS; k++) {
                    sum += in[at + x + k / TAPS * step + k % TAPS * tapStep] * weights[OUTPUTS * (k + 1) + o];
                }
                out[to + o * outStep + x] = sum;
            }
        }
    }

    /** For training: adds the products of three taps with four rows of errors to twelve sums, ordered as weights are. */
    public void correlate(
            float[] in, int at, int tapStep, float[] errors, int from, int step, int count, float[] sums, int to) {
        for (int k = 0; k < TAPS * OUTPUTS; k++) {
            for (int x = 0; x < count; x++) {
                sums[to + k] += in[at + x + k / OUTPUTS * tapStep] * errors[from + x + k % OUTPUTS * step];
            }
        }
    }

    /** For training: clears the errors of what was rectified, and returns the sum of the others. */
    public float passErrors(float[] outputs, float[] errors, int from, int to) {
        float sum = 0;
        for (int i = from; i < to; i++) {
            errors[i] = outputs[i] == 0 ? 0 : errors[i];
            sum += errors[i];
        }
        return sum;
    }

    /**
     * Space-to-depth: moves the four pixels of each 2x2 square to four channels that lie {@code step} apart.
     *
     * @param width of a channel, a power of two from 16 on
     * @param count how many values a channel gets
     */
    public void fold(float[] in, int at, int rowStep, int width, float[] out, int to, int step, int count) {
        for (int i = 0; i < count; i++) {
            for (int phase = 0; phase < 4; phase++) {
                out[to + phase * step + i] = in[at + (i / width * 2 + phase / 2) * rowStep + i % width * 2 + phase % 2];
            }
        }
    }

    /** The inverse of {@link #fold}, for rows with no gap between them, added to what {@code base} has in the same place. */
    public void unfold(float[] in, int at, int step, int width, float[] base, float[] out, int to, int count) {
        for (int i = 0; i < count; i++) {
            for (int phase = 0; phase < 4; phase++) {
                int j = to + (i / width * 2 + phase / 2) * 2 * width + i % width * 2 + phase % 2;
                out[j] = base[j] + in[at + phase * step + i];
            }
        }
    }

    /**
     * Turns the levels of a picture and two others, which lie {@code step} apart, into the network's four features: the
     * level, both differences, and the part that those agree on.
     */
    public void compare(float[] values, int at, int step, int count) {
        for (int i = at; i < at + count; i++) {
            float a = (values[i + step] - values[i]) * PER_DIFFERENCE;
            float b = (values[i + 2 * step] - values[i]) * PER_DIFFERENCE;
            values[i] = (values[i] - MID_GREY) * PER_LEVEL;
            values[i + step] = a;
            values[i + 2 * step] = b;
            values[i + 3 * step] = Math.max(Math.min(a, b), Math.min(Math.max(a, b), 0));
        }
    }

    /**
     * Reads the network's outputs for some pixels: the log odds of a defect, a softmax over the pixel and three
     * replacements for it, and a correction. The first three outputs become the probability, the change that repairs the
     * pixel, and the product of the two; the fourth is used up.
     *
     * @param features as {@link #compare} leaves them, in the same places as the outputs
     * @param step from one output or feature to the next
     * @param above how far the level of the pixel above lies from the pixel's own
     */
    public void decide(
            float[] outputs, float[] features, int step, int above, int below, float addedLogOdds, int from, int to) {
        for (int i = from; i < to; i++) {
            float first = exp(outputs[i + FIRST * step]);
            float second = exp(outputs[i + SECOND * step]);
            float column = exp(outputs[i + COLUMN * step]);
            float towardsColumn = ((features[i + above] + features[i + below]) / 2 - features[i]) / PER_LEVEL;
            float blend = (first * features[i + step] + second * features[i + 2 * step]) / PER_DIFFERENCE
                    + column * towardsColumn;
            float change = blend / (1 + first + second + column) + LEVELS_A_CORRECTION * outputs[i + CORRECTION * step];
            outputs[i] = 1 / (1 + exp(-outputs[i] - addedLogOdds));
            outputs[i + step] = change;
            outputs[i + 2 * step] = outputs[i] * change;
            outputs[i + COLUMN * step] = column;
        }
    }

    /** Good to four digits, several times as fast as the library's, and the same on every machine. */
    public static float exp(float x) {
        float t = (x < -MOST_LOG_ODDS ? -MOST_LOG_ODDS : x > MOST_LOG_ODDS ? MOST_LOG_ODDS : x) * LOG2_E;
        int whole = (int) (t + 64.5f) - 64;
        float f = t - whole;
        float power = 1 + f * (EXP_1 + f * (EXP_2 + f * EXP_3));
        return power * Float.intBitsToFloat((whole + 127) << MANTISSA_BITS);
    }

    /** The first place from {@code from} on where either of two channels is above a positive value, or else {@code to}. */
    public int nextAbove(float[] values, int step, float least, int from, int to) {
        for (int i = from; i < to; i++) {
            if (values[i] > least || values[i + step] > least) {
                return i;
            }
        }
        return to;
    }

    /** The mean of four channels that lie {@code step} apart. */
    public void meanOfFour(float[] values, int at, int step, int to, int count) {
        for (int i = at; i < at + count; i++) {
            values[to + i - at] = (values[i] + values[i + step] + (values[i + 2 * step] + values[i + 3 * step])) / 4;
        }
    }

    /** The mean of the 3x3 values around each, in rows that lie {@code width} apart. */
    public void meanOfNine(float[] values, int at, int width, int to, int count) {
        for (int i = 0; i < count; i++) {
            float sum = 0;
            for (int k = 0; k < 9; k++) {
                sum += values[at + i + (k / 3 - 1) * width + k % 3 - 1];
            }
            values[to + i] = sum / 9;
        }
    }

    /** Brings grey levels to a mean of about 0 and a size of about 1. */
    public void normalise(float[] levels, int at, float[] out, int to, int count) {
        for (int i = 0; i < count; i++) {
            out[to + i] = (levels[at + i] - MID_GREY) * PER_LEVEL;
        }
    }

    /**
     * Subtracts other levels from the values, and compands the difference: a small one is divided by six, and a large
     * one grows only as its square root, so that an edge does not drown a codec's faint errors.
     */
    public void compandDifference(float[] values, int at, float[] levels, int from, int count) {
        for (int i = 0; i < count; i++) {
            float difference = values[at + i] - levels[from + i];
            values[at + i] = difference / (float) Math.sqrt(COMPANDING_BASE + COMPANDING_SLOPE * Math.abs(difference));
        }
    }

    /** Adds to some values the product of others in the same array with a row of factors. */
    public void addProduct(float[] values, int to, int at, float[] factors, int from, int count) {
        for (int i = 0; i < count; i++) {
            values[to + i] += values[at + i] * factors[from + i];
        }
    }

    /** The sum of the squares of four channels that lie {@code step} apart. */
    public void sumOfFourSquares(float[] values, int at, int step, float[] out, int to, int count) {
        for (int i = 0; i < count; i++) {
            out[to + i] = 0;
            for (int c = 0; c < 4; c++) {
                out[to + i] += values[at + c * step + i] * values[at + c * step + i];
            }
        }
    }

    /**
     * Replaces each mismatch with a weight that is {@code most} for none and half of that at {@code halfway}, plus
     * {@code offset}. It goes by the smaller of two mismatches, which may be the same. Returns the sum of the results.
     */
    public float weighMatches(float[] values, int at, int otherAt, float halfway, float most, float offset, int count) {
        float sum = 0;
        for (int i = 0; i < count; i++) {
            float ratio = Math.min(values[at + i], values[otherAt + i]) / halfway;
            values[at + i] = most / (1 + ratio * ratio * ratio * ratio) + offset;
            sum += values[at + i];
        }
        return sum;
    }

    public void addMultiple(float[] sums, int to, float[] values, int from, float factor, int count) {
        for (int i = 0; i < count; i++) {
            sums[to + i] += factor * values[from + i];
        }
    }
}
