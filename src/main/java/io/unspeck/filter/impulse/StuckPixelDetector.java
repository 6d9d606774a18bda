package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.picture.Plane;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides, picture after picture, whether a sensor has stuck pixels: dots that hold their place and value while the
 * pixels around them change.
 */
final class StuckPixelDetector {
    /** Chosen: one picture convinces if this share of its pixels, and at least the second number, are such dots. */
    private static final double CONVINCING_SHARE = 2e-5;

    private static final int LEAST_CONVINCING_DOTS = 6;

    /** Chosen: a dot that holds while its surroundings change by so many grey levels is not part of the scene. */
    private static final double CHANGE_AROUND_LEVELS = 4;

    /** Chosen: one dot convinces once it has held so in this many pictures. */
    private static final int CONVINCING_HOLDS = 3;
    /** Chosen: the decision stands this long, since a still scene gives no evidence. */
    private static final int MEMORY_PICTURES = 250;

    private Map<Long, Integer> holdsByPlace = new HashMap<>();
    private int remembered;

    double logOdds() {
        return remembered > 0 ? Diagnosis.HIGHEST_LOG_ODDS : Diagnosis.PRIOR_LOG_ODDS;
    }

    /** Takes in the next picture, and returns the stuck pixels that it has if the sensor has any. */
    Impulses.Stuck examine(Outliers dots, Plane plane, List<Plane> around, double sigma, double area) {
        if (around.isEmpty()) {
            return Impulses.Stuck.NONE;
        }
        Plane other = around.get(0);
        Outliers steady = dots.where(dot -> dot.isSteadyIn(around));
        // Of dense impulses, some fall on each other by chance.
        boolean beyondChance = steady.count() > dots.count() * dots.count() / area * 8;
        Outliers amidChange =
                steady.where(dot -> hasChangingSurroundings(dot, dot.changesAround(other, plane), around));
        boolean many = beyondChance && amidChange.reach(Math.max(LEAST_CONVINCING_DOTS, CONVINCING_SHARE * area));
        remembered = countHoldsAgainstChange(steady, plane, other, sigma) || many
                ? MEMORY_PICTURES
                : Math.max(0, remembered - 1);
        if (steady.count() == 0) {
            return Impulses.Stuck.NONE;
        }
        double change = steady.examples().stream()
                .mapToInt(dot -> dot.changeIn(other))
                .average()
                .orElse(0);
        return new Impulses.Stuck(steady.count() / area, 0.5 + 2.5 * change);
    }

    private boolean countHoldsAgainstChange(Outliers steady, Plane plane, Plane other, double sigma) {
        Map<Long, Integer> counts = new HashMap<>();
        boolean any = false;
        for (Outlier dot : steady.examples()) {
            long place = (long) dot.y() * plane.width() + dot.x();
            int[] changes = dot.changesAround(other, plane);
            // Seven of the eight must agree, which no streak and no chance brings about.
            int count = holdsByPlace.getOrDefault(place, 0)
                    + (Math.max(changes[1], -changes[6]) > CHANGE_AROUND_LEVELS + sigma ? 1 : 0);
            counts.put(place, count >= CONVINCING_HOLDS ? 0 : count);
            any |= count >= CONVINCING_HOLDS;
        }
        holdsByPlace = counts;
        return any;
    }

    /** Whether its surroundings change. On a night sky that is not enough: a star has grain too, and a stuck pixel none. */
    private static boolean hasChangingSurroundings(Outlier dot, int[] changes, List<Plane> around) {
        if (dot.isUnlikeAStar()) {
            return changes[0] < 0 || changes[changes.length - 1] > 0;
        }
        boolean grainy = changes[changes.length - 2] - changes[1] > CHANGE_AROUND_LEVELS;
        return dot.alone()
                && grainy
                && around.size() > 1
                && around.stream().allMatch(other -> dot.changeIn(other) == 0);
    }
}
