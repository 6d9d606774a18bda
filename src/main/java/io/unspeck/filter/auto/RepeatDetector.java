package io.unspeck.filter.auto;

import io.unspeck.filter.Field;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Scatter;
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
        double difference = squaredDifference(last.get(0), picture.get(0));
        double next = coming.size() > 1
                ? squaredDifference(picture.get(0), coming.get(1).planes().get(0))
                : 0;
        boolean repeat = difference <= MOST_DIFFERENCE_SHARE * Math.max(usualDifference, next);
        for (int p = 0; p < picture.size() && repeat; p++) {
            repeat =
                    last.get(p).sameSamples(picture.get(p)) || (difference > 0 && isClose(last.get(p), picture.get(p)));
        }
        // A scene that comes to rest after a burst of motion must not pass for repeats for ever.
        usualDifference = repeat ? usualDifference / 2 : difference;
        return repeat;
    }

    private static double squaredDifference(Plane a, Plane b) {
        double sum = 0;
        for (int run = 0; run < RUNS; run++) {
            int left = Scatter.place(run, a.width());
            int y = run * a.height() / RUNS;
            for (int x = left; x < Math.min(a.width(), left + RUN_PIXELS); x++) {
                double difference = a.get(x, y) - b.get(x, y);
                sum += difference * difference;
            }
        }
        return sum;
    }

    private static boolean isClose(Plane a, Plane b) {
        for (int y = 0; y < a.height(); y++) {
            for (int x = 0; x < a.width(); x++) {
                if (Math.abs(a.get(x, y) - b.get(x, y)) > LARGEST_ERROR_LEVELS * a.grey()) {
                    return false;
                }
            }
        }
        return true;
    }
}
