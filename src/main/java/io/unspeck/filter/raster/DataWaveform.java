package io.unspeck.filter.raster;

import io.unspeck.picture.Plane;
import java.util.Arrays;

/**
 * Tells a line of data from a line of picture by its clock. Captions, VITC and teletext all swing between black and one
 * higher level, at multiples of a bit period. The Rayleigh test says how well the crossings keep to such a period.
 */
final class DataWaveform {
    /** Chosen: blanking lies below this grey level, with set-up and noise. */
    static final int HIGHEST_BLANKING_LEVEL = 56;

    /** Derived: captions have the smallest swing, 50 IRE or 110 grey levels, and a worn tape leaves half of it. */
    private static final int LEAST_SWING_LEVELS = 50;

    /** Derived: the clock run-in of a caption alone has 14. */
    private static final int LEAST_CROSSINGS = 12;

    /** Derived: teletext has the shortest bits, 1.95 samples at 13.5 MHz. Impulses have runs of one. */
    private static final double SHORTEST_BIT_PIXELS = 1.6;

    /** Chosen: the bit period is searched within this share of the length of the shorter runs. */
    private static final double PERIOD_TOLERANCE = 0.25;

    /** Chosen: the crossings of data keep at least this well to its clock, from 0 to 1. */
    private static final double LEAST_COHERENCE = 0.6;

    /** Derived: the shortest cycle lasts two bits and the next three, so this lies between them. */
    private static final double LEAST_LONG_CYCLE_BITS = 2.5;

    private DataWaveform() {}

    /** The natural logarithm of the odds against the row's crossings keeping to a clock by chance; 0 if they keep to none. */
    static double evidence(Plane plane, int y) {
        double[] crossings = crossings(plane, y);
        int count = crossings.length;
        if (count < LEAST_CROSSINGS) {
            return 0;
        }
        // Pairs of runs do not depend on the slicing level, as single runs do.
        double[] cycles = new double[count - 2];
        Arrays.setAll(cycles, n -> crossings[n + 2] - crossings[n]);
        Arrays.sort(cycles);
        double bit = cycles[cycles.length / 8] / 2;
        double span = crossings[count - 1] - crossings[0];
        // A row of lamps or a fence repeats one cycle, while data has runs of several bits too.
        boolean varied = cycles[cycles.length - 1 - cycles.length / 8] > LEAST_LONG_CYCLE_BITS * bit;
        if (bit < SHORTEST_BIT_PIXELS || span < plane.width() / 4.0 || !varied) {
            return 0;
        }
        double best = 0;
        double lowest = 1 / (bit * (1 + PERIOD_TOLERANCE));
        double highest = 1 / Math.max(SHORTEST_BIT_PIXELS, bit * (1 - PERIOD_TOLERANCE));
        for (double frequency = lowest; frequency < highest; frequency += 0.25 / span) {
            best = Math.max(best, coherence(crossings, frequency));
        }
        double tries = 1 + (highest - lowest) * span;
        return best < LEAST_COHERENCE ? 0 : Math.max(0, count * best * best - Math.log(tries));
    }

    private static double coherence(double[] crossings, double frequency) {
        double cosines = 0;
        double sines = 0;
        for (double crossing : crossings) {
            cosines += Math.cos(2 * Math.PI * frequency * crossing);
            sines += Math.sin(2 * Math.PI * frequency * crossing);
        }
        return Math.hypot(cosines, sines) / crossings.length;
    }

    /** Where the row crosses the level between its low and high, with hysteresis; nowhere if it does not swing from black. */
    private static double[] crossings(Plane plane, int y) {
        int[] levels = new int[plane.width()];
        int[] histogram = new int[256];
        for (int x = 0; x < levels.length; x++) {
            levels[x] = Math.min(255, plane.get(x, y) / plane.valuesPerLevel());
            histogram[levels[x]]++;
        }
        int low = quantile(histogram, levels.length / 6);
        int high = quantile(histogram, levels.length - levels.length / 12);
        if (low > HIGHEST_BLANKING_LEVEL || high - low < LEAST_SWING_LEVELS) {
            return new double[0];
        }
        double middle = (low + high) / 2.0 + 0.25;
        double[] found = new double[levels.length];
        int count = 0;
        double latest = 0;
        boolean isHigh = levels[0] > middle;
        for (int x = 1; x < levels.length; x++) {
            if ((levels[x - 1] > middle) != (levels[x] > middle)) {
                latest = x - (levels[x] - middle) / (levels[x] - levels[x - 1]);
            }
            if ((isHigh ? middle - levels[x] : levels[x] - middle) > (high - low) / 8.0) {
                isHigh = !isHigh;
                found[count++] = latest;
            }
        }
        return Arrays.copyOf(found, count);
    }

    private static int quantile(int[] histogram, int rank) {
        int level = 0;
        for (int below = histogram[0]; below < rank; below += histogram[level]) {
            level++;
        }
        return level;
    }
}
