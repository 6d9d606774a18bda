package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.INVERSE_BITS;
import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.I;
import static io.unspeck.kernel.VectorShapes.bits;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

final class VectorPredictionKernels extends PredictionKernels {
    @Override
    public void nearFeatures(float[] x, float[] features, int at, int step, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            int j = at + i - from;
            FloatVector row = FloatVector.fromArray(F, x, i - 1).add(FloatVector.fromArray(F, x, i + 1));
            FloatVector column = FloatVector.fromArray(F, x, i - STRIDE).add(FloatVector.fromArray(F, x, i + STRIDE));
            FloatVector falling =
                    FloatVector.fromArray(F, x, i - STRIDE - 1).add(FloatVector.fromArray(F, x, i + STRIDE + 1));
            FloatVector rising =
                    FloatVector.fromArray(F, x, i - STRIDE + 1).add(FloatVector.fromArray(F, x, i + STRIDE - 1));
            row.add(column).sub(falling).sub(rising).mul(0.25f).intoArray(features, j);
            row.sub(column).mul(0.25f).intoArray(features, j + step);
            falling.sub(rising).mul(0.25f).intoArray(features, j + 2 * step);
        }
    }

    @Override
    public void farFeatures(float[] x, float[] features, int at, int step, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            int j = at + i - from;
            FloatVector row = FloatVector.fromArray(F, x, i - 2).add(FloatVector.fromArray(F, x, i + 2));
            FloatVector column =
                    FloatVector.fromArray(F, x, i - 2 * STRIDE).add(FloatVector.fromArray(F, x, i + 2 * STRIDE));
            FloatVector.fromArray(F, x, i - 1)
                    .add(FloatVector.fromArray(F, x, i + 1))
                    .add(FloatVector.fromArray(F, x, i - STRIDE))
                    .add(FloatVector.fromArray(F, x, i + STRIDE))
                    .sub(row)
                    .sub(column)
                    .mul(0.25f)
                    .intoArray(features, j);
            row.sub(column).mul(0.25f).intoArray(features, j + step);
        }
    }

    @Override
    public void detail(float[] pixels, float[] x, float curvature, float[] features, int at, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector sides = FloatVector.fromArray(F, x, i - 1)
                    .add(FloatVector.fromArray(F, x, i + 1))
                    .add(FloatVector.fromArray(F, x, i - STRIDE))
                    .add(FloatVector.fromArray(F, x, i + STRIDE));
            FloatVector corners = FloatVector.fromArray(F, x, i - STRIDE - 1)
                    .add(FloatVector.fromArray(F, x, i + STRIDE + 1))
                    .add(FloatVector.fromArray(F, x, i - STRIDE + 1))
                    .add(FloatVector.fromArray(F, x, i + STRIDE - 1));
            corners.fma(
                            FloatVector.broadcast(F, (0.25f * curvature)),
                            sides.fma(
                                    FloatVector.broadcast(F, (-0.25f - 0.25f * curvature)),
                                    FloatVector.fromArray(F, pixels, i)))
                    .intoArray(features, at + i - from);
        }
    }

    @Override
    public void importance(float[] trust, float[] scale, float floor, float[] features, int at, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector root = IntVector.broadcast(I, INVERSE_BITS)
                    .sub(FloatVector.fromArray(F, scale, i).add(floor).reinterpretAsInts())
                    .reinterpretAsFloats()
                    .mul(FloatVector.fromArray(F, trust, i));
            root.mul(root).intoArray(features, at + i - from);
        }
    }

    @Override
    public void addScaled(float[] a, float[] b, float gain, float[] out, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, b, i)
                    .fma(FloatVector.broadcast(F, gain), FloatVector.fromArray(F, a, i))
                    .intoArray(out, i);
        }
    }

    @Override
    public void addTerm(float[] features, int at, float[] weights, int weightsAt, float[] sum, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, features, at + i - from)
                    .fma(FloatVector.fromArray(F, weights, weightsAt + i - from), FloatVector.fromArray(F, sum, i))
                    .intoArray(sum, i);
        }
    }

    @Override
    public void predictFar(
            float[] x, float[] rest, float[] weights, int weightsAt, float[] out, int at, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            int w = weightsAt + i - from;
            FloatVector row = FloatVector.fromArray(F, x, i - 2).add(FloatVector.fromArray(F, x, i + 2));
            FloatVector column =
                    FloatVector.fromArray(F, x, i - 2 * STRIDE).add(FloatVector.fromArray(F, x, i + 2 * STRIDE));
            FloatVector curvature = FloatVector.fromArray(F, x, i - 1)
                    .add(FloatVector.fromArray(F, x, i + 1))
                    .add(FloatVector.fromArray(F, x, i - STRIDE))
                    .add(FloatVector.fromArray(F, x, i + STRIDE))
                    .sub(row)
                    .sub(column);
            row.sub(column)
                    .fma(
                            FloatVector.fromArray(F, weights, w + STRIDE),
                            curvature.mul(FloatVector.fromArray(F, weights, w)))
                    .fma(FloatVector.broadcast(F, 0.25f), FloatVector.fromArray(F, rest, i))
                    .intoArray(out, at + i - from);
        }
    }

    @Override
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
        for (int i = from; i < to; i += FLOATS) {
            int w = weightsAt + i - from;
            FloatVector row = FloatVector.fromArray(F, x, i - 1).add(FloatVector.fromArray(F, x, i + 1));
            FloatVector column = FloatVector.fromArray(F, x, i - STRIDE).add(FloatVector.fromArray(F, x, i + STRIDE));
            FloatVector falling =
                    FloatVector.fromArray(F, x, i - STRIDE - 1).add(FloatVector.fromArray(F, x, i + STRIDE + 1));
            FloatVector rising =
                    FloatVector.fromArray(F, x, i - STRIDE + 1).add(FloatVector.fromArray(F, x, i + STRIDE - 1));
            FloatVector sides = row.add(column);
            FloatVector sum = falling.sub(rising)
                    .fma(
                            FloatVector.fromArray(F, weights, w + 2 * STRIDE),
                            row.sub(column)
                                    .fma(
                                            FloatVector.fromArray(F, weights, w + STRIDE),
                                            sides.sub(falling)
                                                    .sub(rising)
                                                    .fma(
                                                            FloatVector.fromArray(F, weights, w)
                                                                    .add(usualCurvature),
                                                            sides)));
            sum.fma(FloatVector.broadcast(F, 0.25f), FloatVector.fromArray(F, rest, restAt + i - from))
                    .reinterpretAsInts()
                    .max(0)
                    .min(bits(256))
                    .reinterpretAsFloats()
                    .intoArray(out, at + i - from);
        }
    }

    @Override
    public void errors(
            float[] noisy, float[] trust, float[] scale, float cutOff, float[] rows, int at, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            int j = at + i - from;
            FloatVector t = FloatVector.fromArray(F, trust, i);
            t.mul(FloatVector.fromArray(F, noisy, i)
                            .sub(FloatVector.fromArray(F, rows, j))
                            .abs()
                            .reinterpretAsInts()
                            .min(FloatVector.fromArray(F, scale, i).mul(cutOff).reinterpretAsInts())
                            .reinterpretAsFloats())
                    .intoArray(rows, j + STRIDE);
            t.intoArray(rows, j + 2 * STRIDE);
        }
    }
}
