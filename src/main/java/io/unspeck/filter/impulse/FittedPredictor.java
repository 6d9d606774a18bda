package io.unspeck.filter.impulse;

import io.unspeck.kernel.PredictionKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.List;

/** Predicts the pixels of one tile with weights that are fitted to it. */
final class FittedPredictor implements Predictor, LocalLeastSquares.Rows {
    private static final int STEP = LocalLeastSquares.FEATURE_STEP;

    /** Added to each usual error, so that the flattest pixels do not decide a fit alone. */
    private static final float LEAST_ERROR = 3.4f;

    private final PredictionKernels kernels;
    private final PredictorFeatures model;
    private final TileEstimates b;
    private final LocalLeastSquares fit;
    private final List<float[]> others;
    private final float[] aligned;

    /** The terms of the aligned pictures, which stay the same from round to round. */
    private final float[] rest;

    /** @param others the aligned pictures, which are the beliefs' first two spare tiles */
    FittedPredictor(Worker worker, TileEstimates b, List<float[]> others, PredictorFeatures model, int rowStep) {
        this.kernels = worker.kernels().prediction();
        this.model = model;
        this.b = b;
        this.others = others;
        this.fit = worker.buffers(LocalLeastSquares.class, LocalLeastSquares::new);
        this.rest = b.spare(2);
        this.aligned = model.neighbours() == 2 ? b.spare(3) : others.get(0);
        if (model.neighbours() == 2 && model.echoes() > 0) {
            kernels.addScaled(others.get(0), others.get(1), 1, aligned, worker.from(Tile.HALO), worker.to(Tile.HALO));
        }
        fit.fit(worker, model.priors(), this, rowStep);
    }

    @Override
    public void describe(int y, boolean sampled, float[] values, int at) {
        int from = Tile.row(y);
        int to = Tile.row(y + 1);
        int next = at + model.shapes() * STEP;
        for (int n = 0; n < model.neighbours(); n++, next += STEP) {
            float[] other = others.get(n);
            kernels.detail(other, other, model.bulge(), values, next, from, to);
        }
        shapes(aligned, model.echoes(), values, next, y);
        if (sampled) {
            int target = at + model.priors().size() * STEP;
            shapes(b.estimate, model.shapes(), values, at, y);
            kernels.detail(b.noisy, b.estimate, model.bulge(), values, target, from, to);
            kernels.importance(b.trust, b.scale, LEAST_ERROR, values, target + STEP, from, to);
        }
    }

    private void shapes(float[] picture, int count, float[] values, int at, int y) {
        if (count > 0) {
            kernels.nearFeatures(picture, values, at, STEP, Tile.row(y), Tile.row(y + 1));
        }
        if (count > PredictorFeatures.NEAR) {
            kernels.farFeatures(
                    picture, values, at + PredictorFeatures.NEAR * STEP, STEP, Tile.row(y), Tile.row(y + 1));
        }
    }

    @Override
    public void solved(int y, float[] values, int at) {
        System.arraycopy(LocalLeastSquares.ZEROS, Tile.LEAD, rest, Tile.row(y), Tile.STRIDE);
        for (int k = model.shapes(); k < model.priors().size(); k++) {
            kernels.addTerm(values, at + k * STEP, fit.weights(), fit.at(k, y), rest, Tile.row(y), Tile.row(y + 1));
        }
    }

    @Override
    public void predict(int y, float[] out, int at) {
        int from = Tile.row(y);
        int to = Tile.row(y + 1);
        if (model.shapes() == 0) {
            kernels.predict(
                    b.estimate, rest, from, LocalLeastSquares.ZEROS, Tile.LEAD, model.bulge(), out, at, from, to);
        } else if (model.shapes() == PredictorFeatures.NEAR) {
            kernels.predict(b.estimate, rest, from, fit.weights(), fit.at(0, y), model.bulge(), out, at, from, to);
        } else {
            kernels.predictFar(b.estimate, rest, fit.weights(), fit.at(PredictorFeatures.NEAR, y), out, at, from, to);
            kernels.predict(b.estimate, out, at, fit.weights(), fit.at(0, y), model.bulge(), out, at, from, to);
        }
    }
}
