package io.unspeck.filter.auto;

import static java.util.Objects.requireNonNull;

import io.unspeck.filter.motion.Warp;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Improves a picture's beliefs with the estimates of the pictures before and after it, aligned. */
final class Sweep {
    /** Touching holes overshoot each other, most of all along a row. Short and long steps in turn are stable and quick. */
    private static final float LONG_STEP = 1.06f;

    private static final float SHORT_STEP = 0.93f;
    private static final float STEP_IN_A_STREAK = 0.6f;

    private final Shot shot;
    private final List<Neighbour> neighbours;
    private final Effort effort;
    private final Model model;
    private final Judge judge;
    private final boolean uncertain;

    private final float shortStep;
    private final @Nullable StreakFinder streaks;

    Sweep(Shot shot, List<Neighbour> neighbours, Effort effort, double strength) {
        Diagnosis diagnosis = shot.diagnosis();
        this.shot = shot;
        this.neighbours = neighbours;
        this.effort = effort;
        this.model = Model.of(effort, diagnosis, neighbours.size());
        this.uncertain = diagnosis.uncertain();
        this.streaks = diagnosis.streaks() > 0 ? new StreakFinder(shot, neighbours, strength) : null;

        this.shortStep = diagnosis.streaks() > 0 ? STEP_IN_A_STREAK : SHORT_STEP;
        this.judge = Judge.strict(diagnosis.density());
    }

    /** Leaves the new beliefs in the worker's {@link Beliefs}. Returns how many pixels lie in streaks. */
    int run(Worker worker) {
        Beliefs b = Beliefs.of(worker);
        worker.load(shot.noisy, b.noisy, streaks == null ? Judge.PREDICTED : Tile.HALO + 1);
        worker.load(shot.estimate(), Coding.LEVELS, b.estimate, Judge.PREDICTED + 2);
        requireNonNull(shot.odds).get(worker, b.odds);
        requireNonNull(shot.trust).get(worker, b.trust);
        if (shot.scale == null) {
            FirstGuess.startScale(worker, b, shot.diagnosis());
        } else {
            shot.scale.get(worker, b.scale);
        }

        for (int n = 0; n < neighbours.size(); n++) {
            Warp.finely(
                    worker,
                    neighbours.get(n).shot().estimate(),
                    neighbours.get(n).motion(),
                    n == 0 ? b.first : b.second);
        }
        int streaked = streaks == null ? 0 : streaks.mark(worker, b);
        Predictor predictor = model.priors().isEmpty()
                ? Predictor.plain(worker, b.estimate, model.bulge())
                : new FittedPredictor(worker, b, model, effort.thorough() ? 1 : 2);
        for (int left = effort.rounds() - 1; left >= 0; left--) {
            float step = left % 2 == 0 ? LONG_STEP : shortStep;
            if (uncertain && left == 0 && shot.sweeps + 1 == effort.sweeps()) {
                judge.again(worker, b, predictor, step);
            } else if (uncertain || left == 0) {
                judge.round(worker, b, predictor, step);
            } else {
                Judge.settle(worker, b, predictor, step);
            }
        }
        return streaked;
    }
}
