package io.unspeck.picture;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;

/** Grey levels with no rounding and no limits, for work that need not be fast. */
public record FloatPlane(int width, int height, float[] values) {
    public FloatPlane(int width, int height) {
        this(width, height, new float[width * height]);
    }

    public static FloatPlane of(Plane plane) {
        FloatPlane levels = new FloatPlane(plane.width(), plane.height());
        float scale = 1f / plane.valuesPerLevel();
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                levels.values[y * plane.width() + x] = plane.get(x, y) * scale;
            }
        }
        return levels;
    }

    public static FloatPlane drawn(int width, int height, DoubleSupplier value) {
        FloatPlane plane = new FloatPlane(width, height);
        for (int i = 0; i < plane.values.length; i++) {
            plane.values[i] = (float) value.getAsDouble();
        }
        return plane;
    }

    public FloatPlane blank() {
        return new FloatPlane(width, height);
    }

    /** Mirrored at the edges. */
    public float get(int x, int y) {
        return values[Plane.mirror(y, height) * width + Plane.mirror(x, width)];
    }

    /** Does nothing outside the plane. */
    public void add(int x, int y, double value) {
        if (x >= 0 && x < width && y >= 0 && y < height) {
            values[y * width + x] += (float) value;
        }
    }

    public void addTo(Plane plane) {
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                plane.setClamped(x, y, plane.get(x, y) + values[y * width + x] * plane.valuesPerLevel());
            }
        }
    }

    public FloatPlane with(FloatPlane other, DoubleBinaryOperator combine) {
        FloatPlane result = blank();
        for (int i = 0; i < values.length; i++) {
            result.values[i] = (float) combine.applyAsDouble(values[i], other.values[i]);
        }
        return result;
    }

    public FloatPlane map(DoubleUnaryOperator change) {
        FloatPlane result = blank();
        for (int i = 0; i < values.length; i++) {
            result.values[i] = (float) change.applyAsDouble(values[i]);
        }
        return result;
    }

    public FloatPlane plus(double gain, FloatPlane other) {
        FloatPlane result = blank();
        for (int i = 0; i < values.length; i++) {
            result.values[i] = values[i] + (float) gain * other.values[i];
        }
        return result;
    }

    public FloatPlane times(double gain) {
        return blank().plus(gain, this);
    }

    public double meanSquare() {
        double sum = 0;
        for (float value : values) {
            sum += value * value;
        }
        return sum / values.length;
    }

    /** The top left corner; a larger size mirrors the edge. */
    public FloatPlane cropped(int newWidth, int newHeight) {
        FloatPlane result = new FloatPlane(newWidth, newHeight);
        for (int y = 0; y < newHeight; y++) {
            for (int x = 0; x < newWidth; x++) {
                result.values[y * newWidth + x] = get(x, y);
            }
        }
        return result;
    }

    /** Gaussian, with these standard deviations in pixels. */
    public FloatPlane blurred(double across, double down) {
        FloatPlane result = down > 0 ? Resampling.blur(height, down).down(this) : this;
        return across > 0 ? Resampling.blur(width, across).across(result) : result;
    }

    /** Bicubic, as most scalers are. */
    public FloatPlane resized(int newWidth, int newHeight) {
        FloatPlane result =
                newHeight == height ? this : Resampling.cubic(height, newHeight).down(this);
        return newWidth == width ? result : Resampling.cubic(width, newWidth).across(result);
    }

    /** Between the pixels, bicubic. */
    public float sample(double x, double y) {
        int left = (int) Math.floor(x) - 1;
        int top = (int) Math.floor(y) - 1;
        float across = (float) (x - left - 1);
        float down = (float) (y - top - 1);
        return between(
                row(left, top, across),
                row(left, top + 1, across),
                row(left, top + 2, across),
                row(left, top + 3, across),
                down);
    }

    private float row(int left, int y, float across) {
        if (left < 0 || left + 3 >= width || y < 0 || y >= height) {
            return between(get(left, y), get(left + 1, y), get(left + 2, y), get(left + 3, y), across);
        }
        int at = y * width + left;
        return between(values[at], values[at + 1], values[at + 2], values[at + 3], across);
    }

    /** Catmull and Rom's curve from b to c. */
    static float between(float a, float b, float c, float d, float t) {
        return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    }
}
