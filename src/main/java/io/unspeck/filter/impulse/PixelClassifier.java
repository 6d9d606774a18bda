package io.unspeck.filter.impulse;

import io.unspeck.kernel.Tile;
import io.unspeck.kernel.TrustKernels;
import io.unspeck.tile.Worker;

/**
 * Predicts every pixel of a tile, and turns the prediction's error into the probability that the pixel is no impulse,
 * by Bayes' rule with Student's t distribution. A round goes row by row, so that its working values stay in the
 * first-level cache.
 *
 * @param cutOff how many usual errors one error may count for
 * @param floor the least usual error
 * @param narrowness scales the squared error in Student's t distribution
 */
record PixelClassifier(float cutOff, float floor, float narrowness) {
    /** So many rows above and below the tile are classified too; beyond them, the earlier estimates hold. */
    static final int CLASSIFIED_MARGIN_ROWS = 2;

    /** Derived: so many rows are predicted, for the 5x5 window of errors around the classified ones. */
    static final int PREDICTED_MARGIN_ROWS = CLASSIFIED_MARGIN_ROWS + 2;

    /**
     * Derived: the factor on the squared error, and the density at 0, of Student's t with five degrees and a width of
     * 1.1 usual errors.
     */
    private static final float NARROWNESS = 0.165f;

    private static final float STUDENT_T_PDF_AT_ZERO = 0.35f;

    /** Chosen: the weights of the window's outer ring and of the usual error so far, where an inner pixel has 1. */
    private static final float OUTER_RING_WEIGHT = 0.6f;

    private static final float EARLIER_ERROR_WEIGHT = 0.6f;

    private static final int WINDOW_ROWS = 5;
    private static final int ROW = Tile.STRIDE;

    private static final class Buffers {
        /** For each row of the window: its predictions, their errors, and the errors' weights. */
        final float[] ring = new float[2 * Tile.MARGIN + 3 * WINDOW_ROWS * ROW];

        final float[] sums = new float[2 * Tile.MARGIN + 2 * ROW];
    }

    /** For the spatial estimate, whose predictions are rough. */
    static PixelClassifier lenient() {
        return new PixelClassifier(7, 0.7f, NARROWNESS);
    }

    static PixelClassifier strict(double density) {
        return new PixelClassifier(1.8f, 0.5f, NARROWNESS * (float) (1 + 0.3 * density));
    }

    private static int slot(int y) {
        return Tile.MARGIN + (y + 2 * WINDOW_ROWS) % WINDOW_ROWS * 3 * ROW;
    }

    private static int errors(int y) {
        return slot(y) + ROW - Tile.MARGIN;
    }

    /** @param step how far the estimate moves towards its new value */
    void round(Worker worker, TileEstimates tile, Predictor predictor, float step) {
        Buffers own = worker.buffers(Buffers.class, Buffers::new);
        TrustKernels kernels = worker.kernels().trust();

        for (int ahead = -PREDICTED_MARGIN_ROWS; ahead < worker.rows() + PREDICTED_MARGIN_ROWS; ahead++) {
            predictor.predict(ahead, own.ring, slot(ahead));
            worker.kernels()
                    .prediction()
                    .errors(
                            tile.noisy,
                            tile.trust,
                            tile.scale,
                            cutOff,
                            own.ring,
                            slot(ahead),
                            Tile.row(ahead),
                            Tile.row(ahead + 1));
            int y = ahead - 2;
            if (y >= -CLASSIFIED_MARGIN_ROWS) {
                kernels.sumRows(
                        own.ring,
                        errors(y - 2),
                        errors(y - 1),
                        errors(y),
                        errors(y + 1),
                        errors(y + 2),
                        OUTER_RING_WEIGHT,
                        own.sums,
                        Tile.MARGIN,
                        Tile.MARGIN + 2 * ROW);
                kernels.usualError(
                        own.ring,
                        slot(y) + ROW,
                        own.sums,
                        tile.scale,
                        OUTER_RING_WEIGHT,
                        EARLIER_ERROR_WEIGHT,
                        floor,
                        Tile.row(y),
                        Tile.row(y + 1));
                kernels.classify(
                        tile.noisy,
                        own.ring,
                        slot(y),
                        tile.scale,
                        tile.odds,
                        tile.trust,
                        tile.estimate,
                        narrowness,
                        STUDENT_T_PDF_AT_ZERO,
                        step,
                        Tile.row(y),
                        Tile.row(y + 1));
            }
        }
    }

    /** A cheaper round that takes the usual errors as they are. */
    void roundWithKnownScale(Worker worker, TileEstimates tile, Predictor predictor, float step) {
        float[] row = worker.buffers(Buffers.class, Buffers::new).ring;
        for (int y = -CLASSIFIED_MARGIN_ROWS; y < worker.rows() + CLASSIFIED_MARGIN_ROWS; y++) {
            predictor.predict(y, row, Tile.MARGIN);
            worker.kernels()
                    .trust()
                    .classify(
                            tile.noisy,
                            row,
                            Tile.MARGIN,
                            tile.scale,
                            tile.odds,
                            tile.trust,
                            tile.estimate,
                            narrowness,
                            STUDENT_T_PDF_AT_ZERO,
                            step,
                            Tile.row(y),
                            Tile.row(y + 1));
        }
    }

    /** The cheapest round, in which the trust stays, and only the estimate moves. */
    static void interpolate(Worker worker, TileEstimates tile, Predictor predictor, float step) {
        float[] row = worker.buffers(Buffers.class, Buffers::new).ring;
        for (int y = -PREDICTED_MARGIN_ROWS; y < worker.rows() + PREDICTED_MARGIN_ROWS; y++) {
            predictor.predict(y, row, Tile.MARGIN);
            worker.kernels()
                    .trust()
                    .mix(tile.noisy, row, Tile.MARGIN, tile.trust, tile.estimate, step, Tile.row(y), Tile.row(y + 1));
        }
    }
}
