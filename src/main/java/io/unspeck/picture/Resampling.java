package io.unspeck.picture;

import java.util.function.DoubleUnaryOperator;

/** A filter along one direction of a {@link FloatPlane}: for each output, the inputs that it takes and their weights. */
final class Resampling {
    private final int length;
    private final int taps;
    private final int[] sources;
    private final float[] weights;

    private Resampling(int from, int to, double radius, DoubleUnaryOperator shape) {
        length = to;
        taps = (int) (2 * radius) + 1;
        sources = new int[to * taps];
        weights = new float[to * taps];
        for (int i = 0; i < to; i++) {
            double centre = (i + 0.5) * from / to - 0.5;
            int first = (int) Math.ceil(centre - radius - 1e-9);
            float total = 0;
            for (int k = 0; k < taps; k++) {
                sources[i * taps + k] = Plane.mirror(first + k, from);
                weights[i * taps + k] = (float) shape.applyAsDouble(Math.abs(first + k - centre));
                total += weights[i * taps + k];
            }
            for (int k = 0; k < taps; k++) {
                weights[i * taps + k] /= total;
            }
        }
    }

    static Resampling blur(int length, double sigma) {
        return new Resampling(
                length, length, Math.ceil(2.5 * sigma), d -> StrictMath.exp(-d * d / (2 * sigma * sigma)));
    }

    static Resampling cubic(int from, int to) {
        double stretch = Math.max(1, (double) from / to);
        return new Resampling(from, to, 2 * stretch, d -> cubicAt((float) (d / stretch)));
    }

    private static float cubicAt(float distance) {
        return distance < 1
                ? FloatPlane.between(0, 1, 0, 0, distance)
                : distance < 2 ? FloatPlane.between(1, 0, 0, 0, distance - 1) : 0;
    }

    FloatPlane down(FloatPlane in) {
        int width = in.width();
        FloatPlane out = new FloatPlane(width, length);
        float[] sum = new float[width];
        float[] row = new float[width];
        for (int y = 0; y < length; y++) {
            for (int k = 0; k < taps; k++) {
                // The compiler makes vector code of a loop only if all its arrays share an index.
                System.arraycopy(in.values(), sources[y * taps + k] * width, row, 0, width);
                float weight = weights[y * taps + k];
                float kept = k == 0 ? 0 : 1;
                for (int x = 0; x < width; x++) {
                    sum[x] = kept * sum[x] + weight * row[x];
                }
            }
            System.arraycopy(sum, 0, out.values(), y * width, width);
        }
        return out;
    }

    FloatPlane across(FloatPlane in) {
        return transposed(down(transposed(in)));
    }

    private static FloatPlane transposed(FloatPlane in) {
        FloatPlane out = new FloatPlane(in.height(), in.width());
        for (int y = 0; y < in.height(); y++) {
            for (int x = 0; x < in.width(); x++) {
                out.values()[x * in.height() + y] = in.values()[y * in.width() + x];
            }
        }
        return out;
    }
}
