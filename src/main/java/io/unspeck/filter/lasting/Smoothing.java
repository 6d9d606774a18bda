package io.unspeck.filter.lasting;

/** Smoothing of values that stand one to a row or column. */
public final class Smoothing {

    /** Chosen: three box filters come within a few per cent of a Gaussian. */
    private static final int BOX_PASSES = 3;

    private Smoothing() {}

    /**
     * Sums under a near-Gaussian window of area 1, by three box filters. Nothing lies beyond the ends, so a mean needs a
     * division by the smoothed weights.
     */
    public static float[] smoothed(float[] values, double sigma) {
        int radius = (int) Math.round(Math.sqrt(sigma * sigma + 0.25) - 0.5);
        float[] result = values.clone();
        double[] sums = new double[values.length + 1];
        for (int pass = 0; pass < BOX_PASSES && radius > 0; pass++) {
            for (int i = 0; i < result.length; i++) {
                sums[i + 1] = sums[i] + result[i];
            }
            for (int i = 0; i < result.length; i++) {
                double sum = sums[Math.min(result.length, i + radius + 1)] - sums[Math.max(0, i - radius)];
                result[i] = (float) (sum / (2 * radius + 1));
            }
        }
        return result;
    }

    /**
     * The local weighted mean.
     *
     * @param weighted each value times its weight
     * @param pullToZero the weight of a zero that joins every mean
     */
    public static float[] localMeans(float[] weighted, float[] weights, double sigma, float pullToZero) {
        float[] means = smoothed(weighted, sigma);
        float[] totals = smoothed(weights, sigma);
        for (int i = 0; i < means.length; i++) {
            means[i] /= Math.max(Float.MIN_NORMAL, totals[i] + pullToZero);
        }
        return means;
    }
}
