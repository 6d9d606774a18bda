package io.unspeck.filter.auto;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.motion.MotionEstimator;
import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.Pyramid;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Workers;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out, on demand and once each, the diagnosis, the first guess, the motion and the sweeps of a plane's shots. */
final class Repairer {
    private final Workers workers;
    private final Stock stock;
    private final Preset preset;
    private final double strength;
    private final Diagnoser diagnoser;
    private final MotionEstimator estimator;
    private final PixelMemory lasting;
    private final PixelMemory stuck;

    Repairer(Workers workers, Stock stock, Preset preset, double strength) {
        this.workers = workers;
        this.stock = stock;
        this.preset = preset;
        this.strength = strength;
        this.diagnoser = new Diagnoser(workers);
        this.estimator = new MotionEstimator(workers);
        this.lasting = new PixelMemory(stock.planes());
        this.stuck = new PixelMemory(stock.planes());
    }

    Diagnosis diagnose(Shot shot) {
        if (shot.diagnosis == null) {
            shot.diagnosis = diagnoser.diagnose(shot.noisy, shot.around());
        }
        return shot.diagnosis;
    }

    boolean needsRepair(Shot shot) {
        return diagnose(shot).hasImpulses() && strength > 0;
    }

    /** A single still has time to spare. */
    Preset presetFor(Shot shot) {
        return shot.isAlone() && preset == Preset.DEFAULT ? Preset.BEST : preset;
    }

    private Effort effort(Shot shot) {
        return Effort.of(presetFor(shot), diagnose(shot), shot.isAlone());
    }

    /** Gives the shot an estimate with all its sweeps, or with as many as are asked for if that is fewer. */
    void repair(Shot shot, int mostSweeps) {
        guess(shot);
        while (needsRepair(shot)
                && shot.sweeps < Math.min(mostSweeps, effort(shot).sweeps())) {
            sweep(shot, null);
        }
    }

    /** Gives a shot that needs repair all its sweeps, and writes the result. */
    void repairInto(Shot shot, Plane out) {
        repair(shot, effort(shot).sweeps() - 1);
        if (shot.sweeps < effort(shot).sweeps()) {
            sweep(shot, out);
        } else {
            render(shot, out);
        }
    }

    void render(Shot shot, Plane out) {
        workers.forEachTile(out, worker -> {
            float[] picture = Beliefs.of(worker).estimate;
            worker.load(shot.estimate(), Coding.LEVELS, picture, 0);
            worker.store(picture, out);
        });
    }

    /** The pictures before and after, as far as there are any. */
    List<Neighbour> neighbours(Shot shot) {
        return Stream.concat(before(shot).stream(), after(shot).stream()).toList();
    }

    Optional<Neighbour> before(Shot shot) {
        Shot other = shot.before;
        if (other == null) {
            return Optional.empty();
        }
        shot.backward = shot.backward == null ? motion(shot, other) : shot.backward;
        return Optional.of(new Neighbour(other, shot.backward));
    }

    Optional<Neighbour> after(Shot shot) {
        Shot other = shot.after;
        if (other == null) {
            return Optional.empty();
        }
        shot.forward = shot.forward == null ? motion(shot, other) : shot.forward;
        return Optional.of(new Neighbour(other, shot.forward));
    }

    private MotionField motion(Shot own, Shot other) {
        guess(own);
        guess(other);
        MotionField field = stock.motions().take();
        estimator.estimate(requireNonNull(own.pyramid), requireNonNull(other.pyramid), field);
        return field;
    }

    private void guess(Shot shot) {
        if (shot.estimate != null) {
            return;
        }
        WordPlane estimate = stock.planes().take();
        Pyramid pyramid = stock.pyramids().take();
        shot.estimate = estimate;
        shot.pyramid = pyramid;
        if (needsRepair(shot)) {
            shot.odds = stock.stores().take();
            shot.trust = stock.stores().take();
            shot.scale = effort(shot).guessRounds() > 0 ? stock.stores().take() : null;
            workers.forEachTile(
                    shot.noisy, new FirstGuess(shot, new Odds(shot, strength, lasting, stuck), effort(shot))::run);
        } else {
            workers.forEachTile(shot.noisy, worker -> {
                float[] picture = Beliefs.of(worker).estimate;
                worker.load(shot.noisy, picture, 2);
                worker.storeWithBorder(picture, Coding.LEVELS, estimate);
                pyramid.put(worker, picture);
            });
        }
    }

    /** Tiles read each other's old estimates in their halos, so the new ones go to another plane. */
    private void sweep(Shot shot, @Nullable Plane out) {
        if (shot.after != null) {
            repair(shot.after, shot.sweeps);
        }
        Effort effort = effort(shot);
        Sweep sweep = new Sweep(shot, neighbours(shot), effort, strength);
        boolean more = shot.sweeps + 1 < effort.sweeps();
        WordPlane estimate = stock.planes().take();
        AtomicInteger streaked = new AtomicInteger();
        workers.forEachTile(shot.noisy, worker -> {
            streaked.addAndGet(sweep.run(worker));
            Beliefs b = Beliefs.of(worker);
            worker.storeWithBorder(b.estimate, Coding.LEVELS, estimate);
            if (out != null) {
                worker.store(b.estimate, out);
            }
            if (more) {
                requireNonNull(shot.trust).put(worker, b.trust);
                requireNonNull(shot.scale).put(worker, b.scale);
                requireNonNull(shot.pyramid).put(worker, b.estimate);
            }
        });
        shot.sweeps++;
        stock.planes().give(shot.estimate);
        shot.estimate = estimate;
        shot.streaked = streaked.doubleValue() / shot.noisy.width() / shot.noisy.height();
        if (more) {
            stock.takeMotion(shot);
        }
    }
}
