package io.unspeck.filter.impulse;

import static java.util.Objects.requireNonNull;

import io.unspeck.filter.motion.Neighbour;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import java.util.List;

/** Improves a picture's beliefs with the estimates of the pictures before and after it, aligned. */
final class RefinementPass {
    /** Touching holes overshoot each other, most of all along a row. Short and long steps in turn are stable and quick. */
    private static final float LONG_STEP = 1.06f;

    private static final float SHORT_STEP = 0.93f;

    private final RepairState progress;
    private final List<Neighbour> neighbours;
    private final ImpulseEffort effort;
    private final PredictorFeatures model;
    private final PixelClassifier classifier;
    private final boolean uncertain;

    RefinementPass(RepairState progress, List<Neighbour> neighbours, ImpulseEffort effort) {
        Impulses impulses = progress.impulses();
        this.progress = progress;
        this.neighbours = neighbours;
        this.effort = effort;
        this.model = PredictorFeatures.of(effort, impulses, neighbours.size());
        this.uncertain = impulses.uncertain();
        this.classifier = PixelClassifier.strict(impulses.density());
    }

    /** Leaves the new beliefs in the worker's {@link TileEstimates}. */
    void run(Worker worker) {
        TileEstimates b = TileEstimates.of(worker);
        worker.load(progress.noisy(), b.noisy, PixelClassifier.PREDICTED);
        worker.load(progress.estimate(), Coding.LEVELS, b.estimate, PixelClassifier.PREDICTED + 2);
        requireNonNull(progress.odds).get(worker, b.odds);
        requireNonNull(progress.trust).get(worker, b.trust);
        if (progress.scale == null) {
            SpatialEstimate.startScale(worker, b, progress.impulses());
        } else {
            progress.scale.get(worker, b.scale);
        }

        List<float[]> aligned = List.of(b.spare(0), b.spare(1));
        for (int n = 0; n < neighbours.size(); n++) {
            neighbours.get(n).alignInto(worker, aligned.get(n));
        }
        Predictor predictor = model.priors().isEmpty()
                ? Predictor.plain(worker, b.estimate, model.bulge())
                : new FittedPredictor(worker, b, aligned, model, effort.thorough() ? 1 : 2);
        for (int left = effort.rounds() - 1; left >= 0; left--) {
            float step = left % 2 == 0 ? LONG_STEP : SHORT_STEP;
            if (uncertain && left == 0 && progress.sweeps + 1 == effort.sweeps()) {
                classifier.again(worker, b, predictor, step);
            } else if (uncertain || left == 0) {
                classifier.round(worker, b, predictor, step);
            } else {
                PixelClassifier.settle(worker, b, predictor, step);
            }
        }
    }
}
