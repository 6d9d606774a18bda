package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.Peaks;
import io.unspeck.filter.papers.FlatAreas;
import io.unspeck.filter.papers.PeakSearch;
import io.unspeck.filter.papers.PixelSample;
import io.unspeck.picture.Plane;
import io.unspeck.picture.VisibleArea;
import java.util.Arrays;

/** Measures the density and the values of impulses on a sample of each picture, and steadies that over time. */
final class ImpulseMeter {
    private static final int FIRST_PIXELS = 1 << 16;
    private static final int PIXELS = 1 << 13;

    /** A codec leaves impulses near their value, which is a peak too, but a blunt one. */
    private static final double EXACT = 25;

    private static final double MANY = 0.02;
    private static final double SAME = 0.12;
    private static final int MOST_REUSES = 3;
    private static final int MOST_REUSES_IF_CALM = 11;

    private static final double MEMORY = 0.7;
    private static final double SUDDEN = 1.6;
    private static final int SMOOTHING = 6;

    /** Impulses that are spread this evenly over the grey levels are taken to be uniform. */
    private static final double EVEN = 0.25;

    private static final double UNIFORM_SHARE = 0.3;

    private PixelSample sample = new PixelSample(0);
    private Peaks peaks = Peaks.NONE;
    private final double[] strikes = new double[256];
    private double sigma;
    private int pictures;
    private Reading latest = Reading.NONE;
    private double measuredSuspects;
    private int reused;

    /**
     * @param scattered the density of the impulses that are not at a peak
     * @param shares how those are spread over the grey levels
     */
    record Reading(Peaks peaks, boolean sharedPeaks, double scattered, double[] shares, double sigma) {
        static final Reading NONE = new Reading(Peaks.NONE, false, 0, new double[256], 0);

        double density() {
            return peaks.density() + scattered * (1 - peaks.density());
        }
    }

    /**
     * @param suspects how many pixels stand out; while that stays the same, a few pictures share one reading
     * @param calm whether no impulses are known, so that only a rise matters; otherwise few suspects are too uncertain a guide
     */
    Reading measure(Plane plane, VisibleArea visible, double suspects, boolean calm) {
        boolean same = calm
                ? suspects < SUDDEN * measuredSuspects
                : suspects > MANY * plane.area() * visible.share()
                        && Math.abs(suspects - measuredSuspects) < SAME * suspects;
        if (!same || ++reused > (calm ? MOST_REUSES_IF_CALM : MOST_REUSES)) {
            reused = 0;
            measuredSuspects = suspects;
            latest = measure(plane, visible);
        }
        return latest;
    }

    private Reading measure(Plane plane, VisibleArea visible) {
        if (pictures < 2) {
            sample = new PixelSample(pictures++ == 0 ? FIRST_PIXELS : PIXELS);
        }
        sample.draw(plane, visible);
        Peaks found = PeakSearch.find(sample).atLeast(EXACT);
        peaks = new Peaks(steadied(peaks.low(), found.low()), steadied(peaks.high(), found.high()));
        FlatAreas flat = FlatAreas.measure(sample, peaks);
        double before = Arrays.stream(strikes).sum();
        boolean sudden = pictures == 1 || (isSudden(before, flat.density()) && Math.max(before, flat.density()) > 0.02);
        double memory = sudden ? 0 : MEMORY;
        Arrays.setAll(strikes, level -> memory * strikes[level] + (1 - memory) * flat.strikes()[level]);
        // Too few pixels between dense salt and pepper have enough neighbours to be measured.
        boolean measurable = peaks.density() < 0.6;
        sigma = measurable ? memory * sigma + (1 - memory) * flat.sigma() : 0;
        boolean shared =
                peaks.density() < 0.3 && PeakSearch.nativeShare(sample, peaks) > peaks.density() / 4 + 2.0 / PIXELS;
        return new Reading(
                peaks, shared, measurable ? Math.min(0.9, Arrays.stream(strikes).sum()) : 0, shares(), sigma);
    }

    private static boolean isSudden(double before, double now) {
        return now > SUDDEN * before || before > SUDDEN * now;
    }

    /** A rare peak does not stand out in every sample, so a known one lasts as long as its value is still struck. */
    private Peaks.Peak steadied(Peaks.Peak before, Peaks.Peak now) {
        if (!before.isPresent() || (now.isPresent() && now.value() != before.value())) {
            return now;
        }
        double density = now.isPresent() ? now.density() : PeakSearch.density(sample, before.value());
        if (isSudden(before.density(), density) && Math.max(before.density(), density) > 0.005) {
            return now;
        }
        double steadied = MEMORY * before.density() + (1 - MEMORY) * density;
        return steadied * PIXELS < 0.5 ? now : new Peaks.Peak(before.value(), steadied, before.prominence());
    }

    /** Smoothed, and with a floor: a level that was not seen may still be struck. */
    private double[] shares() {
        double[] shares = new double[strikes.length];
        double total = 0;
        for (int level = 0; level < shares.length; level++) {
            int from = Math.max(0, level - SMOOTHING);
            int to = Math.min(shares.length, level + SMOOTHING + 1);
            for (int near = from; near < to; near++) {
                shares[level] += strikes[near] / (to - from);
            }
            shares[level] += 1e-12;
            total += shares[level];
        }
        double unevenness = 0;
        for (double share : shares) {
            unevenness += Math.abs(share / total - 1.0 / shares.length) / 2;
        }
        double floor = unevenness < EVEN ? 1 : UNIFORM_SHARE;
        for (int level = 0; level < shares.length; level++) {
            shares[level] = (1 - floor) * shares[level] / total + floor / shares.length;
        }
        return shares;
    }
}
