package io.unspeck.kernel;

/**
 * Arithmetic on whole rows of grey levels, of any length. These are the references; a subclass holds the vector versions.
 */
public class RowKernels {
    /** Chosen: an offset fades out over this many grey levels above black, so that black borders stay black. */
    public static final float OFFSET_FADE_LEVELS = 16;

    RowKernels() {}

    /** Adds {@code factor} times the source from {@code at} on to the row from {@code from} to {@code to}. */
    public void addScaled(float[] source, int at, float factor, float[] row, int from, int to) {
        for (int i = from; i < to; i++) {
            row[i] += factor * source[at + i - from];
        }
    }

    /** The sum of the products of {@code count} pairs. */
    public float dot(float[] a, int atA, float[] b, int atB, int count) {
        float sum = 0;
        for (int i = 0; i < count; i++) {
            sum += a[atA + i] * b[atB + i];
        }
        return sum;
    }

    /**
     * Undoes a change of exposure. What lies at or below {@code black} stays as it is.
     *
     * @param logGains the natural logarithm of each pixel's gain; the exponential is taken to its third power
     * @param offset in grey levels
     */
    public void relight(float[] row, float[] logGains, float offset, float black, int from, int to) {
        for (int i = from; i < to; i++) {
            float light = Math.max(0, row[i] - black);
            float gain = logGains[i];
            float excess = gain * (1 + gain * (gain * (1f / 6) - 0.5f));
            row[i] -= light * excess + Math.min(light, OFFSET_FADE_LEVELS) * (offset / OFFSET_FADE_LEVELS);
        }
    }
}
