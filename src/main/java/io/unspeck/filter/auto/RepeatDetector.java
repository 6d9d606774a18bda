package io.unspeck.filter.auto;

import io.unspeck.filter.Field;
import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;
import io.unspeck.picture.RunPair;
import java.util.List;

/**
 * Recognises a picture that repeats the one before, exactly or up to a codec's error. A repeat has the same noise, so
 * it must not be averaged as a new frame.
 */
final class RepeatDetector {
    /** Pictures are compared in short runs of pixels, which share a cache line. */
    private static final int RUNS = 128;

    private static final int RUN_PIXELS = 16;

    /** Chosen. A repeat's squared difference is below this share of the one between distinct pictures nearby. */
    private static final double MOST_DIFFERENCE_SHARE = 1 / 20.0;

    /** Chosen. A larger change in any pixel is a real event, and no codec's error. */
    private static final int LARGEST_ERROR_LEVELS = 24;

    private double usualDifference;

    /** @param coming the picture in question, and those after it */
    boolean isRepeat(List<Plane> last, List<Field> coming) {
        List<Plane> picture = coming.get(0).planes();
        Difference difference = Difference.between(last.get(0), picture.get(0));
        double next = coming.size() > 1
                ? Difference.between(picture.get(0), coming.get(1).planes().get(0)).inEqualLight
                : 0;
        boolean repeat = difference.plain <= MOST_DIFFERENCE_SHARE * Math.max(usualDifference, next);
        for (int p = 0; p < picture.size() && repeat; p++) {
            repeat = last.get(p).sameSamples(picture.get(p))
                    || (difference.plain > 0 && isClose(last.get(p), picture.get(p)));
        }
        // A scene that comes to rest after a burst of motion must not pass for repeats for ever.
        usualDifference = repeat ? usualDifference / 2 : difference.inEqualLight;
        return repeat;
    }

    /**
     * Sums of squared differences over the sampled runs.
     *
     * @param inEqualLight what remains once each run's gain and offset are matched. Beside the plain difference of a
     *     flash, the frames of a still scene would pass for repeats.
     */
    private record Difference(double plain, double inEqualLight) {
        static Difference between(Plane a, Plane b) {
            double plain = 0;
            double inEqualLight = 0;
            for (int run = 0; run < RUNS; run++) {
                Difference part = ofRun(a, b, GoldenSequence.place(run, a.width()), run * a.height() / RUNS);
                plain += part.plain;
                inEqualLight += part.inEqualLight;
            }
            return new Difference(plain, inEqualLight);
        }

        private static Difference ofRun(Plane a, Plane b, int left, int y) {
            RunPair runs = RunPair.of(a, y, b, y, left, Math.min(RUN_PIXELS, a.width() - left));
            double uncorrelated =
                    Math.sqrt(Math.max(0, runs.firstVariance() * runs.secondVariance())) - runs.covariance();
            double plain = runs.squaredDifference();
            return new Difference(plain, Math.max(0, Math.min(plain, 2 * uncorrelated)));
        }
    }

    private static boolean isClose(Plane a, Plane b) {
        for (int y = 0; y < a.height(); y++) {
            for (int x = 0; x < a.width(); x++) {
                if (Math.abs(a.get(x, y) - b.get(x, y)) > LARGEST_ERROR_LEVELS * a.valuesPerLevel()) {
                    return false;
                }
            }
        }
        return true;
    }
}
