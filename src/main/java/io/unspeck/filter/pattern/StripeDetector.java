package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.RobustStats;

/**
 * Tests a sample of a plane for a sensor's stripes. Every column of such a sensor has an offset of its own, the same from
 * top to bottom and from frame to frame. A door frame is only a few columns; a curtain is softened by the lens; and
 * blinds repeat.
 */
final class StripeDetector {

    /** Chosen: at most so many stripes in the middle are tested, and fewer than the least tell nothing. */
    private static final int MOST_STRIPES = 384;

    private static final int LEAST_STRIPES = 40;

    /** Chosen: each quarter of the stripes' length is sampled at so many places. */
    private static final int SAMPLES_A_QUARTER = 7;

    private static final int QUARTERS = 4;

    /** Chosen: the stripes are cut into so many groups, so that a curtain in a part of the picture does not count. */
    private static final int STRETCHES = 6;

    /** Chosen: how well the signs of the steps in distant quarters must agree, in all stretches but one. Chance gives ±0.07. */
    private static final double LEAST_AGREEMENT = 0.15;

    /** Chosen: steps between independent offsets correlate by -0.5 with the next, and those seen through a lens by over 0. */
    private static final double MOST_NEXT_CORRELATION = -0.2;

    /** Chosen: steps that correlate by more than this with those some way off are a repeating structure. */
    private static final double MOST_REPETITION = 0.5;

    private static final int LONGEST_PERIOD = 64;

    /** Chosen: fainter stripes, as a standard deviation in grey levels, are not seen. */
    private static final double LEAST_SIGMA_LEVELS = 0.6;

    private StripeDetector() {}

    /**
     * What a sample of the stripes shows.
     *
     * @param sigma the standard deviation of the offsets in grey levels, or 0 if there are none
     * @param unmistakable false if they are soft or repeat, as those of a curtain or a fence do too
     */
    record Result(double sigma, boolean unmistakable) {
        static final Result NONE = new Result(0, false);
    }

    /** @param before the same stripes in an earlier frame, or these again if there is none */
    static Result test(StripeView now, StripeView before, double strength) {
        int count = Math.min(MOST_STRIPES, now.count());
        if (count < LEAST_STRIPES || now.length() < QUARTERS * SAMPLES_A_QUARTER) {
            return Result.NONE;
        }
        float[][] steps = new float[QUARTERS][];
        for (int quarter = 0; quarter < QUARTERS; quarter++) {
            steps[quarter] = typicalSteps(quarter < QUARTERS / 2 ? now : before, quarter, count);
        }
        float[] agreements = new float[STRETCHES];
        float[] first = new float[count - 1];
        float[] second = new float[count - 1];
        for (int i = 0; i < count - 1; i++) {
            float signs = (Math.signum(steps[0][i]) + Math.signum(steps[1][i]))
                    * (Math.signum(steps[2][i]) + Math.signum(steps[3][i]));
            agreements[i * STRETCHES / (count - 1)] += signs * STRETCHES / (4 * (count - 1));
            first[i] = (steps[0][i] + steps[1][i]) / 2;
            second[i] = (steps[2][i] + steps[3][i]) / 2;
        }
        if (RobustStats.quantile(agreements, STRETCHES, 0.2) * Math.sqrt(strength) < LEAST_AGREEMENT) {
            return Result.NONE;
        }
        clipEdges(first);
        clipEdges(second);
        double variance = covariance(first, second, 0);
        double sigma = Math.sqrt(Math.max(0, variance) / 2);
        if (sigma * strength < LEAST_SIGMA_LEVELS) {
            return Result.NONE;
        }
        boolean sharp = covariance(first, second, 1) <= MOST_NEXT_CORRELATION * variance;
        return new Result(sigma, sharp && !repeats(first, second, now.direction()));
    }

    /** The median step from each stripe to the next, in one quarter of their length. */
    private static float[] typicalSteps(StripeView stripes, int quarter, int count) {
        float[][] levels = new float[SAMPLES_A_QUARTER][count];
        for (int n = 0; n < SAMPLES_A_QUARTER; n++) {
            int along =
                    (2 * (quarter * SAMPLES_A_QUARTER + n) + 1) * stripes.length() / (2 * QUARTERS * SAMPLES_A_QUARTER);
            stripes.readAcross(along, (stripes.count() - count) / 2, levels[n]);
        }
        float[] steps = new float[count - 1];
        for (int i = 0; i < steps.length; i++) {
            // Leaving out the least and the greatest is nearly the median, and needs no sorting.
            float least = Float.POSITIVE_INFINITY;
            float most = Float.NEGATIVE_INFINITY;
            for (float[] across : levels) {
                float step = across[i + 1] - across[i];
                least = step < least ? step : least;
                most = step > most ? step : most;
                steps[i] += step;
            }
            steps[i] = (steps[i] - least - most) / (SAMPLES_A_QUARTER - 2);
        }
        return steps;
    }

    private static void clipEdges(float[] steps) {
        float largest = 2.5f * RobustStats.sigma(steps, steps.length);
        for (int i = 0; i < steps.length; i++) {
            steps[i] = RobustStats.clamp(steps[i], -largest, largest);
        }
    }

    /** Between the two halves of the stripes' length, so that only what runs right through them counts. */
    private static double covariance(float[] first, float[] second, int lag) {
        double sum = 0;
        for (int i = lag; i < first.length; i++) {
            sum += first[i] * second[i - lag] + second[i] * first[i - lag];
        }
        return sum / (2 * (first.length - lag));
    }

    /** Odd and even stripes of a sensor often differ, and no lens shows that period, so it is taken out first. */
    private static boolean repeats(float[] first, float[] second, StripeView.Direction direction) {
        float[] firstPairs = new float[first.length - 1];
        float[] secondPairs = new float[firstPairs.length];
        for (int i = 0; i < firstPairs.length; i++) {
            firstPairs[i] = first[i] + first[i + 1];
            secondPairs[i] = second[i] + second[i + 1];
        }
        double variance = covariance(firstPairs, secondPairs, 0);
        for (int lag = 3; lag <= Math.min(LONGEST_PERIOD, firstPairs.length / 3); lag++) {
            if (covariance(firstPairs, secondPairs, lag) > MOST_REPETITION * variance) {
                return true;
            }
        }
        // Rows with nothing but that period are the two fields of interlaced video.
        return direction == StripeView.Direction.ROWS && variance < 0.05 * covariance(first, second, 0);
    }
}
