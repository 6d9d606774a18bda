package io.unspeck.filter.impulse;

import io.unspeck.noise.MarkSearch;
import io.unspeck.noise.Marks;
import io.unspeck.noise.Peaks;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.List;

/**
 * Finds out which impulses each picture of a plane has. Stars, print and thin lines look like them too, so a mark counts
 * only if the pictures around do not account for it, or if there are too many to be anything else.
 */
final class Diagnoser {
    private static final int LEVELS = 256;

    /** Texture reads as impulses up to this density, so only a higher one speaks for itself. */
    private static final double DENSE = 0.03;

    /** If this share of the pixels stands out and changes, a sample is worth its cost. */
    private static final double MANY_SUSPECTS = 0.005;

    /** Impulses this dense touch, and few of them are dots. */
    private static final double TOO_DENSE_FOR_SHAPES = 0.3;

    /** About one impulse in so many lands on a flat place with enough contrast to be seen as a dot. */
    private static final double IMPULSES_A_DOT = 2;

    private static final double LEAST_DOTS_AN_IMPULSE = 0.005;

    /** Exact impulses spill nothing into their neighbours on average, and the sharpest snow twice this. */
    private static final double SMEARED = 0.1;

    private final Workers workers;
    private final DotDetector dotDetector = new DotDetector();
    private final StuckDetector stuckDetector = new StuckDetector();
    private final ImpulseMeter meter = new ImpulseMeter();

    private boolean wasDense;

    Diagnoser(Workers workers) {
        this.workers = workers;
    }

    /** @param around the two nearest pictures, as far as there are any */
    Diagnosis diagnose(Plane plane, List<Plane> around) {
        MarkSearch.Found found = MarkSearch.search(plane, wasDense, workers);
        MarkSearch.Found moving = found.where(mark -> !mark.isSteadyIn(around));
        boolean dots = dotDetector.seesNoise(moving.dots(), plane, around) && !areSmeared(moving.dots(), plane);
        boolean changing = moving.suspects().count() > found.suspects().count() / 4;
        boolean restless = changing && moving.suspects().count() > MANY_SUSPECTS * plane.area();
        boolean worthMeasuring = restless || wasDense || found.dots().count() > 0;
        ImpulseMeter.Reading reading = worthMeasuring
                ? meter.measure(plane, found.suspects().count(), !dots && !wasDense)
                : ImpulseMeter.Reading.NONE;

        // Salt on a bright picture has few pixels that stand out.
        boolean faintPeaks = changing && !around.isEmpty() && reading.peaks().density() > TOO_DENSE_FOR_SHAPES;
        boolean dense = reading.density() > DENSE
                && (dots || faintPeaks || (restless && hasItsDots(reading, moving.dots(), plane)));
        wasDense = dense;

        Diagnosis.Stuck stuck = (dense && reading.peaks().isPresent())
                ? Diagnosis.Stuck.NONE
                : stuckDetector.see(found.dots(), plane, around, reading.sigma());
        if (!dots && !dense) {
            return new Diagnosis(Peaks.NONE, false, new double[LEVELS], stuck, reading.sigma());
        }
        Peaks peaks = new Peaks(
                confirmed(reading.peaks().low(), moving.dots(), plane),
                confirmed(reading.peaks().high(), moving.dots(), plane));
        double[] strikes = strikes(reading, leastScattered(peaks, moving.dots(), plane));
        return new Diagnosis(peaks, peaks.isPresent() && reading.sharedPeaks(), strikes, stuck, reading.sigma());
    }

    /** Such impulses are for the next step, which does better with them whole. */
    private static boolean areSmeared(Marks dots, Plane plane) {
        Marks tested = dots.few();
        return tested.where(dot -> dot.spillIn(plane) > SMEARED).count() > tested.count() * 2 / 3;
    }

    /** Moving print is restless too, but has next to no dots. Grain hides dots, and the densest impulses have none. */
    private static boolean hasItsDots(ImpulseMeter.Reading reading, Marks dots, Plane plane) {
        double least =
                LEAST_DOTS_AN_IMPULSE * reading.density() * plane.area() / (1 + reading.sigma() * reading.sigma());
        return dots.count() > least || reading.density() > TOO_DENSE_FOR_SHAPES;
    }

    /** The density that the dots of other values than the peaks' vouch for. */
    private static double leastScattered(Peaks peaks, Marks dots, Plane plane) {
        Marks offPeak = dots.where(dot -> !peaks.contains(plane.get(dot.x(), dot.y())));
        // Amid dense salt and pepper, it is the good pixels that look like dots.
        boolean besidePeaks =
                peaks.density() < TOO_DENSE_FOR_SHAPES && offPeak.reach(2) && offPeak.count() > dots.count() / 100;
        return (besidePeaks || !peaks.isPresent()) ? IMPULSES_A_DOT * Math.max(1, offPeak.count()) / plane.area() : 0;
    }
    /** The paper between letters makes a peak too, but none of the dots have its value. */
    private static Peaks.Peak confirmed(Peaks.Peak peak, Marks dots, Plane plane) {
        boolean amongDots =
                dots.where(dot -> plane.get(dot.x(), dot.y()) == peak.value()).count() > dots.count() / 50;
        return amongDots || peak.density() > TOO_DENSE_FOR_SHAPES / 2 ? peak : Peaks.Peak.ABSENT;
    }

    /** Texture puts a floor under the sampled density, so a low one is held to what the count of dots allows. */
    private static double[] strikes(ImpulseMeter.Reading reading, double least) {
        double density = reading.scattered();
        if (density < DENSE) {
            density = Math.max(least, Math.min(density, least * (4 + reading.sigma() * reading.sigma() / 4)));
        }
        double[] strikes = new double[LEVELS];
        for (int level = 0; level < strikes.length; level++) {
            strikes[level] = density * reading.shares()[level];
        }
        return strikes;
    }
}
