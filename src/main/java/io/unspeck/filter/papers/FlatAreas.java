package io.unspeck.filter.papers;

import io.unspeck.diagnosis.Peaks;
import java.util.Arrays;

/**
 * Measures random-valued impulses and grain where the picture is flat. Pixels are chosen by their neighbours alone and
 * judged by their own value, so the choice does not bias the result.
 *
 * @param levelDensities for each grey level, the share of pixels that an impulse sets to it
 * @param outliers how many sampled pixels that rests on
 * @param sigma the standard deviation of what remains, in grey levels
 */
public record FlatAreas(double[] levelDensities, int outliers, double sigma) {
    /** Chosen: this share of the pixels, those with the least spread among their neighbours, counts as flat. */
    private static final double FLAT_SHARE = 0.25;
    /** Chosen: an impulse differs from its neighbours' median by more than so many grey levels. */
    private static final int LEAST_OUTLIER_LEVELS = 24;
    /** Chosen: a pixel is used only if so many of its eight neighbours are neither salt nor pepper. */
    private static final int LEAST_NEIGHBOURS = 5;

    /** Derived: the median of the neighbours is itself noisy, and widens the differences by this factor. */
    private static final double MEDIAN_NOISE = 1.07;

    private static final int[] RING = {
        -PixelSample.STRIDE - 1,
        -PixelSample.STRIDE,
        -PixelSample.STRIDE + 1,
        -1,
        1,
        PixelSample.STRIDE - 1,
        PixelSample.STRIDE,
        PixelSample.STRIDE + 1
    };

    public double density() {
        return Math.min(0.95, Arrays.stream(levelDensities).sum());
    }

    /** @param peaks salt and pepper, which is left out */
    public static FlatAreas measure(PixelSample sample, Peaks peaks) {
        int[] points = new int[sample.runs() * sample.runLength()];
        int count = gather(sample, peaks, points);
        int[] spreads = new int[256];
        for (int i = 0; i < count; i++) {
            spreads[spread(points[i])]++;
        }
        // Bars and clipped areas have no grain, and would hide that of the picture.
        int limit = quantile(spreads, spreads[0] + FLAT_SHARE * (count - spreads[0]));
        int flat = 0;
        for (int i = 0; i < count; i++) {
            if (spread(points[i]) <= limit) {
                points[flat++] = points[i];
            }
        }
        double sigma = coreSigma(points, flat);
        return countOutliers(points, flat, sigma);
    }

    /** Packs each usable pixel's spread of neighbours, their median in half levels, and its own level into an int. */
    private static int gather(PixelSample sample, Peaks peaks, int[] points) {
        int shift = sample.depth() - 8;
        int low = peaks.low().value();
        int high = peaks.high().value();
        char[] values = sample.values;
        int[] n = new int[RING.length];
        int count = 0;
        for (int run = 0; run < sample.runs(); run++) {
            for (int i = PixelSample.start(run), end = i + sample.runLength(); i < end; i++) {
                int usable = 0;
                for (int k = 0; k < n.length; k++) {
                    int value = values[i + RING[k]];
                    boolean atPeak = value == low || value == high;
                    n[k] = atPeak ? 256 : value >> shift;
                    usable += atPeak ? 0 : 1;
                }
                if (usable >= LEAST_NEIGHBOURS && values[i] != low && values[i] != high) {
                    sortEight(n);
                    int spread = usable > 6 ? n[usable - 2] - n[1] : n[usable - 1] - n[0];
                    points[count++] = spread << 17 | (n[(usable - 1) / 2] + n[usable / 2]) << 8 | values[i] >> shift;
                }
            }
        }
        return count;
    }

    /** Batcher's network: no branches, which noise would make unpredictable. */
    static void sortEight(int[] n) {
        order(n, 0, 1, 2, 3);
        order(n, 4, 5, 6, 7);
        order(n, 0, 2, 1, 3);
        order(n, 4, 6, 5, 7);
        order(n, 1, 2, 5, 6);
        order(n, 0, 4, 3, 7);
        order(n, 1, 5, 2, 6);
        order(n, 2, 4, 3, 5);
        order(n, 1, 2, 3, 4);
        order(n, 5, 6, 0, 7);
    }

    private static void order(int[] n, int a, int b, int c, int d) {
        int first = Math.min(n[a], n[b]);
        n[b] = Math.max(n[a], n[b]);
        n[a] = first;
        int second = Math.min(n[c], n[d]);
        n[d] = Math.max(n[c], n[d]);
        n[c] = second;
    }

    private static int spread(int point) {
        return point >> 17;
    }

    private static int doubledMedian(int point) {
        return point >> 8 & 0x1FF;
    }

    private static int level(int point) {
        return point & 0xFF;
    }

    private static int quantile(int[] histogram, double rank) {
        int seen = 0;
        for (int i = 0; i < histogram.length; i++) {
            seen += histogram[i];
            if (seen >= rank) {
                return i;
            }
        }
        return histogram.length - 1;
    }

    /** Fits a Gaussian on a uniform floor to the differences from the median, by expectation maximisation. */
    private static double coreSigma(int[] points, int count) {
        int[] halves = new int[512];
        int total = 0;
        for (int i = 0; i < count; i++) {
            if (spread(points[i]) > 0) {
                halves[Math.abs(2 * level(points[i]) - doubledMedian(points[i]))]++;
                total++;
            }
        }
        if (total < 32 || total < count / 20) {
            return 0;
        }
        double sigma = Math.max(0.5, quantile(halves, 0.4 * total));
        double core = 0.8;
        for (int round = 0; round < 12; round++) {
            double weights = 1e-9;
            double squares = 0;
            for (int h = 0; h < Math.min(halves.length, 12 * sigma); h++) {
                double d = h / 2.0;
                double likely = core * Math.exp(-d * d / (2 * sigma * sigma)) / (sigma * Math.sqrt(2 * Math.PI));
                double weight = halves[h] * likely / (likely + (1 - core) / 256 + 1e-12);
                weights += weight;
                squares += weight * d * d;
            }
            sigma = Math.max(0.3, Math.sqrt(squares / weights));
            core = Math.min(0.9999, weights / total);
        }
        return sigma / MEDIAN_NOISE;
    }

    /** A level's rate is its count over the number of pixels at which an impulse of that level would have shown. */
    private static FlatAreas countOutliers(int[] points, int count, double sigma) {
        int distance = (int) Math.max(LEAST_OUTLIER_LEVELS, 4.2 * sigma);
        int[] backgrounds = new int[256];
        int[] hits = new int[256];
        for (int i = 0; i < count; i++) {
            int median = doubledMedian(points[i]) / 2;
            backgrounds[median]++;
            hits[level(points[i])] += Math.abs(level(points[i]) - median) > distance ? 1 : 0;
        }
        int[] below = new int[257];
        for (int level = 0; level < 256; level++) {
            below[level + 1] = below[level] + backgrounds[level];
        }
        int[] exposed = new int[256];
        Arrays.setAll(exposed, v -> count - below[Math.min(256, v + distance + 1)] + below[Math.max(0, v - distance)]);
        int outliers = Arrays.stream(hits).sum();
        double average = outliers / (Arrays.stream(exposed).sum() + 1.0);
        // Where a level could hardly have shown, the average over all levels stands in.
        double prior = 1 + count / 20.0;
        double[] levelDensities = new double[256];
        Arrays.setAll(levelDensities, v -> (hits[v] + prior * average) / (exposed[v] + prior));
        return new FlatAreas(levelDensities, outliers, sigma);
    }
}
