package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.picture.Plane;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Decides, picture after picture, whether a sensor has stuck pixels. */
final class StuckPixelDetector {
    private static final double TELLING_DENSITY = 2e-5;
    private static final int LEAST_TELLING = 6;

    /** A dot that holds its place while its surroundings change by this many grey levels is not part of the scene. */
    private static final double DEFIANCE = 4;

    private static final int DEFIANT_PICTURES = 3;
    private static final int MEMORY_PICTURES = 250;

    private Map<Long, Integer> defiant = new HashMap<>();
    private int remembered;

    double logOdds() {
        return remembered > 0 ? Diagnosis.HIGHEST_LOG_ODDS : Diagnosis.PRIOR_LOG_ODDS;
    }

    /** Takes in the next picture, and returns the stuck pixels that it has if the sensor has any. */
    Impulses.Stuck see(Outliers dots, Plane plane, List<Plane> around, double sigma, double area) {
        if (around.isEmpty()) {
            return Impulses.Stuck.NONE;
        }
        Plane other = around.get(0);
        Outliers steady = dots.where(dot -> dot.isSteadyIn(around));
        // Of dense impulses, some fall on each other by chance.
        boolean beyondChance = steady.count() > dots.count() * dots.count() / area * 8;
        Outliers lively = steady.where(dot -> isLively(dot, dot.changesAround(other, plane), around));
        boolean many = beyondChance && lively.reach(Math.max(LEAST_TELLING, TELLING_DENSITY * area));
        remembered = countDefiance(steady, plane, other, sigma) || many ? MEMORY_PICTURES : Math.max(0, remembered - 1);
        if (steady.count() == 0) {
            return Impulses.Stuck.NONE;
        }
        double change = steady.examples().stream()
                .mapToInt(dot -> dot.changeIn(other))
                .average()
                .orElse(0);
        return new Impulses.Stuck(steady.count() / area, 0.5 + 2.5 * change);
    }

    private boolean countDefiance(Outliers steady, Plane plane, Plane other, double sigma) {
        Map<Long, Integer> counts = new HashMap<>();
        boolean any = false;
        for (Outlier dot : steady.examples()) {
            long place = (long) dot.y() * plane.width() + dot.x();
            int[] changes = dot.changesAround(other, plane);
            // Seven of the eight must agree, which no streak and no chance brings about.
            int count = defiant.getOrDefault(place, 0) + (Math.max(changes[1], -changes[6]) > DEFIANCE + sigma ? 1 : 0);
            counts.put(place, count >= DEFIANT_PICTURES ? 0 : count);
            any |= count >= DEFIANT_PICTURES;
        }
        defiant = counts;
        return any;
    }

    /** Whether its surroundings change. On a night sky that is not enough: a star has grain too, and a stuck pixel none. */
    private static boolean isLively(Outlier dot, int[] changes, List<Plane> around) {
        if (dot.telling()) {
            return changes[0] < 0 || changes[changes.length - 1] > 0;
        }
        boolean grainy = changes[changes.length - 2] - changes[1] > DEFIANCE;
        return dot.alone()
                && grainy
                && around.size() > 1
                && around.stream().allMatch(other -> dot.changeIn(other) == 0);
    }
}
