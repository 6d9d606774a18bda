package io.unspeck.filter.impulse;

import io.unspeck.kernel.PredictionKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.List;

/**
 * Predicts the pixels of one tile from their neighbours in space and time, with weights that {@link LocalLeastSquares}
 * fits to the tile itself.
 */
final class FittedPredictor implements Predictor, LocalLeastSquares.Rows {
    private static final int STEP = LocalLeastSquares.FEATURE_STEP;

    /** Chosen: this is added to each usual error, so that the flattest pixels do not decide a fit alone. */
    private static final float LEAST_ERROR_LEVELS = 3.4f;

    private final PredictionKernels kernels;
    private final PredictorFeatures features;
    private final TileEstimates tile;
    private final LocalLeastSquares fit;
    private final List<float[]> others;
    private final float[] aligned;

    /** The terms of the aligned pictures, which stay the same from round to round. */
    private final float[] rest;

    /** @param others the aligned pictures, which are the first two spare tiles */
    FittedPredictor(Worker worker, TileEstimates tile, List<float[]> others, PredictorFeatures features, int rowStep) {
        this.kernels = worker.kernels().prediction();
        this.features = features;
        this.tile = tile;
        this.others = others;
        this.fit = worker.buffers(LocalLeastSquares.class, LocalLeastSquares::new);
        this.rest = tile.spare(2);
        this.aligned = features.neighbours() == 2 ? tile.spare(3) : others.get(0);
        if (features.neighbours() == 2 && features.alignedShapes() > 0) {
            kernels.addScaled(others.get(0), others.get(1), 1, aligned, worker.from(Tile.HALO), worker.to(Tile.HALO));
        }
        fit.fit(worker, features.priors(), this, rowStep);
    }

    @Override
    public void describe(int y, boolean sampled, float[] values, int at) {
        int from = Tile.row(y);
        int to = Tile.row(y + 1);
        int next = at + features.spatialShapes() * STEP;
        for (int n = 0; n < features.neighbours(); n++, next += STEP) {
            float[] other = others.get(n);
            kernels.detail(other, other, features.curvature(), values, next, from, to);
        }
        spatialShapes(aligned, features.alignedShapes(), values, next, y);
        if (sampled) {
            int target = at + features.priors().size() * STEP;
            spatialShapes(tile.estimate, features.spatialShapes(), values, at, y);
            kernels.detail(tile.noisy, tile.estimate, features.curvature(), values, target, from, to);
            kernels.importance(tile.trust, tile.scale, LEAST_ERROR_LEVELS, values, target + STEP, from, to);
        }
    }

    private void spatialShapes(float[] picture, int count, float[] values, int at, int y) {
        if (count > 0) {
            kernels.nearFeatures(picture, values, at, STEP, Tile.row(y), Tile.row(y + 1));
        }
        if (count > PredictorFeatures.NEAR_SHAPES) {
            kernels.farFeatures(
                    picture, values, at + PredictorFeatures.NEAR_SHAPES * STEP, STEP, Tile.row(y), Tile.row(y + 1));
        }
    }

    @Override
    public void solved(int y, float[] values, int at) {
        System.arraycopy(LocalLeastSquares.ZEROS, Tile.LEAD, rest, Tile.row(y), Tile.STRIDE);
        for (int k = features.spatialShapes(); k < features.priors().size(); k++) {
            kernels.addTerm(values, at + k * STEP, fit.weights(), fit.at(k, y), rest, Tile.row(y), Tile.row(y + 1));
        }
    }

    @Override
    public void predict(int y, float[] out, int at) {
        int from = Tile.row(y);
        int to = Tile.row(y + 1);
        if (features.spatialShapes() == 0) {
            kernels.predict(
                    tile.estimate,
                    rest,
                    from,
                    LocalLeastSquares.ZEROS,
                    Tile.LEAD,
                    features.curvature(),
                    out,
                    at,
                    from,
                    to);
        } else if (features.spatialShapes() == PredictorFeatures.NEAR_SHAPES) {
            kernels.predict(
                    tile.estimate, rest, from, fit.weights(), fit.at(0, y), features.curvature(), out, at, from, to);
        } else {
            kernels.predictFar(
                    tile.estimate, rest, fit.weights(), fit.at(PredictorFeatures.NEAR_SHAPES, y), out, at, from, to);
            kernels.predict(
                    tile.estimate, out, at, fit.weights(), fit.at(0, y), features.curvature(), out, at, from, to);
        }
    }
}
