package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.Smoothing;
import io.unspeck.filter.lasting.TridiagonalFit;
import java.util.Arrays;

/**
 * Learns the offset of each column, or each row, of a sensor. The step from one to the next is averaged over the flat
 * places of many frames, and the steps are summed up by a Wiener filter that breaks the chain at the scene's own edges.
 */
final class StripeOffsets {

    /** Chosen: at how many places a stripe is read in each frame, and for the first guess. */
    private static final int MOST_SAMPLES_A_STRIPE = 288;

    private static final int FIRST_GUESS_SAMPLES = 63;

    /** Chosen: what was learnt fades by this factor with each frame that is learnt from. */
    private static final float MEMORY = 0.9f;

    /** Chosen: detail below this, in squared grey levels, makes a place no flatter. */
    private static final float LEAST_DETAIL = 16;

    /** Chosen: a step of this many standard deviations of all steps is an edge in the scene, such as a dark border. */
    private static final float EDGE_SIGMAS = 4;

    /** Chosen: the least error of a step, as a share of the offsets' size. It keeps slopes of the scene out of them. */
    private static final double LEAST_ERROR_SHARE = 0.07;

    /** Chosen: what changes more slowly than over about so many stripes is more the scene's shading than the sensor's. */
    private static final double SHADING_SIGMA_STRIPES = 12;

    /** For the first and the second half of the stripes' length: the weighted sums of the steps, and the weights. */
    private final float[][] sums;

    private final float[][] weights;
    private final float[] steps;
    private float[] offsets;
    private int framesLearnt;

    /** @param count of the plane's columns or rows, borders included */
    StripeOffsets(int count) {
        sums = new float[2][count];
        weights = new float[2][count];
        steps = new float[count];
        offsets = new float[count];
    }

    /** In grey levels, for each column or row of the plane. */
    float[] offsets() {
        return offsets;
    }

    /** The correlation of the steps with those of another frame, so many stripes further on. A few edges do not decide it. */
    double correlation(StripeOffsets other, int shift) {
        float largest = EDGE_SIGMAS / 2 * RobustStats.sigma(steps, steps.length);
        double products = 0;
        double squares = Double.MIN_NORMAL;
        for (int i = Math.max(0, -shift); i < steps.length - Math.max(0, shift); i++) {
            float own = RobustStats.clamp(steps[i], -largest, largest);
            float theirs = RobustStats.clamp(other.steps[i + shift], -largest, largest);
            products += own * theirs;
            squares += (own * own + theirs * theirs) / 2;
        }
        return products / squares;
    }

    void learn(StripeView stripes) {
        if (framesLearnt == 0) {
            guessSteps(stripes);
        }
        for (int round = framesLearnt == 0 ? 3 : 1; round > 0; round--) {
            addFrame(stripes, framesLearnt == 0 ? 0 : MEMORY);
        }
        framesLearnt++;
        offsets = summedSteps(stripes.first(), stripes.count());
    }

    private void guessSteps(StripeView stripes) {
        float[][] votes = new float[stripes.count() - 1][FIRST_GUESS_SAMPLES];
        float[] levels = new float[stripes.count()];
        for (int n = 0; n < FIRST_GUESS_SAMPLES; n++) {
            stripes.readAcross(n * stripes.length() / FIRST_GUESS_SAMPLES, 0, levels);
            for (int i = 0; i < votes.length; i++) {
                votes[i][n] = levels[i + 1] - levels[i];
            }
        }
        for (int i = 0; i < votes.length; i++) {
            steps[stripes.first() + i] = RobustStats.median(votes[i]);
        }
    }

    private void addFrame(StripeView stripes, float memory) {
        for (int half = 0; half < 2; half++) {
            for (int i = 0; i < steps.length; i++) {
                sums[half][i] *= memory;
                weights[half][i] *= memory;
            }
        }
        int first = stripes.first();
        int spacing = (stripes.length() + MOST_SAMPLES_A_STRIPE - 1) / MOST_SAMPLES_A_STRIPE;
        float[] levels = new float[stripes.count()];
        float[] errors = new float[stripes.count() - 1];
        float[] squares = new float[errors.length];
        float[] detail = new float[errors.length];
        for (int along = framesLearnt % spacing; along < stripes.length(); along += spacing) {
            stripes.readAcross(along, 0, levels);
            for (int i = 0; i < errors.length; i++) {
                errors[i] = levels[i + 1] - levels[i] - steps[first + i];
                squares[i] = errors[i] * errors[i];
            }
            int half = 2 * along / stripes.length();
            for (int i = 0; i < errors.length; i++) {
                // Detail is what the steps known so far leave, here and on both sides, with some of the line before.
                float around = squares[Math.max(0, i - 2)]
                        + squares[Math.max(0, i - 1)]
                        + squares[i]
                        + squares[Math.min(errors.length - 1, i + 1)]
                        + squares[Math.min(errors.length - 1, i + 2)];
                detail[i] = (detail[i] + around / 5) / 2;
                float flatness = LEAST_DETAIL / (LEAST_DETAIL + detail[i]);
                sums[half][first + i] += flatness * flatness * (errors[i] + steps[first + i]);
                weights[half][first + i] += flatness * flatness;
            }
        }
        for (int i = first; i < first + errors.length; i++) {
            steps[i] = (sums[0][i] + sums[1][i]) / Math.max(Float.MIN_NORMAL, weights[0][i] + weights[1][i]);
        }
    }

    private float[] summedSteps(int first, int count) {
        float[] inside = new float[count - 1];
        float[] disagreements = new float[count - 1];
        for (int i = 0, at = first; i < inside.length; i++, at++) {
            inside[i] = steps[at];
            float firstWeight = Math.max(Float.MIN_NORMAL, weights[0][at]);
            float secondWeight = Math.max(Float.MIN_NORMAL, weights[1][at]);
            float difference = sums[0][at] / firstWeight - sums[1][at] / secondWeight;
            float firstShare = firstWeight / (firstWeight + secondWeight);
            // What the two halves disagree by is the scene, and gives the variance of their weighted mean.
            disagreements[i] = difference * difference * firstShare * (1 - firstShare);
        }
        float stepSigma = Math.max(0.01f, RobustStats.sigma(inside, inside.length));
        double variance = stepSigma * stepSigma / 2;
        float[] errors = Smoothing.smoothed(disagreements, 1.4);
        TridiagonalFit fit = new TridiagonalFit(offsets.length);
        for (int i = 0; i < inside.length; i++) {
            if (Math.abs(inside[i]) < EDGE_SIGMAS * stepSigma) {
                fit.add(
                        first + i,
                        -1,
                        1,
                        inside[i],
                        1 / (errors[i] + LEAST_ERROR_SHARE * LEAST_ERROR_SHARE * variance));
            }
        }
        float[] summed = fit.solve(1 / variance);
        float[] ones = new float[summed.length];
        Arrays.fill(ones, first, first + count, 1);
        float[] shading = Smoothing.localMeans(summed, ones, SHADING_SIGMA_STRIPES, 0);
        for (int i = first; i < first + count; i++) {
            summed[i] -= shading[i];
        }
        return summed;
    }
}
