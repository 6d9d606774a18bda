package io.unspeck.filter.impulse;

import io.unspeck.kernel.FitKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.Arrays;
import java.util.List;

/**
 * Finds, for each place in a tile, the weights with which some features best predict the trusted pixels around it, by
 * weighted least squares with a ridge prior. Weights change from column to column and from band to band. Where an
 * aligned picture does not match, at an occlusion or a cut, its weight falls to nothing by itself.
 */
final class LocalLeastSquares {
    /** Chosen: so many rows share their weights. */
    static final int BAND_ROWS = 8;

    /** Three rows of zeros, for a term or weights that are not used. */
    static final float[] ZEROS = new float[Tile.LEAD + 3 * Tile.STRIDE];

    /** The distance between two features in a band's array; the extra cache line keeps them in different sets. */
    static final int FEATURE_STEP = BAND_ROWS * Tile.STRIDE + 16;

    /** Chosen: the bands above and below count with this weight in a band's fit. */
    private static final float NEXT_BAND_WEIGHT = 0.7f;

    private static final int MOST_FEATURES = 12;
    private static final int ROW = Tile.STRIDE;
    private static final int LEAD = Tile.MARGIN;
    private static final int SYSTEM_SIZE = 2 * LEAD + (MOST_FEATURES * (MOST_FEATURES + 3) / 2 + 2) * ROW;

    private final float[][] values = new float[2][LEAD + (MOST_FEATURES + 3) * FEATURE_STEP];
    private final float[][] bands = new float[3][SYSTEM_SIZE];
    private final float[] system = new float[SYSTEM_SIZE];
    private final float[] scratch = new float[SYSTEM_SIZE];
    private final float[] weights = new float[LEAD + (Tile.HEIGHT / BAND_ROWS + 1) * MOST_FEATURES * ROW];
    private int features;

    /**
     * @param usual the weight that a feature gets where the pixels say nothing
     * @param strength how many pixels' worth of evidence that has
     */
    record Prior(float usual, float strength) {}

    /** Gives the features of a row of the tile, and takes their weights. The row's first feature is at {@code at}. */
    interface Rows {
        /** @param sampled whether the row counts in the fit; then its target and importance follow the features */
        void describe(int y, boolean sampled, float[] values, int at);

        void solved(int y, float[] values, int at);
    }

    /** Covers the rows that a {@link PixelClassifier} predicts. Only every {@code rowStep}-th row counts. */
    void fit(Worker worker, List<Prior> priors, Rows rows, int rowStep) {
        FitKernels kernels = worker.kernels().fit();
        features = priors.size();
        int count = (worker.rows() + 2 * PixelClassifier.PREDICTED_MARGIN_ROWS) / BAND_ROWS;
        int end = diagonal(features);

        sum(kernels, rows, 0, rowStep);
        for (int band = 0; band < count; band++) {
            if (band + 1 < count) {
                sum(kernels, rows, band + 1, rowStep);
            }
            kernels.poolBands(
                    bands[Math.max(0, band - 1) % 3],
                    bands[band % 3],
                    bands[Math.min(count - 1, band + 1) % 3],
                    system,
                    NEXT_BAND_WEIGHT,
                    LEAD,
                    end);
            Arrays.fill(system, end, end + LEAD, 0);
            kernels.poolNear(system, scratch, LEAD, end);
            Arrays.fill(scratch, end, end + LEAD, 0);
            kernels.poolFar(scratch, system, LEAD, end);
            solve(kernels, priors, band, rowStep);
            for (int row = 0; row < BAND_ROWS; row++) {
                rows.solved(
                        band * BAND_ROWS + row - PixelClassifier.PREDICTED_MARGIN_ROWS,
                        values[band % 2],
                        LEAD + row * ROW);
            }
        }
    }

    /** The upper triangle of the normal equations is packed equation by equation, each followed by its right side. */
    private int diagonal(int equation) {
        return LEAD + (equation * (features + 1) - equation * (equation - 1) / 2) * ROW;
    }

    private void sum(FitKernels kernels, Rows rows, int band, int rowStep) {
        float[] own = values[band % 2];
        for (int row = 0; row < BAND_ROWS; row++) {
            rows.describe(
                    band * BAND_ROWS + row - PixelClassifier.PREDICTED_MARGIN_ROWS,
                    row % rowStep == 0,
                    own,
                    LEAD + row * ROW);
        }
        for (int a = 0; a < features; a++) {
            for (int b = a; b <= features; b += 3) {
                kernels.sumProducts(
                        own,
                        (features + 1) * FEATURE_STEP,
                        a * FEATURE_STEP,
                        b * FEATURE_STEP,
                        FEATURE_STEP,
                        BAND_ROWS / rowStep,
                        rowStep * ROW,
                        bands[band % 3],
                        diagonal(a) + (b - a) * ROW,
                        LEAD,
                        LEAD + ROW);
            }
        }
    }

    /** Gaussian elimination; the prior keeps every pivot positive. */
    private void solve(FitKernels kernels, List<Prior> priors, int band, int rowStep) {
        for (int a = 0; a < features; a++) {
            kernels.addPrior(
                    system,
                    diagonal(a),
                    diagonal(a + 1) - ROW,
                    priors.get(a).strength / rowStep,
                    priors.get(a).usual,
                    0,
                    ROW);
        }
        for (int a = 0; a < features; a++) {
            kernels.invert(system, diagonal(a), 0, ROW);
            for (int b = a + 1; b < features; b++) {
                int shared = diagonal(a) + (b - a) * ROW;
                kernels.eliminate(system, diagonal(b), shared, features + 1 - b, shared, diagonal(a), 0, ROW);
            }
        }
        for (int a = features - 1; a >= 0; a--) {
            kernels.substitute(
                    system, diagonal(a), features - 1 - a, weights, LEAD + (band * features + a) * ROW, 0, ROW);
        }
    }

    float[] weights() {
        return weights;
    }

    /** Where a feature's weights for a row of the tile start. */
    int at(int feature, int y) {
        return LEAD + ((y + PixelClassifier.PREDICTED_MARGIN_ROWS) / BAND_ROWS * features + feature) * ROW;
    }
}
