package io.unspeck.filter.papers;

/** Garnett's estimate σQGN of the Gaussian part of the noise: Immerkær's, with each pixel weighted by wI. */
final class QuasiGaussian {
    private static final int S = PixelSample.STRIDE;
    private static final int[] RING = {-S - 1, -S, -S + 1, -1, 1, S - 1, S, S + 1};

    private QuasiGaussian() {}

    /** In grey levels. */
    static double sigma(PixelSample sample, double sigmaI) {
        char[] u = sample.values;
        double grey = 1 << (sample.depth() - 8);
        int[] r = new int[RING.length];
        double sum = 0;
        double weights = 1e-30;
        for (int run = 0; run < sample.runs(); run++) {
            for (int i = PixelSample.start(run), end = i + sample.runLength(); i < end; i++) {
                for (int k = 0; k < r.length; k++) {
                    r[k] = Math.abs(u[i] - u[i + RING[k]]);
                }
                FlatAreas.sortEight(r);
                double road = (r[0] + r[1] + r[2] + r[3]) / grey;
                double wI = Math.exp(-road * road / (2 * sigmaI * sigmaI));
                int corners = u[i - S - 1] + u[i - S + 1] + u[i + S - 1] + u[i + S + 1];
                int sides = u[i - S] + u[i - 1] + u[i + 1] + u[i + S];
                sum += Math.abs(corners - 2 * sides + 4 * u[i]) * wI;
                weights += wI;
            }
        }
        return Math.sqrt(Math.PI / 2) * sum / (6 * weights * grey);
    }
}
