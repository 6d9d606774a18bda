package io.unspeck.kernel;

/**
 * T. Veerakumar, S. Esakkirajan and I. Vennila, the modified switching bilateral filter. Its weights depend on the
 * neighbour alone, so the filter is a ratio of two blurs; these kernels are the steps around them. Samples are in grey
 * levels. These are the references; a subclass holds the vector versions.
 */
public class SwitchingKernels {
    /**
     * The values that impulses take; NaN where there are none.
     *
     * @param blackBelow a pepper value is real black where the local mean of {@link #polarity} is below this
     * @param whiteAbove a salt value is real white where it is above this
     */
    public record Levels(float pepper, float salt, float blackBelow, float whiteAbove) {}

    SwitchingKernels() {}

    /** -1 for pepper, 1 for salt, 0 for all else. */
    public void polarity(float[] f, float[] out, Levels levels, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = f[i] == levels.pepper ? -1 : f[i] == levels.salt ? 1 : 0;
        }
    }

    /** 0 for an impulse, 1 for a good pixel. */
    public void classify(float[] f, float[] meanPolarity, float[] good, Levels levels, int from, int to) {
        for (int i = from; i < to; i++) {
            boolean pepper = f[i] == levels.pepper && meanPolarity[i] > levels.blackBelow;
            boolean salt = f[i] == levels.salt && meanPolarity[i] < levels.whiteAbove;
            good[i] = pepper || salt ? 0 : 1;
        }
    }

    /** W_SR = exp(-(M - f)² / 2σR²) for the good pixels, with M the global trimmed mean. */
    public void weigh(float[] f, float[] good, float[] weight, float trimmedMean, double sigmaR, int from, int to) {
        for (int i = from; i < to; i++) {
            double distance = trimmedMean - f[i];
            weight[i] =
                    good[i] * (float) Math.max(LEAST_WEIGHT, Math.exp(-distance * distance / (2 * sigmaR * sigmaR)));
        }
    }

    /** Keeps a good pixel's weight above 0 through the blurs, however narrow σR is. */
    static final float LEAST_WEIGHT = 1e-9f;

    /** Gives each pixel that is not done the ratio, if its window had any weight. Returns whether any is left. */
    public boolean fill(float[] sum, float[] weights, float[] done, float[] out, int from, int to) {
        boolean left = false;
        for (int i = from; i < to; i++) {
            if (done[i] == 0 && weights[i] > 0) {
                out[i] = sum[i] / weights[i];
                done[i] = 1;
            }
            left |= done[i] == 0;
        }
        return left;
    }
}
