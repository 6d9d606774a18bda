package io.unspeck.conceal;

import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fills the holes of a picture from its neighbours in time. The motion in a hole is not known, so it is guessed twice,
 * from the motion around the hole and from that between the neighbours, and the results are averaged.
 */
public final class HoleFiller {
    /** How firmly a hole keeps the expected motion against that around it: none expected, from before, from both sides. */
    private static final float TRUST_STILL = 0.005f;

    private static final float TRUST_AHEAD = 0.05f;
    private static final float TRUST_BETWEEN = 1;

    /** How much of the last motion goes on, and for how many times its own duration at most. */
    private static final float MOMENTUM = 0.9f;

    private static final float FURTHEST_AHEAD = 4;

    /** In pixels: how far the step at a hole's edge is smoothed into it, and what counts as its surroundings. */
    private static final float SEAM = 3;

    private static final float SURROUNDINGS = 24;

    /** The squared error, in grey levels, that a good guess has anyway. */
    private static final float USUAL_MISFIT = 40;

    /** A guess is from beyond a cut if its squared error is this many times the picture's own detail, plus a floor. */
    private static final float CUT = 3;

    private static final float LEAST_CUT = 100;

    private final Band band;
    private final List<Grid> own;
    private final Grid known;
    private final double time;

    /** A way to fill the holes, and how much it counts. */
    private record Guess(Flow flow, List<Grid> source, float weight) {}

    /** What a guess gives for each plane, and how much it counts at each pixel of the luma. */
    private record Candidate(List<Grid> planes, Grid weight) {}

    private HoleFiller(Band band, Timed damaged, Grid holes) {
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
    public static void fill(Timed damaged, Plane holes, List<Timed> neighbours, boolean bothFields) {
        IntSummaryStatistics rows = Masks.rows(holes);
        if (rows.getCount() == 0) {
            return;
        }
        for (Band band : Band.around(rows.getMin(), rows.getMax(), damaged.picture())) {
            Grid mask = band.readMask(holes);
            if (mask.mean() == 0) {
                continue;
            }
            HoleFiller filler = new HoleFiller(band, damaged, mask);
            List<Candidate> guesses = new ArrayList<>(
                    filler.guesses(neighbours).stream().map(filler::tried).toList());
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
        for (Band band : Band.around(0, holes.height(), damaged)) {
            List<Grid> own = band.read(damaged);
            List<Grid> theirs = band.read(source);
            Grid mask = band.readMask(holes);
            for (int p = 0; p < own.size(); p++) {
                Grid plane = own.get(p);
                band.write(plane.minus(plane.minus(theirs.get(p)).times(mask.sizedAs(plane))), damaged, p);
            }
        }
    }

    /** How many pixels filling these holes works on. */
    public static long effort(Plane holes) {
        IntSummaryStatistics rows = Masks.rows(holes);
        return rows.getCount() == 0
                ? 0
                : (long) holes.width() * Math.min(holes.height(), rows.getMax() - rows.getMin() + 2 * Band.MARGIN);
    }

    private List<Guess> guesses(List<Timed> neighbours) {
        if (neighbours.isEmpty()) {
            return List.of();
        }
        List<Grid> near = band.read(neighbours.get(0).picture());
        Flow toNear = FlowSearch.between(own.get(0), near.get(0), known);
        Guess fromAround = new Guess(toNear.completed(known, Flow.still(known), TRUST_STILL), near, 1);
        if (neighbours.size() == 1) {
            return List.of(fromAround);
        }
        List<Grid> far = band.read(neighbours.get(1).picture());
        // How much of the way from the nearer neighbour to the other one this picture lies; negative beyond it.
        float way = (float) ((time - neighbours.get(0).time())
                / (neighbours.get(1).time() - neighbours.get(0).time()));
        Flow passing = FlowSearch.between(near.get(0), far.get(0));
        if (FlowSearch.isCut(near.get(0), passing.over(known).smoothly(far.get(0)))) {
            Flow toFar = FlowSearch.between(own.get(0), far.get(0), known);
            return List.of(fromAround, new Guess(toFar.completed(known, Flow.still(known), TRUST_STILL), far, 0.5f));
        }
        if (way < 0) {
            way = Math.max(-FURTHEST_AHEAD, way) * MOMENTUM;
            Flow expected = passing.carried(way).times(-way);
            return List.of(fromAround, new Guess(toNear.completed(known, expected, TRUST_AHEAD), near, 1));
        }
        passing = passing.carried(way);
        Flow toFar = FlowSearch.between(own.get(0), far.get(0), known);
        return List.of(
                new Guess(toNear.completed(known, passing.times(-way), TRUST_BETWEEN), near, 1 - way),
                new Guess(toFar.completed(known, passing.times(1 - way), TRUST_BETWEEN), far, way));
    }

    /** A guess counts less where it fits the sound pixels around the hole badly, as one from beyond a cut does. */
    private Candidate tried(Guess guess) {
        List<Grid> planes = guess.source.stream()
                .map(plane -> guess.flow.over(plane).sharply(plane))
                .toList();
        return weighed(planes, known.filled(guess.weight));
    }

    private Candidate weighed(List<Grid> planes, Grid weight) {
        Grid misfit = own.get(0).minus(planes.get(0)).squared().meanAround(known, SURROUNDINGS, 1e-6f);
        return new Candidate(planes, misfit.map(i -> weight.values[i] / (USUAL_MISFIT + misfit.values[i])));
    }

    /** Fields that are coded apart are lost apart, and the rows between the missing ones are still there. */
    private Candidate fromOtherField(Picture picture, Plane holes) {
        Band other = new Band(2, 1 - band.parity(), band.top(), band.bottom());
        List<Grid> planes = other.read(picture);
        Grid theirHoles = between(other.readMask(holes), known);
        return weighed(
                IntStream.range(0, planes.size())
                        .mapToObj(p -> between(planes.get(p), own.get(p)))
                        .toList(),
                known.map(i -> theirHoles.values[i] > 0 ? 0 : 1));
    }

    /** The mean of the other field's rows above and below each of this one's. */
    private Grid between(Grid other, Grid size) {
        int step = band.parity() == 0 ? -1 : 1;
        return size.map(
                i -> (other.at(i % size.width, i / size.width) + other.at(i % size.width, i / size.width + step)) / 2);
    }

    private Grid filled(int p, List<Candidate> guesses) {
        Grid plane = own.get(p);
        Grid share = known.sizedAs(plane);
        Grid sound = share.map(i -> share.values[i] > 0.99f ? 1 : 0);
        Grid smooth = smoothed(plane, sound);
        Grid guess = mean(p, guesses, smooth);
        Grid error = plane.minus(guess);
        // After a cut the neighbours fit the edges of a hole worse than a blur of the picture itself does.
        Grid misfit = error.squared().meanAround(sound, SURROUNDINGS, 1e-6f);
        Grid detail = plane.minus(plane.meanAround(sound, SURROUNDINGS / 2, 1e-6f))
                .squared()
                .meanAround(sound, SURROUNDINGS, 1e-6f);
        Grid seam = error.meanAround(sound, SEAM, 0.1f);
        return plane.map(i -> {
            float ratio = misfit.values[i] / (CUT * detail.values[i] + LEAST_CUT);
            float cut = 1 - 1 / (1 + ratio * ratio * ratio * ratio);
            return sound.values[i] > 0
                    ? plane.values[i]
                    : (1 - cut) * (guess.values[i] + seam.values[i]) + cut * smooth.values[i];
        });
    }

    /** @param fallback for the pixels that no guess has anything for */
    private Grid mean(int p, List<Candidate> guesses, Grid fallback) {
        Grid sum = own.get(p).filled(0);
        Grid total = sum.filled(0);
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

    /** The sound pixels drawn into the holes, from further away the deeper a hole is; mid-grey if there are none. */
    private static Grid smoothed(Grid plane, Grid sound) {
        Grid sum = plane.map(i -> plane.values[i] * sound.values[i]);
        return pulledIn(sum, sound);
    }

    private static Grid pulledIn(Grid sum, Grid weight) {
        if (sum.values.length == 1) {
            return sum.map(i -> weight.values[0] > 0 ? sum.values[0] / weight.values[0] : 128);
        }
        Grid coarse = pulledIn(sum.halved(), weight.halved()).sizedAs(sum);
        return sum.map(i -> sum.values[i] + (1 - weight.values[i]) * coarse.values[i]);
    }
}
