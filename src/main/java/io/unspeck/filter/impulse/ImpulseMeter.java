package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.Peaks;
import io.unspeck.filter.papers.FlatAreas;
import io.unspeck.filter.papers.PeakSearch;
import io.unspeck.filter.papers.PixelSample;
import io.unspeck.picture.Plane;
import io.unspeck.picture.VisibleArea;
import java.util.Arrays;

/** Measures the density and the values of impulses on a sample of each picture, and keeps a running mean of them. */
final class ImpulseMeter {
    /** Chosen: the sizes of the first sample and of each later one. */
    private static final int FIRST_PIXELS = 1 << 16;

    private static final int PIXELS = 1 << 13;

    /**
     * Chosen: salt and pepper is at least this prominent. A codec leaves impulses near their value, which makes a
     * blunter peak.
     */
    private static final double EXACT_PROMINENCE = 25;

    /**
     * Chosen: with this share of the pixels as candidates, a count that changes by less than the second share shows
     * that the impulses are the same.
     */
    private static final double MANY_CANDIDATES_SHARE = 0.02;

    private static final double SAME_COUNT_SHARE = 0.12;
    /** Chosen: so many later pictures may share a measurement, with impulses and without. */
    private static final int MOST_REUSES = 3;

    private static final int MOST_REUSES_IF_CALM = 11;

    /** Chosen: the weight of the running mean against a new measurement. */
    private static final double FADE_PER_MEASUREMENT = 0.7;
    /** Chosen: a density that changes by this factor starts a new mean. */
    private static final double SUDDEN_RATIO = 1.6;
    /** Chosen: the histogram of impulses is smoothed over so many grey levels each way. */
    private static final int SMOOTHING_LEVELS = 6;

    /** Chosen: a histogram within this total variation distance of a uniform one is taken to be uniform. */
    private static final double UNIFORM_DISTANCE = 0.25;

    /** Chosen: any other histogram is mixed with this share of a uniform one. */
    private static final double UNIFORM_SHARE = 0.3;

    private PixelSample sample = new PixelSample(0);
    private Peaks peaks = Peaks.NONE;
    private final double[] levelDensities = new double[256];
    private double sigma;
    private int pictures;
    private Measurement latest = Measurement.NONE;
    private double measuredCandidates;
    private int reused;

    /**
     * @param randomValued the density of the impulses that are not at a peak
     * @param shares how those are spread over the grey levels
     */
    record Measurement(
            Peaks peaks, boolean peakValuesOccurInScene, double randomValued, double[] shares, double sigma) {
        static final Measurement NONE = new Measurement(Peaks.NONE, false, 0, new double[256], 0);

        double density() {
            return peaks.density() + randomValued * (1 - peaks.density());
        }
    }

    /**
     * @param candidates how many pixels stand out; while that stays the same, a few pictures share one measurement
     * @param calm whether no impulses are known, so that only a rise matters; otherwise few candidates are too uncertain a guide
     */
    Measurement measure(Plane plane, VisibleArea visible, double candidates, boolean calm) {
        boolean same = calm
                ? candidates < SUDDEN_RATIO * measuredCandidates
                : candidates > MANY_CANDIDATES_SHARE * plane.area() * visible.share()
                        && Math.abs(candidates - measuredCandidates) < SAME_COUNT_SHARE * candidates;
        if (!same || ++reused > (calm ? MOST_REUSES_IF_CALM : MOST_REUSES)) {
            reused = 0;
            measuredCandidates = candidates;
            latest = measure(plane, visible);
        }
        return latest;
    }

    private Measurement measure(Plane plane, VisibleArea visible) {
        if (pictures < 2) {
            sample = new PixelSample(pictures++ == 0 ? FIRST_PIXELS : PIXELS);
        }
        sample.draw(plane, visible);
        Peaks found = PeakSearch.find(sample).atLeast(EXACT_PROMINENCE);
        peaks = new Peaks(steadied(peaks.low(), found.low()), steadied(peaks.high(), found.high()));
        FlatAreas flat = FlatAreas.measure(sample, peaks);
        double before = Arrays.stream(levelDensities).sum();
        boolean sudden = pictures == 1 || (isSudden(before, flat.density()) && Math.max(before, flat.density()) > 0.02);
        double memory = sudden ? 0 : FADE_PER_MEASUREMENT;
        Arrays.setAll(
                levelDensities, level -> memory * levelDensities[level] + (1 - memory) * flat.levelDensities()[level]);
        // Too few pixels between dense salt and pepper have enough neighbours to be measured.
        boolean measurable = peaks.density() < 0.6;
        sigma = measurable ? memory * sigma + (1 - memory) * flat.sigma() : 0;
        boolean shared = peaks.density() < 0.3
                && PeakSearch.genuinePeakValueShare(sample, peaks) > peaks.density() / 4 + 2.0 / PIXELS;
        return new Measurement(
                peaks,
                shared,
                measurable ? Math.min(0.9, Arrays.stream(levelDensities).sum()) : 0,
                shares(),
                sigma);
    }

    private static boolean isSudden(double before, double now) {
        return now > SUDDEN_RATIO * before || before > SUDDEN_RATIO * now;
    }

    /** A rare peak does not stand out in every sample, so a known one lasts as long as impulses still have its value. */
    private Peaks.Peak steadied(Peaks.Peak before, Peaks.Peak now) {
        if (!before.isPresent() || (now.isPresent() && now.value() != before.value())) {
            return now;
        }
        double density = now.isPresent() ? now.density() : PeakSearch.density(sample, before.value());
        if (isSudden(before.density(), density) && Math.max(before.density(), density) > 0.005) {
            return now;
        }
        double steadied = FADE_PER_MEASUREMENT * before.density() + (1 - FADE_PER_MEASUREMENT) * density;
        return steadied * PIXELS < 0.5 ? now : new Peaks.Peak(before.value(), steadied, before.prominence());
    }

    /** The histogram of impulses, smoothed and with a floor, since a level that was not seen may still occur. */
    private double[] shares() {
        double[] shares = new double[levelDensities.length];
        double total = 0;
        for (int level = 0; level < shares.length; level++) {
            int from = Math.max(0, level - SMOOTHING_LEVELS);
            int to = Math.min(shares.length, level + SMOOTHING_LEVELS + 1);
            for (int near = from; near < to; near++) {
                shares[level] += levelDensities[near] / (to - from);
            }
            shares[level] += 1e-12;
            total += shares[level];
        }
        double unevenness = 0;
        for (double share : shares) {
            unevenness += Math.abs(share / total - 1.0 / shares.length) / 2;
        }
        double floor = unevenness < UNIFORM_DISTANCE ? 1 : UNIFORM_SHARE;
        for (int level = 0; level < shares.length; level++) {
            shares[level] = (1 - floor) * shares[level] / total + floor / shares.length;
        }
        return shares;
    }
}
