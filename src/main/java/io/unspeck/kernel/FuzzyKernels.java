package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.sample;
import static io.unspeck.kernel.Tile.word;

/**
 * W. Luo, "Efficient removal of impulse noise from digital images", 2006. These are the references; a subclass holds
 * the vector versions.
 */
public class FuzzyKernels {
    /** The flag f runs from 0 to 1 in 2^7 steps, so that the blend is exact in 16-bit lanes. */
    static final short FLAG_BITS = 7;

    static final int CERTAIN = 1 << FLAG_BITS;

    /**
     * @param lowPeak the sample value of pepper; the same as {@code highPeak} if only one of them occurs
     * @param t1 in grey levels, as is {@code t2}
     */
    public record Detector(int lowPeak, int highPeak, int t1, int t2, int depth) {
        /** 1 / (T2 - T1) in fixed point, rounded up so that M = T2 gives f = 1. */
        int slope() {
            return (CERTAIN * CERTAIN + t2 - t1 - 1) / (t2 - t1);
        }

        /** The fuzzy flag f for the least difference M. */
        int flag(int m) {
            return m <= t1 ? 0 : m >= t2 ? CERTAIN : Math.min(CERTAIN, ((m - t1) * slope()) >> FLAG_BITS);
        }
    }

    FuzzyKernels() {}

    /** Raises each flag to the fuzzy flag f of the picture x, where that is higher. */
    public void raiseFlags(short[] x, short[] flags, Detector detector, int from, int to) {
        for (int i = from; i < to; i++) {
            int value = sample(x[i]);
            if (value != detector.lowPeak && value != detector.highPeak) {
                continue;
            }
            // M = min |x - s| over the neighbours s whose value is not x. Among equals alone, x is no impulse.
            int m = Integer.MAX_VALUE;
            for (int offset : RankKernels.RING) {
                int s = sample(x[i + offset]);
                m = s == value ? m : Math.min(m, Math.abs(value - s));
            }
            m = m == Integer.MAX_VALUE ? 0 : m >> (detector.depth - 8);
            flags[i] = (short) Math.max(flags[i], detector.flag(m));
        }
    }

    /** Noise cancellation: y = (1 - f) x + f m, with m the median. */
    public void cancel(short[] x, short[] median, short[] flags, short[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] = word(blend(sample(x[i]), sample(median[i]), flags[i]));
        }
    }

    /** As {@link #raiseFlags}, for bytes. Those cannot be multiplied, so M - 128 stands in for f, which rises with it. */
    public void raiseDifferences(byte[] x, byte[] differences, Detector detector, int from, int to) {
        for (int i = from; i < to; i++) {
            int value = x[i] & 0xFF;
            if (value != detector.lowPeak && value != detector.highPeak) {
                continue;
            }
            int m = 0;
            for (int offset : RankKernels.RING) {
                int difference = Math.abs(value - (x[i + offset] & 0xFF));
                m = m == 0 || (difference > 0 && difference < m) ? difference : m;
            }
            differences[i] = (byte) Math.max(differences[i], m + Byte.MIN_VALUE);
        }
    }

    /** Noise cancellation in bytes, with the result of {@link #raiseDifferences}. */
    public void cancel(byte[] x, byte[] median, byte[] differences, byte[] y, Detector detector, int from, int to) {
        for (int i = from; i < to; i++) {
            y[i] = (byte) blend(x[i] & 0xFF, median[i] & 0xFF, detector.flag(differences[i] - Byte.MIN_VALUE));
        }
    }

    private static int blend(int x, int median, int f) {
        return ((CERTAIN - f) * x + f * median + CERTAIN / 2) >> FLAG_BITS;
    }
}
