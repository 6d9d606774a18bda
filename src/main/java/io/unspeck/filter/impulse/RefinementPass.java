package io.unspeck.filter.impulse;

import static java.util.Objects.requireNonNull;

import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import java.util.List;

/** Improves a picture's estimate with the motion-compensated estimates of the pictures before and after it. */
final class RefinementPass {
    /**
     * Chosen: the factors of over-relaxation. Touching holes overshoot each other, and long and short steps in turn are
     * stable and quick.
     */
    private static final float LONG_STEP = 1.06f;

    private static final float SHORT_STEP = 0.93f;

    private final RepairState state;
    private final List<ReferencePlane> neighbours;
    private final ImpulseEffort effort;
    private final PredictorFeatures features;
    private final PixelClassifier classifier;
    private final boolean uncertain;

    RefinementPass(RepairState state, List<ReferencePlane> neighbours, ImpulseEffort effort) {
        Impulses impulses = state.impulses();
        this.state = state;
        this.neighbours = neighbours;
        this.effort = effort;
        this.features = PredictorFeatures.of(effort, impulses, neighbours.size());
        this.uncertain = impulses.uncertain();
        this.classifier = PixelClassifier.strict(impulses.density());
    }

    /** Leaves the new estimates in the worker's {@link TileEstimates}. */
    void run(Worker worker) {
        TileEstimates tile = TileEstimates.of(worker);
        worker.load(state.noisy(), tile.noisy, PixelClassifier.PREDICTED_MARGIN_ROWS);
        worker.load(state.estimate(), WordCoding.LEVELS, tile.estimate, PixelClassifier.PREDICTED_MARGIN_ROWS + 2);
        requireNonNull(state.odds).get(worker, tile.odds);
        requireNonNull(state.trust).get(worker, tile.trust);
        if (state.scale == null) {
            SpatialEstimate.startScale(worker, tile, state.impulses());
        } else {
            state.scale.get(worker, tile.scale);
        }

        List<float[]> aligned = List.of(tile.spare(0), tile.spare(1));
        for (int n = 0; n < neighbours.size(); n++) {
            neighbours.get(n).alignInto(worker, aligned.get(n));
        }
        Predictor predictor = features.priors().isEmpty()
                ? Predictor.plain(worker, tile.estimate, features.curvature())
                : new FittedPredictor(worker, tile, aligned, features, effort.thorough() ? 1 : 2);
        for (int left = effort.rounds() - 1; left >= 0; left--) {
            float step = left % 2 == 0 ? LONG_STEP : SHORT_STEP;
            if (uncertain && left == 0 && state.passes + 1 == effort.passes()) {
                classifier.roundWithKnownScale(worker, tile, predictor, step);
            } else if (uncertain || left == 0) {
                classifier.round(worker, tile, predictor, step);
            } else {
                PixelClassifier.interpolate(worker, tile, predictor, step);
            }
        }
    }
}
