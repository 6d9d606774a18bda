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
 * Measures the impulses in one plane of each frame as if the shot had some, and has a fitted model say how likely that
 * is. A dot is a pixel that stands out from all eight neighbours.
 */
final class ImpulseDetector {
    private static final int LEVELS = 256;

    /**
     * Chosen: texture reads as impulses up to this share of the pixels, so a lower one is measured by counting dots.
     */
    static final double DENSE_SHARE = 0.03;

    /** Chosen: if this share of the pixels stands out and changes, a sample is worth its cost. */
    private static final double MANY_CANDIDATES_SHARE = 0.005;

    /** Chosen: at this share of the pixels impulses touch, and few of them are dots. */
    private static final double TOUCHING_SHARE = 0.3;

    /** Chosen: about one impulse in so many lands on a flat place with enough contrast to be seen as a dot. */
    private static final double IMPULSES_PER_DOT = 2;

    /** Chosen: counts of dots in a frame. A channel that makes the second number on average never makes only the first. */
    private static final int STRAY_DOTS = 2;

    private static final int BURST_DOTS = 50;

    /** Chosen: in a lone picture, twenty dots that are sharper than a lens turn doubt into a repair. */
    private static final double LOG_ODDS_PER_SHARP_DOT = 0.3;

    /** Chosen: below these log odds the model has seen print or a pattern, which is sharp too. */
    private static final double DOUBTFUL_LOG_ODDS = -2;

    private final Workers workers;
    private final DamageModel model;
    private final int planeIndex;
    private final StuckPixelDetector stuckDetector = new StuckPixelDetector();
    private final ImpulseMeter meter = new ImpulseMeter();
    private @Nullable ImpulseEvidence evidence;
    private final SpotCheck spotCheck = new SpotCheck();
    private @Nullable Result latest;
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
        if (latest != null && !frame.diagnosis().startsShot() && spotCheck.passes(plane, workers)) {
            return latest;
        }
        double area = Math.max(1, plane.area() * frame.visible().share());
        List<Plane> around = frame.nearestInShot().stream()
                .map(other -> other.plane(planeIndex))
                .toList();
        OutlierSearch.Result found = OutlierSearch.search(plane, wasDense, workers);
        OutlierSearch.Result unsteady = found.where(outlier -> !outlier.isSteadyIn(around));
        boolean restless =
                unsteady.candidates().count() > Math.max(found.candidates().count() / 4, MANY_CANDIDATES_SHARE * area);
        ImpulseMeter.Measurement measurement =
                restless || wasDense || found.dots().count() > 0
                        ? meter.measure(
                                plane, frame.visible(), found.candidates().count(), !wasLikely)
                        : ImpulseMeter.Measurement.NONE;

        if (evidence == null || frame.diagnosis().startsShot()) {
            evidence = new ImpulseEvidence(plane);
        }
        // With no other picture, sparse dots that all lie on a night sky cannot be told from stars, and are no
        // evidence.
        boolean mayBeStars = around.isEmpty()
                && measurement.density() <= DENSE_SHARE
                && found.dots().where(dot -> !dot.isOnNightSky()).count() == 0;
        if (!mayBeStars) {
            evidence.add(found, unsteady, measurement, plane, around, frame.visible());
        }
        double logOdds = evidence.hasOutliers() ? model.logOdds(evidence.features()) : Diagnosis.PRIOR_LOG_ODDS;
        if (around.isEmpty() && logOdds > DOUBTFUL_LOG_ODDS) {
            // The model leans on other pictures, and without any it cannot tell hot pixels from the glitter that it was
            // shown.
            logOdds += LOG_ODDS_PER_SHARP_DOT * evidence.dotsSharperThanALens();
        }
        wasLikely = logOdds >= 0;
        wasDense = wasLikely && measurement.density() > DENSE_SHARE;

        Impulses.Stuck stuck = (wasDense && measurement.peaks().isPresent())
                ? Impulses.Stuck.NONE
                : stuckDetector.examine(found.dots(), plane, around, measurement.sigma(), area);
        spotCheck.add(found, Math.max(logOdds, stuckDetector.logOdds()) <= Diagnosis.PRIOR_LOG_ODDS);
        // A dot or two after a burst of hundreds belong to the scene, and not to the channel that made the burst.
        boolean burstIsOver = unsteady.dots().count() <= STRAY_DOTS && evidence.usualMovingDots() > BURST_DOTS;
        latest = new Result(
                measured(measurement, unsteady.dots().where(dot -> !burstIsOver), stuck, plane, area),
                logOdds,
                stuckDetector.logOdds());
        return latest;
    }

    private static Impulses measured(
            ImpulseMeter.Measurement measurement, Outliers dots, Impulses.Stuck stuck, Plane plane, double area) {
        if (dots.count() == 0 && measurement.density() <= DENSE_SHARE) {
            return new Impulses(Peaks.NONE, false, new double[LEVELS], stuck, measurement.sigma());
        }
        Peaks peaks = new Peaks(
                confirmed(measurement.peaks().low(), dots, plane),
                confirmed(measurement.peaks().high(), dots, plane));
        double[] levelDensities =
                levelDensities(measurement, leastRandomValued(peaks, dots, plane) * plane.area() / area);
        return new Impulses(
                peaks,
                peaks.isPresent() && measurement.peakValuesOccurInScene(),
                levelDensities,
                stuck,
                measurement.sigma());
    }

    /** The density that the dots of other values than the peaks' vouch for. */
    private static double leastRandomValued(Peaks peaks, Outliers dots, Plane plane) {
        Outliers offPeak = dots.where(dot -> !peaks.contains(plane.get(dot.x(), dot.y())));
        // Amid dense salt and pepper, it is the good pixels that look like dots.
        boolean besidePeaks =
                peaks.density() < TOUCHING_SHARE && offPeak.reach(2) && offPeak.count() > dots.count() / 100;
        return (besidePeaks || !peaks.isPresent()) ? IMPULSES_PER_DOT * Math.max(1, offPeak.count()) / plane.area() : 0;
    }
    /** The paper between letters makes a peak too, but none of the dots have its value. */
    private static Peaks.Peak confirmed(Peaks.Peak peak, Outliers dots, Plane plane) {
        boolean amongDots =
                dots.where(dot -> plane.get(dot.x(), dot.y()) == peak.value()).count() > dots.count() / 50;
        return amongDots || peak.density() > TOUCHING_SHARE / 2 ? peak : Peaks.Peak.ABSENT;
    }

    /** Texture puts a floor under the sampled density, so a low one is held to what the count of dots allows. */
    private static double[] levelDensities(ImpulseMeter.Measurement measurement, double least) {
        double density = measurement.randomValued();
        if (density < DENSE_SHARE) {
            density = Math.max(least, Math.min(density, least * (4 + measurement.sigma() * measurement.sigma() / 4)));
        }
        double[] levelDensities = new double[LEVELS];
        for (int level = 0; level < levelDensities.length; level++) {
            levelDensities[level] = density * measurement.shares()[level];
        }
        return levelDensities;
    }
}
