package io.unspeck.filter.papers;

import io.unspeck.diagnosis.Peaks;
import java.util.Arrays;

/**
 * Luo's histogram peak search. The histogram is of lone pixels, far from all four neighbours: a black bar or a white
 * page is a peak of the plain histogram, but has no noise in it.
 */
public final class PeakSearch {
    /** Chosen: a pixel is lone if it differs from all four neighbours by more than so many grey levels. */
    private static final int LONE_LEVELS = 16;
    /** Chosen: a neighbour is unlike a peak's value beyond so many grey levels. */
    private static final int UNLIKE_LEVELS = 12;
    /** Chosen: a peak has at least so many lone pixels, and so many times the mean of the levels beside it. */
    private static final int LEAST_COUNT = 5;

    private static final double LEAST_PROMINENCE = 6;
    /** Chosen: so many grey levels on each side of a peak are compared with it. */
    private static final int SHOULDER_LEVELS = 8;

    private PeakSearch() {}

    public static Peaks find(PixelSample sample) {
        int shift = sample.depth() - 8;
        int far = LONE_LEVELS << shift;
        int[] lone = new int[256];
        int[] leader = new int[256];
        int[] votes = new int[256];
        char[] values = sample.values;
        for (int run = 0; run < sample.runs(); run++) {
            for (int i = PixelSample.start(run), end = i + sample.runLength(); i < end; i++) {
                int value = values[i];
                if (nearest(values, i, value) > far) {
                    int level = value >> shift;
                    lone[level]++;
                    // Boyer and Moore's majority vote finds the exact value within the grey level.
                    leader[level] = votes[level] == 0 ? value : leader[level];
                    votes[level] += leader[level] == value ? 1 : -1;
                }
            }
        }
        int first = tallest(lone, -256);
        int second = outermost(lone, tallest(lone, first));
        first = outermost(lone, first);
        Peaks.Peak a = examine(sample, lone, first, leader[first]);
        Peaks.Peak b = examine(sample, lone, second, leader[second]);
        boolean ordered =
                (a.isPresent() && b.isPresent()) ? first < second : a.isPresent() ? first < 128 : second >= 128;
        return ordered ? new Peaks(a, b) : new Peaks(b, a);
    }

    private static int nearest(char[] values, int i, int value) {
        return Math.min(
                Math.min(Math.abs(values[i - 1] - value), Math.abs(values[i + 1] - value)),
                Math.min(
                        Math.abs(values[i - PixelSample.STRIDE] - value),
                        Math.abs(values[i + PixelSample.STRIDE] - value)));
    }

    /** The share of the pixels that have a peak's value in the picture itself, flat areas of that value aside. */
    public static double genuinePeakValueShare(PixelSample sample, Peaks peaks) {
        char[] values = sample.values;
        int count = 0;
        int all = 0;
        for (int run = 0; run < sample.runs() && peaks.isPresent(); run++) {
            for (int i = PixelSample.start(run), end = i + sample.runLength(); i < end; i++) {
                int left = values[i - 1];
                boolean flat = peaks.contains(left)
                        && values[i + 1] == left
                        && values[i - PixelSample.STRIDE] == left
                        && values[i + PixelSample.STRIDE] == left;
                all += flat ? 0 : 1;
                count += !flat && peaks.contains(values[i]) ? 1 : 0;
            }
        }
        return count / (all + 1.0) - peaks.density();
    }

    private static int tallest(int[] histogram, int awayFrom) {
        int best = -1;
        for (int level = 0; level < histogram.length; level++) {
            if (Math.abs(level - awayFrom) > 4 * SHOULDER_LEVELS && (best < 0 || histogram[level] > histogram[best])) {
                best = level;
            }
        }
        return best;
    }

    /** Where salt is the majority on a white page, the page's own pixels are the lone ones; the salt lies further out. */
    private static int outermost(int[] lone, int level) {
        int end = level < 128 ? 0 : 255;
        boolean rival = Math.abs(end - level) > SHOULDER_LEVELS
                && Math.abs(end - level) <= 4 * SHOULDER_LEVELS
                && lone[end] >= LEAST_COUNT + lone[level] / 50;
        return rival && lone[end] > LEAST_PROMINENCE * (1 + lone[level < 128 ? 1 : 254]) ? end : level;
    }

    private static Peaks.Peak examine(PixelSample sample, int[] lone, int level, int value) {
        int from = Math.max(0, level - SHOULDER_LEVELS);
        int to = Math.min(255, level + SHOULDER_LEVELS);
        double shoulder = (Arrays.stream(lone, from, to + 1).sum() - lone[level] + 1.0) / (to - from);
        if (lone[level] < LEAST_COUNT || lone[level] < LEAST_PROMINENCE * shoulder) {
            return Peaks.Peak.ABSENT;
        }
        return new Peaks.Peak(value, density(sample, value), lone[level] / shoulder);
    }

    /**
     * Impulses fall whatever the neighbours are, so its rate between unlike neighbours is its rate everywhere. The
     * picture can only add to that, so the lowest of three such rates counts: print has gaps, but not along its strokes.
     */
    public static double density(PixelSample sample, int value) {
        int far = UNLIKE_LEVELS << (sample.depth() - 8);
        char[] values = sample.values;
        int[] candidates = new int[4];
        int[] atPeak = new int[4];
        for (int run = 0; run < sample.runs(); run++) {
            for (int i = PixelSample.start(run), end = i + sample.runLength(); i < end; i++) {
                int across = (far - Math.min(Math.abs(values[i - 1] - value), Math.abs(values[i + 1] - value))) >>> 31;
                int down = (far
                                - Math.min(
                                        Math.abs(values[i - PixelSample.STRIDE] - value),
                                        Math.abs(values[i + PixelSample.STRIDE] - value)))
                        >>> 31;
                candidates[across + 2 * down]++;
                atPeak[across + 2 * down] += ((values[i] ^ value) - 1) >>> 31;
            }
        }
        double enclosed = atPeak[3] / (candidates[3] + 1.0);
        double inRow = (atPeak[1] + atPeak[3]) / (candidates[1] + candidates[3] + 1.0);
        double inColumn = (atPeak[2] + atPeak[3]) / (candidates[2] + candidates[3] + 1.0);
        return Math.min(enclosed, Math.min(inRow, inColumn));
    }
}
