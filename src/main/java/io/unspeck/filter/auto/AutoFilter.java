package io.unspeck.filter.auto;

import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.noise.NoiseProfile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures a plane's noise and removes what it finds: impulses first, then dust if asked, then grain. A picture with
 * none of them is copied. docs/auto.md explains the steps.
 */
public final class AutoFilter implements PlaneFilter {

    private final Workers workers;
    private final String chosen;
    private final Stock stock;
    private final Repairer repairer;
    private final GrainGauge gauge;
    private final GrainRemover grainRemover;
    private final @Nullable DustRemover dustRemover;

    /** The distinct pictures that have come in and not yet gone out, and how many pictures those stand for. */
    private final Deque<Shot> waiting = new ArrayDeque<>();

    private int admitted;

    private @Nullable Shot newest;
    private @Nullable Shown shown;

    /** What came out last, for a picture that is repeated. Only a result without grain cannot be made again. */
    private record Shown(
            Shot shot, boolean changed, @Nullable Plane withoutGrain, Outcome outcome) {}

    /** @param like has the size and depth of the planes to come */
    public AutoFilter(Settings settings, Workers workers, Plane like) {
        double dust = settings.get(Parameter.DUST).orElse(0);

        Preset preset = settings.preset().orElse(Preset.DEFAULT);
        this.chosen = settings.preset().isEmpty() ? "default preset" : "";
        this.workers = workers;
        this.stock = Stock.like(like);
        this.repairer = new Repairer(
                workers, stock, preset, settings.get(Parameter.IMPULSES).orElse(1));
        this.gauge = new GrainGauge(settings.get(Parameter.GRAIN).orElse(1));
        this.grainRemover = new GrainRemover(workers, stock.planes(), repairer, lookahead(settings));
        this.dustRemover = dust > 0 ? new DustRemover(workers, stock.planes(), dust) : null;
    }

    public static int lookahead(Settings settings) {
        return Effort.lookahead(settings.preset().orElse(Preset.DEFAULT));
    }

    @Override
    public Outcome filter(List<Plane> window, Plane out) {
        window.subList(Math.min(admitted, window.size()), window.size()).forEach(this::admit);
        Shot shot = waiting.element();
        admitted--;
        if (--shot.showings == 0) {
            waiting.remove();
        }
        if (shown != null && shown.shot.equals(shot)) {
            if (shown.changed && shown.withoutGrain == null) {
                repairer.render(shot, out);
            } else {
                out.copyFrom(requireNonNullElse(shown.withoutGrain, shot.noisy));
            }
            return shown.outcome;
        }
        stock.copies().give(shown == null ? null : shown.withoutGrain);
        shown = clean(shot, out);
        retire(shot);
        return shown.outcome;
    }

    /** A repeated picture has the same noise, so it must not pass for a second opinion. */
    private void admit(Plane plane) {
        admitted++;
        if (newest != null && newest.noisy.sameSamples(plane)) {
            if (newest.showings++ == 0) {
                waiting.add(newest);
            }
            return;
        }
        Shot shot = new Shot(plane);
        shot.before = newest;
        if (newest != null) {
            newest.after = shot;
        }
        newest = shot;
        waiting.add(shot);
    }

    private Shown clean(Shot shot, Plane out) {
        boolean changed = repairer.needsRepair(shot);
        if (changed) {
            repairer.repairInto(shot, out);
        }
        if (dustRemover != null
                && shot.before != null
                && shot.after != null
                && dustRemover.remove(shot, repairer.neighbours(shot))) {
            repairer.render(shot, out);
            changed = true;
        }
        GrainGauge.Grain grain = gauge.measure(shot, changed ? out : shot.noisy);
        if (grain.removed() > 0) {
            grainRemover.remove(shot, grain.removed(), out);
        } else if (!changed) {
            workers.copy(shot.noisy, out);
        }
        return new Shown(
                shot, changed, grain.removed() > 0 ? copyOf(out) : null, new Outcome(profile(shot, grain), chosen));
    }

    private static NoiseProfile profile(Shot shot, GrainGauge.Grain grain) {
        Diagnosis found = shot.diagnosis();
        return new NoiseProfile(
                found.peaks(),
                found.scattered() * (1 - found.peaks().density()),
                shot.sweeps > 0 ? shot.streaked : found.streaks(),
                found.stuck().density(),
                grain.measured());
    }

    private Plane copyOf(Plane plane) {
        Plane copy = stock.copies().take();
        workers.copy(plane, copy);
        return copy;
    }

    /** The caller takes the input back now. The next picture needs this one's estimate, and three earlier inputs. */
    private void retire(Shot shot) {
        shot.noisy = copyOf(shot.noisy);
        stock.takeBeliefs(shot);
        Shot before = shot.before;
        if (before != null) {
            stock.takeEstimates(before);
            Shot oldest = before.before;
            if (oldest != null && oldest.before != null) {
                stock.copies().give(oldest.before.noisy);
                // A dead shot in the old generation would otherwise drag all later ones there.
                oldest.before.after = null;
                oldest.before = null;
            }
        }
    }
}
