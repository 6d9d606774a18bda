package io.unspeck.media.loss.conceal;

import java.util.Arrays;

/** A plane of floats, with the arithmetic of concealment. It holds samples in grey levels, weights or vectors. */
final class FloatGrid {
    /**
     * Chosen: added in the recursive blur, it keeps a fading tail from becoming subnormal, which processors are slow
     * at.
     */
    private static final float SUBNORMAL_GUARD = 1e-20f;

    final int width;
    final int height;
    final float[] values;

    FloatGrid(int width, int height) {
        this.width = width;
        this.height = height;
        this.values = new float[width * height];
    }

    /** The value at an index. */
    interface Formula {
        float at(int index);
    }

    /** A new grid of this size. */
    FloatGrid map(Formula formula) {
        FloatGrid result = new FloatGrid(width, height);
        for (int i = 0; i < values.length; i++) {
            result.values[i] = formula.at(i);
        }
        return result;
    }

    /** The edge goes on outwards. */
    float at(int x, int y) {
        return values[Math.max(0, Math.min(height - 1, y)) * width + Math.max(0, Math.min(width - 1, x))];
    }

    float linear(float x, float y) {
        // Math.min and max of floats also order NaN and -0, and take several times as long.
        float insideX = x < 0 ? 0 : x > width - 1 ? width - 1 : x;
        float insideY = y < 0 ? 0 : y > height - 1 ? height - 1 : y;
        int left = (int) insideX;
        int top = (int) insideY;
        int at = top * width + left;
        int right = left + 1 < width ? 1 : 0;
        int below = at + (top + 1 < height ? width : 0);
        float upper = values[at] + (insideX - left) * (values[at + right] - values[at]);
        float lower = values[below] + (insideX - left) * (values[below + right] - values[below]);
        return upper + (insideY - top) * (lower - upper);
    }

    FloatGrid halved() {
        FloatGrid half = new FloatGrid((width + 1) / 2, (height + 1) / 2);
        for (int y = 0; y < half.height; y++) {
            int upper = 2 * y * width;
            int lower = Math.min(2 * y + 1, height - 1) * width;
            for (int x = 0; x < half.width; x++) {
                int right = Math.min(2 * x + 1, width - 1);
                half.values[y * half.width + x] = (values[upper + 2 * x]
                                + values[upper + right]
                                + values[lower + 2 * x]
                                + values[lower + right])
                        / 4;
            }
        }
        return half;
    }

    /** Stretched or shrunk to the size of another. */
    FloatGrid sizedAs(FloatGrid other) {
        if (other.width == width && other.height == height) {
            return this;
        }
        if (other.width == (width + 1) / 2 && other.height == (height + 1) / 2) {
            return halved();
        }
        return resampled(other, (float) width / other.width, (float) height / other.height);
    }

    /** A grid of another's size, whose samples lie so far apart in this one. */
    FloatGrid resampled(FloatGrid size, float stepX, float stepY) {
        FloatGrid wide = new FloatGrid(size.width, height);
        for (int y = 0, i = 0; y < height; y++) {
            for (int x = 0; x < size.width; x++) {
                wide.values[i++] = linear((x + 0.5f) * stepX - 0.5f, y);
            }
        }
        FloatGrid result = new FloatGrid(size.width, size.height);
        for (int y = 0; y < size.height; y++) {
            float place = Math.max(0, Math.min(height - 1, (y + 0.5f) * stepY - 0.5f));
            int row = (int) place;
            int upper = row * size.width;
            int lower = Math.min(height - 1, row + 1) * size.width;
            float down = place - row;
            for (int x = 0; x < size.width; x++) {
                result.values[y * size.width + x] =
                        wide.values[upper + x] + down * (wide.values[lower + x] - wide.values[upper + x]);
            }
        }
        return result;
    }

    /** Weighted by a kernel that falls by e over the given distance, in time that does not depend on it. */
    FloatGrid blurred(float reach) {
        float keep = (float) Math.exp(-1 / reach);
        FloatGrid result = new FloatGrid(width, height);
        float[] v = result.values;
        System.arraycopy(values, 0, v, 0, v.length);
        for (int row = 0; row < v.length; row += width) {
            for (int i = row + 1; i < row + width; i++) {
                v[i] += keep * (v[i - 1] - v[i]) + SUBNORMAL_GUARD;
            }
            for (int i = row + width - 2; i >= row; i--) {
                v[i] += keep * (v[i + 1] - v[i]) + SUBNORMAL_GUARD;
            }
        }
        for (int i = width; i < v.length; i++) {
            v[i] += keep * (v[i - width] - v[i]);
        }
        for (int i = v.length - width - 1; i >= 0; i--) {
            v[i] += keep * (v[i + width] - v[i]);
        }
        return result;
    }

    /** The weighted mean around each place; it tends to 0 where less than {@code least} of the weight is near. */
    FloatGrid meanAround(FloatGrid weights, float reach, float least) {
        FloatGrid sum = times(weights);
        FloatGrid total = weights;
        float left = reach;
        // A mean changes slowly, so it is taken on fewer samples.
        for (; left >= 3; left /= 2) {
            sum = sum.halved();
            total = total.halved();
        }
        float[] divisor = total.blurred(left).values;
        FloatGrid mean = sum.blurred(left);
        for (int i = 0; i < divisor.length; i++) {
            mean.values[i] /= divisor[i] + least;
        }
        return mean.resampled(this, left / reach, left / reach);
    }

    FloatGrid times(FloatGrid other) {
        FloatGrid result = new FloatGrid(width, height);
        for (int i = 0; i < values.length; i++) {
            result.values[i] = values[i] * other.values[i];
        }
        return result;
    }

    FloatGrid squared() {
        return times(this);
    }

    FloatGrid minus(FloatGrid other) {
        FloatGrid result = new FloatGrid(width, height);
        for (int i = 0; i < values.length; i++) {
            result.values[i] = values[i] - other.values[i];
        }
        return result;
    }

    FloatGrid filled(float value) {
        FloatGrid result = new FloatGrid(width, height);
        Arrays.fill(result.values, value);
        return result;
    }

    double mean() {
        double sum = 0;
        for (float value : values) {
            sum += value;
        }
        return sum / values.length;
    }

    double variance() {
        return squared().mean() - mean() * mean();
    }
}
