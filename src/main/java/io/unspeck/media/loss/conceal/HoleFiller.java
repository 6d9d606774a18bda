package io.unspeck.media.loss.conceal;

import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Temporal error concealment: fills the holes of a picture from its neighbours in time. The motion in a hole is not
 * known, so it is guessed twice, from the motion around the hole and from that between the neighbours, and the results
 * are averaged. After a cut, push-pull interpolation fills the hole from its own surroundings.
 */
public final class HoleFiller {
    /**
     * Chosen by trial on simulated losses: how firmly a hole keeps the expected motion, against 1 for each neighbouring block.
     */
    private static final float ZERO_MOTION_WEIGHT = 0.005f;

    private static final float EXTRAPOLATED_MOTION_WEIGHT = 0.05f;
    private static final float INTERPOLATED_MOTION_WEIGHT = 1;

    /** Chosen by trial: this share of the last motion goes on. */
    private static final float MOMENTUM_SHARE = 0.9f;

    /** Chosen: motion is extrapolated for at most this many times the interval in which it was measured. */
    private static final float LONGEST_EXTRAPOLATION_INTERVALS = 4;

    /** Chosen by trial: the step at a hole's edge is smoothed this far into it. */
    private static final float EDGE_BLEND_PIXELS = 3;

    /** Chosen: a guess is scored on the intact pixels within this distance. */
    private static final float SURROUNDINGS_PIXELS = 24;

    /** Chosen by trial: the error, in squared grey levels, that a good guess has anyway. */
    private static final float USUAL_SQUARED_ERROR = 40;

    /**
     * Chosen: a guess is from beyond a cut if its squared error is this many times the picture's own detail, plus a
     * floor.
     */
    private static final float CUT_ERROR_PER_DETAIL = 3;

    private static final float LEAST_CUT_SQUARED_ERROR = 100;

    private final RowBand band;
    private final List<FloatGrid> own;
    private final FloatGrid known;
    private final double time;

    /** A way to fill the holes, and how much it counts. */
    private record MotionGuess(BlockFlow flow, List<FloatGrid> source, float weight) {}

    /** What a guess gives for each plane, and how much it counts at each pixel of the luma. */
    private record Candidate(List<FloatGrid> planes, FloatGrid weight) {}

    private HoleFiller(RowBand band, TimedPicture damaged, FloatGrid holes) {
        this.band = band;
        this.own = band.read(damaged.picture());
        this.known = holes.map(i -> 1 - holes.values[i]);
        this.time = damaged.time();
    }

    /**
     * Changes only the pixels that the mask marks.
     *
     * @param neighbours the nearest picture, and then the nearest on the other side or else the next on the same side;
     *     there may be fewer
     * @param bothFields false if one field is still to be decoded
     */
    public static void fill(TimedPicture damaged, Plane holes, List<TimedPicture> neighbours, boolean bothFields) {
        IntSummaryStatistics rows = HoleMasks.rows(holes);
        if (rows.getCount() == 0) {
            return;
        }
        for (RowBand band : RowBand.around(rows.getMin(), rows.getMax(), damaged.picture())) {
            FloatGrid mask = band.readMask(holes);
            if (mask.mean() == 0) {
                continue;
            }
            HoleFiller filler = new HoleFiller(band, damaged, mask);
            List<Candidate> guesses = new ArrayList<>(filler.guesses(neighbours).stream()
                    .map(filler::warpAndScore)
                    .toList());
            if (band.fields() == 2 && bothFields) {
                guesses.add(filler.fromOtherField(damaged.picture(), holes));
            }
            for (int p = 0; p < filler.own.size(); p++) {
                band.write(filler.filled(p, guesses), damaged.picture(), p);
            }
        }
    }

    /** Fills the holes with what another picture has in the same place, at a small part of the cost. */
    public static void copy(Picture source, Plane holes, Picture damaged) {
        for (RowBand band : RowBand.around(0, holes.height(), damaged)) {
            List<FloatGrid> own = band.read(damaged);
            List<FloatGrid> theirs = band.read(source);
            FloatGrid mask = band.readMask(holes);
            for (int p = 0; p < own.size(); p++) {
                FloatGrid plane = own.get(p);
                band.write(plane.minus(plane.minus(theirs.get(p)).times(mask.sizedAs(plane))), damaged, p);
            }
        }
    }

    /** How many pixels filling these holes works on. */
    public static long effort(Plane holes) {
        IntSummaryStatistics rows = HoleMasks.rows(holes);
        return rows.getCount() == 0
                ? 0
                : (long) holes.width()
                        * Math.min(holes.height(), rows.getMax() - rows.getMin() + 2 * RowBand.MARGIN_ROWS);
    }

    private List<MotionGuess> guesses(List<TimedPicture> neighbours) {
        if (neighbours.isEmpty()) {
            return List.of();
        }
        List<FloatGrid> near = band.read(neighbours.get(0).picture());
        BlockFlow toNear = MaskedFlowEstimator.between(own.get(0), near.get(0), known);
        MotionGuess fromAround =
                new MotionGuess(toNear.completed(known, BlockFlow.still(known), ZERO_MOTION_WEIGHT), near, 1);
        if (neighbours.size() == 1) {
            return List.of(fromAround);
        }
        List<FloatGrid> far = band.read(neighbours.get(1).picture());
        // How much of the way from the nearer neighbour to the other one this picture lies; negative beyond it.
        float way = (float) ((time - neighbours.get(0).time())
                / (neighbours.get(1).time() - neighbours.get(0).time()));
        BlockFlow betweenNeighbours = MaskedFlowEstimator.between(near.get(0), far.get(0));
        if (MaskedFlowEstimator.isCut(near.get(0), betweenNeighbours.over(known).warpBilinear(far.get(0)))) {
            BlockFlow toFar = MaskedFlowEstimator.between(own.get(0), far.get(0), known);
            return List.of(
                    fromAround,
                    new MotionGuess(toFar.completed(known, BlockFlow.still(known), ZERO_MOTION_WEIGHT), far, 0.5f));
        }
        if (way < 0) {
            way = Math.max(-LONGEST_EXTRAPOLATION_INTERVALS, way) * MOMENTUM_SHARE;
            BlockFlow expected = betweenNeighbours.advected(way).times(-way);
            return List.of(
                    fromAround,
                    new MotionGuess(toNear.completed(known, expected, EXTRAPOLATED_MOTION_WEIGHT), near, 1));
        }
        betweenNeighbours = betweenNeighbours.advected(way);
        BlockFlow toFar = MaskedFlowEstimator.between(own.get(0), far.get(0), known);
        return List.of(
                new MotionGuess(
                        toNear.completed(known, betweenNeighbours.times(-way), INTERPOLATED_MOTION_WEIGHT),
                        near,
                        1 - way),
                new MotionGuess(
                        toFar.completed(known, betweenNeighbours.times(1 - way), INTERPOLATED_MOTION_WEIGHT),
                        far,
                        way));
    }

    /** A guess counts less where it fits the intact pixels around the hole badly, as one from beyond a cut does. */
    private Candidate warpAndScore(MotionGuess guess) {
        List<FloatGrid> planes = guess.source.stream()
                .map(plane -> guess.flow.over(plane).warpBicubic(plane))
                .toList();
        return scored(planes, known.filled(guess.weight));
    }

    private Candidate scored(List<FloatGrid> planes, FloatGrid weight) {
        FloatGrid misfit = own.get(0).minus(planes.get(0)).squared().meanAround(known, SURROUNDINGS_PIXELS, 1e-6f);
        return new Candidate(planes, misfit.map(i -> weight.values[i] / (USUAL_SQUARED_ERROR + misfit.values[i])));
    }

    /** Fields that are coded apart are lost apart, and the rows between the missing ones are still there. */
    private Candidate fromOtherField(Picture picture, Plane holes) {
        RowBand other = new RowBand(2, 1 - band.parity(), band.top(), band.bottom());
        List<FloatGrid> planes = other.read(picture);
        FloatGrid theirHoles = between(other.readMask(holes), known);
        return scored(
                IntStream.range(0, planes.size())
                        .mapToObj(p -> between(planes.get(p), own.get(p)))
                        .toList(),
                known.map(i -> theirHoles.values[i] > 0 ? 0 : 1));
    }

    /** The mean of the other field's rows above and below each of this one's. */
    private FloatGrid between(FloatGrid other, FloatGrid size) {
        int step = band.parity() == 0 ? -1 : 1;
        return size.map(
                i -> (other.at(i % size.width, i / size.width) + other.at(i % size.width, i / size.width + step)) / 2);
    }

    private FloatGrid filled(int p, List<Candidate> guesses) {
        FloatGrid plane = own.get(p);
        FloatGrid share = known.sizedAs(plane);
        FloatGrid intact = share.map(i -> share.values[i] > 0.99f ? 1 : 0);
        FloatGrid smooth = smoothed(plane, intact);
        FloatGrid guess = mean(p, guesses, smooth);
        FloatGrid error = plane.minus(guess);
        // After a cut the neighbours fit the edges of a hole worse than a blur of the picture itself does.
        FloatGrid misfit = error.squared().meanAround(intact, SURROUNDINGS_PIXELS, 1e-6f);
        FloatGrid detail = plane.minus(plane.meanAround(intact, SURROUNDINGS_PIXELS / 2, 1e-6f))
                .squared()
                .meanAround(intact, SURROUNDINGS_PIXELS, 1e-6f);
        FloatGrid seam = error.meanAround(intact, EDGE_BLEND_PIXELS, 0.1f);
        return plane.map(i -> {
            float ratio = misfit.values[i] / (CUT_ERROR_PER_DETAIL * detail.values[i] + LEAST_CUT_SQUARED_ERROR);
            float cut = 1 - 1 / (1 + ratio * ratio * ratio * ratio);
            return intact.values[i] > 0
                    ? plane.values[i]
                    : (1 - cut) * (guess.values[i] + seam.values[i]) + cut * smooth.values[i];
        });
    }

    /** @param fallback for the pixels that no guess has anything for */
    private FloatGrid mean(int p, List<Candidate> guesses, FloatGrid fallback) {
        FloatGrid sum = own.get(p).filled(0);
        FloatGrid total = sum.filled(0);
        for (Candidate guess : guesses) {
            float[] weight = guess.weight.sizedAs(sum).values;
            float[] plane = guess.planes.get(p).values;
            for (int i = 0; i < plane.length; i++) {
                sum.values[i] += weight[i] * plane[i];
                total.values[i] += weight[i];
            }
        }
        return sum.map(i -> total.values[i] > 0 ? sum.values[i] / total.values[i] : fallback.values[i]);
    }

    /** The intact pixels drawn into the holes, from further away the deeper a hole is; mid-grey if there are none. */
    private static FloatGrid smoothed(FloatGrid plane, FloatGrid intact) {
        FloatGrid sum = plane.map(i -> plane.values[i] * intact.values[i]);
        return pushPull(sum, intact);
    }

    private static FloatGrid pushPull(FloatGrid sum, FloatGrid weight) {
        if (sum.values.length == 1) {
            return sum.map(i -> weight.values[0] > 0 ? sum.values[0] / weight.values[0] : 128);
        }
        FloatGrid coarse = pushPull(sum.halved(), weight.halved()).sizedAs(sum);
        return sum.map(i -> sum.values[i] + (1 - weight.values[i]) * coarse.values[i]);
    }
}
