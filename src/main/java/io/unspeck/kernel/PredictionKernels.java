package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.least;
import static io.unspeck.kernel.FloatBits.most;
import static io.unspeck.kernel.FloatBits.roughInverse;
import static io.unspeck.kernel.Tile.STRIDE;

/**
 * Predicts each pixel of a row without using it: the mean of its four neighbours plus a weighted sum of features.
 * Features are differences, so brightness drops out. A row of features starts at {@code at}, and that of each next
 * feature {@code step} further on. These are the references; a subclass holds the vector versions.
 */
public class PredictionKernels {
    PredictionKernels() {}

    /** The curvature, which is the four neighbours against the four corners; row against column; and the two diagonals. */
    public void nearFeatures(float[] x, float[] features, int at, int step, int from, int to) {
        for (int i = from; i < to; i++) {
            int j = at + i - from;
            float row = x[i - 1] + x[i + 1];
            float column = x[i - STRIDE] + x[i + STRIDE];
            float falling = x[i - STRIDE - 1] + x[i + STRIDE + 1];
            float rising = x[i - STRIDE + 1] + x[i + STRIDE - 1];
            features[j] = (row + column - falling - rising) * 0.25f;
            features[j + step] = (row - column) * 0.25f;
            features[j + 2 * step] = (falling - rising) * 0.25f;
        }
    }

    /** The four neighbours against the four that are two pixels away, and the row of those against their column. */
    public void farFeatures(float[] x, float[] features, int at, int step, int from, int to) {
        for (int i = from; i < to; i++) {
            int j = at + i - from;
            float row = x[i - 2] + x[i + 2];
            float column = x[i - 2 * STRIDE] + x[i + 2 * STRIDE];
            features[j] = (x[i - 1] + x[i + 1] + x[i - STRIDE] + x[i + STRIDE] - row - column) * 0.25f;
            features[j + step] = (row - column) * 0.25f;
        }
    }

    /** What a pixel has that its neighbours in x do not show, given a fixed weight of the curvature. */
    public void detail(float[] pixels, float[] x, float curvature, float[] features, int at, int from, int to) {
        for (int i = from; i < to; i++) {
            float sides = x[i - 1] + x[i + 1] + x[i - STRIDE] + x[i + STRIDE];
            float corners = x[i - STRIDE - 1] + x[i + STRIDE + 1] + x[i - STRIDE + 1] + x[i + STRIDE - 1];
            features[at + i - from] = pixels[i] + sides * (-0.25f - 0.25f * curvature) + corners * (0.25f * curvature);
        }
    }

    /** How much each pixel counts in a fit. */
    public void importance(float[] trust, float[] scale, float floor, float[] features, int at, int from, int to) {
        for (int i = from; i < to; i++) {
            float root = roughInverse(scale[i] + floor) * trust[i];
            features[at + i - from] = root * root;
        }
    }

    /** out = a + b * gain */
    public void addScaled(float[] a, float[] b, float gain, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = a[i] + b[i] * gain;
        }
    }

    /** Adds one feature's term. */
    public void addTerm(float[] features, int at, float[] weights, int weightsAt, float[] sum, int from, int to) {
        for (int i = from; i < to; i++) {
            sum[i] += features[at + i - from] * weights[weightsAt + i - from];
        }
    }

    /** Adds the terms of the {@link #farFeatures} to the rest. */
    public void predictFar(
            float[] x, float[] rest, float[] weights, int weightsAt, float[] out, int at, int from, int to) {
        for (int i = from; i < to; i++) {
            int w = weightsAt + i - from;
            float row = x[i - 2] + x[i + 2];
            float column = x[i - 2 * STRIDE] + x[i + 2 * STRIDE];
            float curvature = x[i - 1] + x[i + 1] + x[i - STRIDE] + x[i + STRIDE] - row - column;
            out[at + i - from] = rest[i] + (curvature * weights[w] + (row - column) * weights[w + STRIDE]) * 0.25f;
        }
    }

    /** With a row of weights for each of the {@link #nearFeatures}; the {@code rest} holds all other terms. */
    public void predict(
            float[] x,
            float[] rest,
            int restAt,
            float[] weights,
            int weightsAt,
            float usualCurvature,
            float[] out,
            int at,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            int w = weightsAt + i - from;
            float row = x[i - 1] + x[i + 1];
            float column = x[i - STRIDE] + x[i + STRIDE];
            float falling = x[i - STRIDE - 1] + x[i + STRIDE + 1];
            float rising = x[i - STRIDE + 1] + x[i + STRIDE - 1];
            float sides = row + column;
            float sum = sides
                    + (sides - falling - rising) * (weights[w] + usualCurvature)
                    + (row - column) * weights[w + STRIDE]
                    + (falling - rising) * weights[w + 2 * STRIDE];
            out[at + i - from] = least(most(rest[restAt + i - from] + sum * 0.25f, 0), 256);
        }
    }

    /** After a row of predictions, puts their errors, cut off at a multiple of the usual one, and then their weights. */
    public void errors(
            float[] noisy, float[] trust, float[] scale, float cutOff, float[] rows, int at, int from, int to) {
        for (int i = from; i < to; i++) {
            int j = at + i - from;
            float t = trust[i];
            rows[j + STRIDE] = t * least(Math.abs(noisy[i] - rows[j]), scale[i] * cutOff);
            rows[j + 2 * STRIDE] = t;
        }
    }
}
