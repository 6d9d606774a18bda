package io.unspeck.media.loss.conceal;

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
 * <p>A pixel's damage share is the share of it that comes from a hole. Along the motion, a picture is the truth plus its damage share times the hole's error. Wherever the
 * damage share steps, as it does at the next key frame, the difference of two pictures measures that error. The measurements
 * are gathered backwards in time by an information filter, and subtracted as far as they stand out of their noise. The
 * error is carried back and not the pixels, so all that the intact packets said of the later pictures is kept.
 */
public final class DriftRemover {
    /**
     * Chosen by trial on simulated losses: a measurement's variance, in squared grey levels, is this floor plus a multiple of
     * the prediction error between intact pictures.
     */
    private static final float LEAST_VARIANCE = 2;

    private static final float VARIANCE_PER_PREDICTION_ERROR = 2.5f;

    /** Chosen by trial: the share of the estimated prediction error that each pair of pictures renews. */
    private static final float NOISE_UPDATE_SHARE = 0.4f;

    /** Chosen by trial: how much the hole's error changes from picture to picture, as a share of a measurement's variance. */
    private static final float PROCESS_NOISE_SHARE = 0.1f;

    /** Chosen: variances are averaged over this distance. */
    private static final float AVERAGING_RADIUS_PIXELS = 4;

    /** Chosen: a pixel whose damage share, from 0 to 1, changes by this much says nothing of the motion or the noise. */
    private static final float LARGE_EXPOSURE_STEP = 0.25f;

    /** Chosen by trial: how firmly such pixels keep the last motion, against 1 for each neighbouring block. */
    private static final float LAST_MOTION_WEIGHT = 0.3f;

    /** Chosen: if less of the picture has a steady damage share, the motion is searched on all pixels. */
    private static final float LEAST_STEADY_SHARE = 0.1f;

    /** Chosen by trial: where two pictures differ by this much, only half of the error is carried from one to the other. */
    private static final float MISMATCH_SQUARED_LEVELS = 600;

    private final RowBand band;
    private final List<ErrorEstimate> estimates = new ArrayList<>();
    private @Nullable LaterPicture later;

    /** A run of pictures in the order of time. They are fetched one by one, so that few are in memory at once. */
    public interface PictureRun {
        int size();

        TimedPicture picture(int index);

        /** How much of each pixel comes from a hole, as a mask; null for an intact picture. */
        @Nullable
        Plane damageMask(int index);

        void replace(int index, Picture picture);
    }

    /** The picture after the one that is being corrected, as it was decoded, and the flow from it in a unit of time. */
    private record LaterPicture(
            List<FloatGrid> planes,
            FloatGrid damageMask,
            double time,
            @Nullable BlockFlow velocity) {}

    /** For one plane: the error as measured so far, the inverse of its variance, and the variance of a measurement. */
    private record ErrorEstimate(FloatGrid error, FloatGrid precision, FloatGrid noise) {}

    private DriftRemover(RowBand band) {
        this.band = band;
    }

    /** The run should end with two intact pictures, which show how well one picture follows from the next. */
    public static void remove(PictureRun run) {
        IntSummaryStatistics rows = new IntSummaryStatistics();
        IntStream.range(0, run.size())
                .mapToObj(run::damageMask)
                .filter(Objects::nonNull)
                .forEach(mask -> rows.combine(HoleMasks.rows(mask)));
        if (rows.getCount() == 0) {
            return;
        }
        List<DriftRemover> removers =
                RowBand.around(
                                rows.getMin(),
                                rows.getMax(),
                                run.picture(run.size() - 1).picture())
                        .stream()
                        .map(DriftRemover::new)
                        .toList();
        for (int index = run.size() - 1; index >= 0; index--) {
            TimedPicture timed = run.picture(index);
            Plane damageMask = run.damageMask(index);
            removers.forEach(remover -> remover.correct(timed, damageMask));
            if (damageMask != null) {
                run.replace(index, timed.picture());
            }
        }
    }

    private void correct(TimedPicture timed, @Nullable Plane mask) {
        List<FloatGrid> planes = band.read(timed.picture());
        FloatGrid damageMask = mask == null ? planes.get(0).filled(0) : band.readMask(mask);
        LaterPicture next = later;
        if (next == null) {
            later = new LaterPicture(planes, damageMask, timed.time(), null);
            return;
        }
        float interval = (float) (next.time - timed.time());
        BlockFlow flow = flowTo(next, planes.get(0), damageMask, interval);
        DisplacementField luma = flow.over(damageMask);
        DisplacementField chroma = flow.over(planes.get(planes.size() - 1));
        FloatGrid step = damageMask.minus(luma.warpBilinear(next.damageMask));
        FloatGrid moved = luma.warpBicubic(next.planes.get(0));
        if (MaskedFlowEstimator.isCut(planes.get(0), moved)) {
            estimates.clear();
            later = new LaterPicture(planes, damageMask, timed.time(), null);
            return;
        }
        for (int p = 0; p < planes.size(); p++) {
            FloatGrid plane = planes.get(p);
            DisplacementField move = p == 0 ? luma : chroma;
            FloatGrid difference = plane.minus(p == 0 ? moved : move.warpBicubic(next.planes.get(p)));
            ErrorEstimate estimate = update(p, difference, step.sizedAs(plane), move);
            if (mask != null) {
                band.write(corrected(plane, damageMask.sizedAs(plane), estimate), timed.picture(), p);
            }
        }
        later = new LaterPicture(planes, damageMask, timed.time(), flow.times(1 / interval));
    }

    /** Where the damage share steps, a search would take a misplaced patch for motion, so the motion goes on as it was. */
    private static BlockFlow flowTo(LaterPicture next, FloatGrid luma, FloatGrid damageMask, float interval) {
        BlockFlow velocity = next.velocity;
        BlockFlow expected = velocity == null
                ? BlockFlow.still(luma)
                : velocity.times(interval).advected(-1);
        FloatGrid step = damageMask.minus(expected.over(damageMask).warpBilinear(next.damageMask));
        FloatGrid known = steadiness(step);
        if (known.mean() < LEAST_STEADY_SHARE) {
            return MaskedFlowEstimator.between(luma, next.planes.get(0));
        }
        return MaskedFlowEstimator.between(luma, next.planes.get(0), known)
                .completed(known, expected, velocity == null ? 0 : LAST_MOTION_WEIGHT);
    }

    private static FloatGrid steadiness(FloatGrid step) {
        return step.map(i -> Math.max(0, 1 - Math.abs(step.values[i]) / LARGE_EXPOSURE_STEP));
    }

    private ErrorEstimate update(int p, FloatGrid difference, FloatGrid step, DisplacementField move) {
        FloatGrid steady = steadiness(step);
        FloatGrid predictionError = difference.squared().meanAround(steady, AVERAGING_RADIUS_PIXELS, 1e-6f);
        FloatGrid widePredictionError = difference.squared().meanAround(steady, 4 * AVERAGING_RADIUS_PIXELS, 1e-6f);
        if (estimates.size() == p) {
            estimates.add(new ErrorEstimate(step.filled(0), step.filled(0), predictionError));
        }
        ErrorEstimate before = estimates.get(p);
        FloatGrid error = move.warpBicubic(before.error);
        FloatGrid precision = move.warpBilinear(before.precision);
        FloatGrid noise = move.warpBilinear(before.noise);
        for (int i = 0; i < error.values.length; i++) {
            float learning = NOISE_UPDATE_SHARE * steady.values[i];
            noise.values[i] = noise.values[i] + learning * (predictionError.values[i] - noise.values[i]);
            float variance = LEAST_VARIANCE
                    + VARIANCE_PER_PREDICTION_ERROR * Math.max(noise.values[i], widePredictionError.values[i]);
            // Where the pictures do not follow from each other, neither do their errors.
            float mismatch = predictionError.values[i] * steady.values[i] / MISMATCH_SQUARED_LEVELS;
            float kept = precision.values[i];
            kept /= 1 + kept * PROCESS_NOISE_SHARE * variance;
            float gain = step.values[i] / variance;
            precision.values[i] = kept + gain * step.values[i];
            error.values[i] = (kept * error.values[i] / (1 + mismatch * mismatch) + gain * difference.values[i])
                    / (precision.values[i] + 1e-5f);
        }
        estimates.set(p, new ErrorEstimate(error, precision, noise));
        return estimates.get(p);
    }

    /** A Wiener filter, for which the error's power is that of the measurements around, less their noise. */
    private static FloatGrid corrected(FloatGrid plane, FloatGrid damageMask, ErrorEstimate estimates) {
        float[] error = estimates.error.values;
        float[] precision = estimates.precision.values;
        FloatGrid significance = plane.map(i -> error[i] * error[i] * precision[i])
                .meanAround(damageMask, AVERAGING_RADIUS_PIXELS, 1e-3f);
        return plane.map(i -> plane.values[i]
                - damageMask.values[i] * error[i] * Math.max(0, 1 - 1 / (significance.values[i] + 1e-6f)));
    }
}
