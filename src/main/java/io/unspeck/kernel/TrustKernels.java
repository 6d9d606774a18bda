package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.least;
import static io.unspeck.kernel.FloatBits.most;
import static io.unspeck.kernel.FloatBits.roughInverse;
import static io.unspeck.kernel.FloatBits.wide;
import static io.unspeck.kernel.Tile.STRIDE;

/**
 * The kernels of the impulse classifier. A pixel's {@code trust} is the probability that it is no impulse. Its {@code
 * odds} are the prior: how likely an impulse is to have its value, over the chance that it has none. These are the
 * references; a subclass holds the vector versions.
 */
public class TrustKernels {
    /** Odds that no evidence can outweigh. */
    public static final float CERTAIN = 1e6f;

    /** Chosen: from these odds on, a pixel starts out with no trust. */
    public static final float LIKELY = 0.02f;

    /** Chosen: impulses with higher odds have the same value as others too often for that to speak for them. */
    public static final float COMMON = 0.015f;

    TrustKernels() {}

    /** Clears the odds of a pixel that two of three other pictures have too, unless impulses of its value are common. */
    public void exemptSteady(
            short[] noisy,
            short[] a,
            short[] b,
            short[] c,
            float[] odds,
            float tolerance,
            float commonOdds,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            float y = wide(noisy[i]);
            float own = odds[i];
            float first = Math.abs(wide(a[i]) - y);
            float second = Math.abs(wide(b[i]) - y);
            float change = most(least(first, second), least(most(first, second), Math.abs(wide(c[i]) - y)));
            float exempt = own < commonOdds ? 0 : own;
            odds[i] = change < tolerance ? exempt : own;
        }
    }

    /** Lowers the odds of salt and pepper that is good, or lies on a straight line of its kind. */
    public void exemptShapes(
            float[] polarity, float[] good, float[] odds, float lineLength, float otherOdds, int from, int to) {
        for (int i = from; i < to; i++) {
            float own = polarity[i];
            float across = 0;
            float down = 0;
            for (int k = 1; k < 4; k++) {
                across += polarity[i - k] + polarity[i + k];
                down += polarity[i - k * STRIDE] + polarity[i + k * STRIDE];
            }
            float before = odds[i];
            float exempt = least(before, otherOdds);
            float unlessLine = most(most(across * own, 0), down * own) < lineLength ? before : exempt;
            odds[i] = good[i] < 0.5f ? unlessLine : exempt;
        }
    }

    /** Adds up each pixel's polarity for as long as it stays salt or pepper, and clears its odds once chance is ruled out. */
    public void exemptLasting(float[] polarity, float[] runLengths, float[] odds, float enough, int from, int to) {
        for (int i = from; i < to; i++) {
            float own = polarity[i];
            float sum = (runLengths[i] + own) * own * own;
            float before = odds[i];
            runLengths[i] = Math.abs(sum) < enough + 4 ? sum : sum - own;
            odds[i] = sum * own < enough ? before : 0;
        }
    }

    /**
     * A first trust, from the pixel's ROAD and from its second-nearest neighbour, both as the rank kernels give them. A
     * pixel that equals two of its neighbours is the corner of something, and loses odds that are not common.
     */
    public void firstTrust(
            short[] road,
            short[] second,
            float[] odds,
            float[] trust,
            float roadGain,
            float roadFloor,
            float secondNearestGain,
            float secondNearestFloor,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            float closeness = roughInverse(wide(second[i]) + (Tile.BIAS + secondNearestFloor));
            float calm = roughInverse(wide(road[i]) + (Tile.BIAS + roadFloor));
            float calm2 = calm * calm;
            float likelihood = calm2 * calm2 * roadGain + closeness * closeness * closeness * secondNearestGain;
            float own = odds[i] < COMMON && second[i] == Tile.word(0) ? 0 : odds[i];
            odds[i] = own;
            trust[i] = own < LIKELY ? likelihood / (likelihood + own) : 0;
        }
    }

    /** As far as a pixel is not trusted, it becomes the mean of the trusted ones next to it. */
    public void fillNear(float[] noisy, float[] trust, float[] estimate, float centre, int from, int to) {
        for (int i = from; i < to; i++) {
            float y = noisy[i];
            float own = trust[i];
            float left = trust[i - 1];
            float right = trust[i + 1];
            float above = trust[i - STRIDE];
            float below = trust[i + STRIDE];
            float sum =
                    left * noisy[i - 1] + right * noisy[i + 1] + above * noisy[i - STRIDE] + below * noisy[i + STRIDE];
            float weights = left + right + above + below + 1e-12f;
            estimate[i] = y + (1 - own) * (sum - weights * y) / (weights + own * centre);
        }
    }

    /** A weighted mean that falls back on the guess so far where its weights are too few. */
    public void meanOrKeep(float[] sum, float[] weights, float[] guess, float fallback, int from, int to) {
        for (int i = from; i < to; i++) {
            guess[i] = (guess[i] * fallback + sum[i]) / (weights[i] + fallback);
        }
    }

    /** Mixes pixel and prediction by the trust, and moves the estimate that way. */
    public void mix(
            float[] noisy, float[] prediction, int at, float[] trust, float[] estimate, float step, int from, int to) {
        for (int i = from; i < to; i++) {
            float p = prediction[at + i - from];
            float x = estimate[i];
            estimate[i] = x + (p + trust[i] * (noisy[i] - p) - x) * step;
        }
    }

    /** The sum of five rows, of which the outer two have the weight {@code rim}. */
    public void sumRows(
            float[] rows,
            int first,
            int second,
            int third,
            int fourth,
            int fifth,
            float rim,
            float[] sums,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            sums[i] = rows[second + i] + rows[third + i] + rows[fourth + i] + (rows[first + i] + rows[fifth + i]) * rim;
        }
    }

    /**
     * The usual error around each pixel of a row, leaving the pixel out so that an impulse cannot vouch for itself.
     *
     * @param own holds a row of errors and a row of their weights from {@code at} on
     * @param sums holds the same, summed down the columns, from {@link Tile#MARGIN} on
     */
    public void usualError(
            float[] own, int at, float[] sums, float[] scale, float rim, float inertia, float floor, int from, int to) {
        for (int i = from; i < to; i++) {
            int j = Tile.MARGIN + i - from;
            int k = j + STRIDE;
            float errors = sums[j - 1] + sums[j] + sums[j + 1] + (sums[j - 2] + sums[j + 2]) * rim - own[at + i - from];
            float count = sums[k - 1]
                    + sums[k]
                    + sums[k + 1]
                    + (sums[k - 2] + sums[k + 2]) * rim
                    - own[at + STRIDE + i - from];
            scale[i] = most((scale[i] * inertia + errors) * roughInverse(count + inertia), floor);
        }
    }

    /**
     * Bayes' rule: an impulse against a prediction error with Student's t distribution of five degrees. This is Luo's
     * fuzzy flag, derived instead of thresholded. The estimate then moves as in {@link #mix}.
     */
    public void classify(
            float[] noisy,
            float[] prediction,
            int at,
            float[] scale,
            float[] odds,
            float[] trust,
            float[] estimate,
            float narrowness,
            float gain,
            float step,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            float p = prediction[at + i - from];
            float residual = noisy[i] - p;
            float s = scale[i];
            float s2 = s * s;
            float spread = residual * residual * narrowness + s2;
            float picture = s2 * s2 * s * gain;
            float t = picture / (picture + odds[i] * spread * (spread * spread));
            float x = estimate[i];
            trust[i] = t;
            estimate[i] = x + (p + t * residual - x) * step;
        }
    }
}
