package io.unspeck.kernel;

/**
 * R. Garnett, T. Huegerich, C. Chui and W. He, "A universal noise removal algorithm with an impulse detector", 2005.
 * Samples are in grey levels. These are the references; a subclass holds the vector versions.
 */
public class BilateralKernels {
    /** All weights can underflow together. The centre always has at least this one, and then keeps its value. */
    static final float LEAST_WEIGHT = 1e-24f;

    public record Sigmas(double radiometric, double impulsive, double joint) {}

    public static final class Scratch {
        final float[] calm = Tile.floats();
        final float[] weights = Tile.floats();
    }

    BilateralKernels() {}

    /** w = wS wR */
    public void bilateral(float[] u, float[] out, BilateralWindow window, double sigmaR, int from, int to) {
        for (int x = from; x < to; x++) {
            double sum = 0;
            double weights = 0;
            for (int k = 0; k < window.offsets.length; k++) {
                int y = x + window.offsets[k];
                double w = Math.exp(-window.spatial[k] - exponent(u[x] - u[y], sigmaR));
                sum += w * u[y];
                weights += w;
            }
            out[x] = (float) (sum / weights);
        }
    }

    /** w = wS wR^(1 - J) wI^J, as one exponential of the sum of the three exponents. */
    public void trilateral(
            float[] u,
            float[] road,
            float[] out,
            BilateralWindow window,
            Sigmas sigmas,
            Scratch scratch,
            int from,
            int to) {
        for (int x = from; x < to; x++) {
            double sum = LEAST_WEIGHT * u[x];
            double weights = LEAST_WEIGHT;
            for (int k = 0; k < window.offsets.length; k++) {
                int y = x + window.offsets[k];
                double j = 1 - Math.exp(-exponent((road[x] + road[y]) / 2, sigmas.joint));
                double radiometric = exponent(u[x] - u[y], sigmas.radiometric);
                double impulsive = exponent(road[y], sigmas.impulsive);
                double w = Math.exp(-window.spatial[k] - (1 - j) * radiometric - j * impulsive);
                sum += w * u[y];
                weights += w;
            }
            out[x] = (float) (sum / weights);
        }
    }

    private static double exponent(double value, double sigma) {
        return value * value / (2 * sigma * sigma);
    }
}
