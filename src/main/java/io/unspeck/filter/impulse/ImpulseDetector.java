package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.DamageModel;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.diagnosis.Peaks;
import io.unspeck.filter.step.Frame;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures the impulses in one plane of each frame, and has a fitted model say how likely the shot is to have any. The
 * constants here belong to the measurement, which is made as if it had; they are chosen.
 */
final class ImpulseDetector {
    private static final int LEVELS = 256;

    /** Texture reads as impulses up to this density, so a lower one is measured by counting dots. */
    static final double DENSE = 0.03;

    /** If this share of the pixels stands out and changes, a sample is worth its cost. */
    private static final double MANY_SUSPECTS = 0.005;

    /** Impulses this dense touch, and few of them are dots. */
    private static final double TOO_DENSE_FOR_SHAPES = 0.3;

    /** About one impulse in so many lands on a flat place with enough contrast to be seen as a dot. */
    private static final double IMPULSES_A_DOT = 2;

    private final Workers workers;
    private final DamageModel model;
    private final int planeIndex;
    private final StuckPixelDetector stuckDetector = new StuckPixelDetector();
    private final ImpulseMeter meter = new ImpulseMeter();
    private @Nullable ImpulseEvidence evidence;
    private boolean wasLikely;
    private boolean wasDense;

    /** @param impulses what the frame has if the shot has impulses and stuck pixels */
    record Result(Impulses impulses, double logOdds, double stuckLogOdds) {}

    ImpulseDetector(Workers workers, DamageModel model, int planeIndex) {
        this.workers = workers;
        this.model = model;
        this.planeIndex = planeIndex;
    }

    /** Takes frames in their order. */
    Result examine(Frame frame) {
        Plane plane = frame.plane(planeIndex);
        double area = Math.max(1, plane.area() * frame.visible().share());
        List<Plane> around = frame.nearestInShot().stream()
                .map(other -> other.plane(planeIndex))
                .toList();
        OutlierSearch.Found found = OutlierSearch.search(plane, wasDense, workers);
        OutlierSearch.Found moving = found.where(mark -> !mark.isSteadyIn(around));
        boolean restless = moving.suspects().count() > Math.max(found.suspects().count() / 4, MANY_SUSPECTS * area);
        ImpulseMeter.Reading reading = restless || wasDense || found.dots().count() > 0
                ? meter.measure(plane, frame.visible(), found.suspects().count(), !wasLikely)
                : ImpulseMeter.Reading.NONE;

        if (evidence == null || frame.diagnosis().startsShot()) {
            evidence = new ImpulseEvidence(plane);
        }
        evidence.add(found, moving, reading, plane, around, area);
        double logOdds = evidence.hasMarks() ? model.logOdds(evidence.features()) : Diagnosis.PRIOR_LOG_ODDS;
        wasLikely = logOdds >= 0;
        wasDense = wasLikely && reading.density() > DENSE;

        Impulses.Stuck stuck = (wasDense && reading.peaks().isPresent())
                ? Impulses.Stuck.NONE
                : stuckDetector.see(found.dots(), plane, around, reading.sigma(), area);
        return new Result(measured(reading, moving.dots(), stuck, plane, area), logOdds, stuckDetector.logOdds());
    }

    private static Impulses measured(
            ImpulseMeter.Reading reading, Outliers dots, Impulses.Stuck stuck, Plane plane, double area) {
        if (dots.count() == 0 && reading.density() <= DENSE) {
            return new Impulses(Peaks.NONE, false, new double[LEVELS], stuck, reading.sigma());
        }
        Peaks peaks = new Peaks(
                confirmed(reading.peaks().low(), dots, plane),
                confirmed(reading.peaks().high(), dots, plane));
        double[] strikes = strikes(reading, leastScattered(peaks, dots, plane) * plane.area() / area);
        return new Impulses(peaks, peaks.isPresent() && reading.sharedPeaks(), strikes, stuck, reading.sigma());
    }

    /** The density that the dots of other values than the peaks' vouch for. */
    private static double leastScattered(Peaks peaks, Outliers dots, Plane plane) {
        Outliers offPeak = dots.where(dot -> !peaks.contains(plane.get(dot.x(), dot.y())));
        // Amid dense salt and pepper, it is the good pixels that look like dots.
        boolean besidePeaks =
                peaks.density() < TOO_DENSE_FOR_SHAPES && offPeak.reach(2) && offPeak.count() > dots.count() / 100;
        return (besidePeaks || !peaks.isPresent()) ? IMPULSES_A_DOT * Math.max(1, offPeak.count()) / plane.area() : 0;
    }
    /** The paper between letters makes a peak too, but none of the dots have its value. */
    private static Peaks.Peak confirmed(Peaks.Peak peak, Outliers dots, Plane plane) {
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
