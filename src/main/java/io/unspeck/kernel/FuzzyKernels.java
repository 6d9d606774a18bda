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
            int f = m <= detector.t1
                    ? 0
                    : m >= detector.t2 ? CERTAIN : ((m - detector.t1) * detector.slope()) >> FLAG_BITS;
            flags[i] = (short) Math.max(flags[i], Math.min(f, CERTAIN));
        }
    }

    /** Noise cancellation: y = (1 - f) x + f m, with m the median. */
    public void cancel(short[] x, short[] median, short[] flags, short[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            int f = flags[i];
            y[i] = word(((CERTAIN - f) * sample(x[i]) + f * sample(median[i]) + CERTAIN / 2) >> FLAG_BITS);
        }
    }
}
