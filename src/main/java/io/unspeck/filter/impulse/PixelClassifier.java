package io.unspeck.filter.impulse;

import io.unspeck.kernel.Tile;
import io.unspeck.kernel.TrustKernels;
import io.unspeck.tile.Worker;

/**
 * One round of predicting every pixel of a tile and weighing it against its prediction. It goes row by row, so that
 * what it works out on the way stays in the first-level cache.
 *
 * @param cutOff how many usual errors one error may count for
 * @param floor the least usual error
 * @param narrowness scales the squared error in Student's t distribution
 */
record PixelClassifier(float cutOff, float floor, float narrowness) {
    /** The rows above and below the tile whose beliefs change; beyond them, the earlier ones hold. */
    static final int JUDGED = 2;

    /** The rows that are predicted, for the 5x5 window of errors around the judged ones. */
    static final int PREDICTED = JUDGED + 2;

    /** Those of Student's t with five degrees and a width of 1.1 usual errors. */
    private static final float NARROWNESS = 0.165f;

    private static final float PEAK = 0.35f;

    /** The weight of the window's outer ring, and that of the usual error so far; a pixel's is 1. */
    private static final float RIM = 0.6f;

    private static final float INERTIA = 0.6f;

    private static final int WINDOW = 5;
    private static final int ROW = Tile.STRIDE;

    private static final class Buffers {
        /** For each row of the window: its predictions, their errors, and the errors' weights. */
        final float[] ring = new float[2 * Tile.MARGIN + 3 * WINDOW * ROW];

        final float[] sums = new float[2 * Tile.MARGIN + 2 * ROW];
    }

    /** For a first guess, whose predictions are rough. */
    static PixelClassifier lenient() {
        return new PixelClassifier(7, 0.7f, NARROWNESS);
    }

    static PixelClassifier strict(double density) {
        return new PixelClassifier(1.8f, 0.5f, NARROWNESS * (float) (1 + 0.3 * density));
    }

    private static int slot(int y) {
        return Tile.MARGIN + (y + 2 * WINDOW) % WINDOW * 3 * ROW;
    }

    private static int errors(int y) {
        return slot(y) + ROW - Tile.MARGIN;
    }

    /** @param step how far the estimate moves towards the verdict */
    void round(Worker worker, TileEstimates b, Predictor predictor, float step) {
        Buffers own = worker.buffers(Buffers.class, Buffers::new);
        TrustKernels kernels = worker.kernels().trust();

        for (int ahead = -PREDICTED; ahead < worker.rows() + PREDICTED; ahead++) {
            predictor.predict(ahead, own.ring, slot(ahead));
            worker.kernels()
                    .prediction()
                    .errors(
                            b.noisy,
                            b.trust,
                            b.scale,
                            cutOff,
                            own.ring,
                            slot(ahead),
                            Tile.row(ahead),
                            Tile.row(ahead + 1));
            int y = ahead - 2;
            if (y >= -JUDGED) {
                kernels.sumRows(
                        own.ring,
                        errors(y - 2),
                        errors(y - 1),
                        errors(y),
                        errors(y + 1),
                        errors(y + 2),
                        RIM,
                        own.sums,
                        Tile.MARGIN,
                        Tile.MARGIN + 2 * ROW);
                kernels.usualError(
                        own.ring, slot(y) + ROW, own.sums, b.scale, RIM, INERTIA, floor, Tile.row(y), Tile.row(y + 1));
                kernels.judge(
                        b.noisy,
                        own.ring,
                        slot(y),
                        b.scale,
                        b.odds,
                        b.trust,
                        b.estimate,
                        narrowness,
                        PEAK,
                        step,
                        Tile.row(y),
                        Tile.row(y + 1));
            }
        }
    }

    /** A cheaper round that takes the usual errors as they are. */
    void again(Worker worker, TileEstimates b, Predictor predictor, float step) {
        float[] row = worker.buffers(Buffers.class, Buffers::new).ring;
        for (int y = -JUDGED; y < worker.rows() + JUDGED; y++) {
            predictor.predict(y, row, Tile.MARGIN);
            worker.kernels()
                    .trust()
                    .judge(
                            b.noisy,
                            row,
                            Tile.MARGIN,
                            b.scale,
                            b.odds,
                            b.trust,
                            b.estimate,
                            narrowness,
                            PEAK,
                            step,
                            Tile.row(y),
                            Tile.row(y + 1));
        }
    }

    /** The cheapest round, in which the trust stays, and only the estimate moves. */
    static void settle(Worker worker, TileEstimates b, Predictor predictor, float step) {
        float[] row = worker.buffers(Buffers.class, Buffers::new).ring;
        for (int y = -PREDICTED; y < worker.rows() + PREDICTED; y++) {
            predictor.predict(y, row, Tile.MARGIN);
            worker.kernels()
                    .trust()
                    .mix(b.noisy, row, Tile.MARGIN, b.trust, b.estimate, step, Tile.row(y), Tile.row(y + 1));
        }
    }
}
