package io.unspeck.conceal;

import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes out the error that a filled hole leaves in the pictures predicted from it.
 *
 * <p>Along the motion, a picture is the truth plus its exposure to the hole times the hole's error. Wherever the
 * exposure steps, as it does at the next key frame, the difference of two pictures measures that error. The measurements
 * are gathered backwards in time by an information filter, and subtracted as far as they stand out of their noise. The
 * error is carried back and not the pixels, so all that the intact packets said of the later pictures is kept.
 */
public final class DriftRemover {
    /** The variance of a measurement: a floor, and a multiple of how ill the sound pictures follow from each other. */
    private static final float LEAST_NOISE = 2;

    private static final float NOISE_GAIN = 2.5f;

    /** The share of that estimate which each pair of pictures renews. */
    private static final float LEARNING = 0.4f;

    /** How much the error changes from picture to picture, as a share of that variance. */
    private static final float WANDER = 0.1f;

    /** Variances are averaged over this many pixels. */
    private static final float REACH = 4;

    /** A pixel whose exposure steps by this much says nothing of the motion or the noise. */
    private static final float TELLING_STEP = 0.25f;

    /** How firmly such pixels keep the last motion; and the share of others below which they are searched after all. */
    private static final float TRUST = 0.3f;

    private static final float LEAST_KNOWN = 0.1f;

    /** The squared difference, in grey levels, at which half of the error is no longer carried. */
    private static final float TORN = 600;

    private final Band band;
    private final List<Evidence> evidence = new ArrayList<>();
    private @Nullable Later later;

    /** A run of pictures in the order of time. They are fetched one by one, so that few are in memory at once. */
    public interface Run {
        int size();

        Timed picture(int index);

        /** How much of each pixel comes from a hole, as a mask; null for a sound picture. */
        @Nullable
        Plane exposure(int index);

        void replace(int index, Picture picture);
    }

    /** The picture after the one that is being corrected, as it was decoded, and the flow from it in a unit of time. */
    private record Later(
            List<Grid> planes,
            Grid exposure,
            double time,
            @Nullable Flow velocity) {}

    /** For one plane: the error as measured so far, the inverse of its variance, and the variance of a measurement. */
    private record Evidence(Grid error, Grid certainty, Grid noise) {}

    private DriftRemover(Band band) {
        this.band = band;
    }

    /** The run should end with two sound pictures, which show how well one picture follows from the next. */
    public static void remove(Run run) {
        IntSummaryStatistics rows = new IntSummaryStatistics();
        IntStream.range(0, run.size())
                .mapToObj(run::exposure)
                .filter(Objects::nonNull)
                .forEach(mask -> rows.combine(Masks.rows(mask)));
        if (rows.getCount() == 0) {
            return;
        }
        List<DriftRemover> removers =
                Band.around(
                                rows.getMin(),
                                rows.getMax(),
                                run.picture(run.size() - 1).picture())
                        .stream()
                        .map(DriftRemover::new)
                        .toList();
        for (int index = run.size() - 1; index >= 0; index--) {
            Timed timed = run.picture(index);
            Plane exposure = run.exposure(index);
            removers.forEach(remover -> remover.correct(timed, exposure));
            if (exposure != null) {
                run.replace(index, timed.picture());
            }
        }
    }

    private void correct(Timed timed, @Nullable Plane mask) {
        List<Grid> planes = band.read(timed.picture());
        Grid exposure = mask == null ? planes.get(0).filled(0) : band.readMask(mask);
        Later next = later;
        if (next == null) {
            later = new Later(planes, exposure, timed.time(), null);
            return;
        }
        float interval = (float) (next.time - timed.time());
        Flow flow = flowTo(next, planes.get(0), exposure, interval);
        Displacement luma = flow.over(exposure);
        Displacement chroma = flow.over(planes.get(planes.size() - 1));
        Grid step = exposure.minus(luma.smoothly(next.exposure));
        Grid moved = luma.sharply(next.planes.get(0));
        if (FlowSearch.isCut(planes.get(0), moved)) {
            evidence.clear();
            later = new Later(planes, exposure, timed.time(), null);
            return;
        }
        for (int p = 0; p < planes.size(); p++) {
            Grid plane = planes.get(p);
            Displacement move = p == 0 ? luma : chroma;
            Grid difference = plane.minus(p == 0 ? moved : move.sharply(next.planes.get(p)));
            Evidence gathered = gather(p, difference, step.sizedAs(plane), move);
            if (mask != null) {
                band.write(corrected(plane, exposure.sizedAs(plane), gathered), timed.picture(), p);
            }
        }
        later = new Later(planes, exposure, timed.time(), flow.times(1 / interval));
    }

    /** Where the exposure steps, a search would take a misplaced patch for motion, so the motion goes on as it was. */
    private static Flow flowTo(Later next, Grid luma, Grid exposure, float interval) {
        Flow velocity = next.velocity;
        Flow expected =
                velocity == null ? Flow.still(luma) : velocity.times(interval).carried(-1);
        Grid step = exposure.minus(expected.over(exposure).smoothly(next.exposure));
        Grid known = steadiness(step);
        if (known.mean() < LEAST_KNOWN) {
            return FlowSearch.between(luma, next.planes.get(0));
        }
        return FlowSearch.between(luma, next.planes.get(0), known)
                .completed(known, expected, velocity == null ? 0 : TRUST);
    }

    private static Grid steadiness(Grid step) {
        return step.map(i -> Math.max(0, 1 - Math.abs(step.values[i]) / TELLING_STEP));
    }

    private Evidence gather(int p, Grid difference, Grid step, Displacement move) {
        Grid steady = steadiness(step);
        Grid unrest = difference.squared().meanAround(steady, REACH, 1e-6f);
        Grid unrestAround = difference.squared().meanAround(steady, 4 * REACH, 1e-6f);
        if (evidence.size() == p) {
            evidence.add(new Evidence(step.filled(0), step.filled(0), unrest));
        }
        Evidence before = evidence.get(p);
        Grid error = move.sharply(before.error);
        Grid certainty = move.smoothly(before.certainty);
        Grid noise = move.smoothly(before.noise);
        for (int i = 0; i < error.values.length; i++) {
            float learning = LEARNING * steady.values[i];
            noise.values[i] = noise.values[i] + learning * (unrest.values[i] - noise.values[i]);
            float variance = LEAST_NOISE + NOISE_GAIN * Math.max(noise.values[i], unrestAround.values[i]);
            // Where the pictures do not follow from each other, neither do their errors.
            float tear = unrest.values[i] * steady.values[i] / TORN;
            float kept = certainty.values[i];
            kept /= 1 + kept * WANDER * variance;
            float gain = step.values[i] / variance;
            certainty.values[i] = kept + gain * step.values[i];
            error.values[i] = (kept * error.values[i] / (1 + tear * tear) + gain * difference.values[i])
                    / (certainty.values[i] + 1e-5f);
        }
        evidence.set(p, new Evidence(error, certainty, noise));
        return evidence.get(p);
    }

    /** A Wiener filter, for which the error's power is that of the measurements around, less their noise. */
    private static Grid corrected(Grid plane, Grid exposure, Evidence evidence) {
        float[] error = evidence.error.values;
        float[] certainty = evidence.certainty.values;
        Grid significance = plane.map(i -> error[i] * error[i] * certainty[i]).meanAround(exposure, REACH, 1e-3f);
        return plane.map(i -> plane.values[i]
                - exposure.values[i] * error[i] * Math.max(0, 1 - 1 / (significance.values[i] + 1e-6f)));
    }
}
