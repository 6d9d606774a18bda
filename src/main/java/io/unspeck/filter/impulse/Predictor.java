package io.unspeck.filter.impulse;

import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;

/** Predicts the pixels of a tile from the estimates around them. */
interface Predictor {
    /** Writes the predictions for row {@code y} from {@code at} on. */
    void predict(int y, float[] out, int at);

    /** With the same weights everywhere, and no other picture. */
    static Predictor plain(Worker worker, float[] estimate, float curvature) {
        return (y, out, at) -> worker.kernels()
                .prediction()
                .predict(
                        estimate,
                        LocalLeastSquares.ZEROS,
                        Tile.LEAD,
                        LocalLeastSquares.ZEROS,
                        Tile.LEAD,
                        curvature,
                        out,
                        at,
                        Tile.row(y),
                        Tile.row(y + 1));
    }
}
