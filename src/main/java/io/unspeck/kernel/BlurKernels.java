package io.unspeck.kernel;

/** Separable smoothing of floats. These are the references; a subclass holds the vector versions. */
public class BlurKernels {
    BlurKernels() {}

    /** One half of a Gaussian from its centre outwards, with the whole adding up to 1. */
    public static float[] gaussian(int radius, double sigma) {
        double total = 0;
        for (int k = -radius; k <= radius; k++) {
            total += Math.exp(-k * k / (2 * sigma * sigma));
        }
        float[] taps = new float[radius + 1];
        for (int k = 0; k <= radius; k++) {
            taps[k] = (float) (Math.exp(-k * k / (2 * sigma * sigma)) / total);
        }
        return taps;
    }

    /** Both directions; {@code in} must be valid {@code taps.length - 1} rows beyond the range, and may be {@code out}. */
    public final void blur(float[] in, float[] out, float[] scratch, float[] taps, int from, int to) {
        convolve(in, scratch, taps, Tile.STRIDE, from, to);
        Tile.fence(scratch, from, to);
        convolve(scratch, out, taps, 1, from, to);
    }

    /** A symmetric filter along one direction: {@code step} is 1 or the stride. */
    public void convolve(float[] in, float[] out, float[] taps, int step, int from, int to) {
        for (int i = from; i < to; i++) {
            float sum = in[i] * taps[0];
            for (int k = 1; k < taps.length; k++) {
                sum += (in[i - k * step] + in[i + k * step]) * taps[k];
            }
            out[i] = sum;
        }
    }

    public void multiply(float[] a, float[] b, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = a[i] * b[i];
        }
    }
}
