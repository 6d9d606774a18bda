package io.unspeck.filter.lasting;

import java.util.Arrays;

/** Statistics that a few wild values do not upset. */
public final class RobustStats {
    /** Derived: the standard deviation of a Gaussian over the median of its absolute values. */
    private static final float SIGMAS_PER_MEDIAN = 1.4826f;

    private RobustStats() {}

    public static float median(float[] values) {
        return median(values, values.length);
    }

    /** Of the first {@code count} values, which are left as they are; 0 if there are none. */
    public static float median(float[] values, int count) {
        return quantile(values, count, 0.5);
    }

    /** Of the first {@code count} values, which are left as they are; 0 if there are none. */
    public static float quantile(float[] values, int count, double share) {
        if (count == 0) {
            return 0;
        }
        float[] sorted = Arrays.copyOf(values, count);
        Arrays.sort(sorted);
        double place = share * (count - 1);
        int below = (int) place;
        return sorted[below] + (float) (place - below) * (sorted[Math.min(count - 1, below + 1)] - sorted[below]);
    }

    /** The standard deviation around zero of the first {@code count} values, from the median of their sizes. */
    public static float sigma(float[] values, int count) {
        float[] sizes = new float[count];
        for (int i = 0; i < count; i++) {
            sizes[i] = Math.abs(values[i]);
        }
        return SIGMAS_PER_MEDIAN * median(sizes);
    }

    /** The Geman-McClure weight of an error: 1 at zero, a quarter at {@code scale}, and soon nothing beyond. */
    public static float weight(float error, float scale) {
        float share = scale * scale / (scale * scale + error * error);
        return share * share;
    }

    public static float clamp(float value, float least, float most) {
        return value < least ? least : value > most ? most : value;
    }

    public static int clamp(int value, int least, int most) {
        return Math.max(least, Math.min(most, value));
    }
}
