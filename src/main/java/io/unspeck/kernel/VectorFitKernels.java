package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;

import jdk.incubator.vector.FloatVector;

final class VectorFitKernels extends FitKernels {
    @Override
    public void sumProducts(
            float[] values,
            int weight,
            int a,
            int b,
            int featureStep,
            int rows,
            int rowStep,
            float[] sums,
            int at,
            int from,
            int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector first = FloatVector.zero(F);
            FloatVector second = FloatVector.zero(F);
            FloatVector third = FloatVector.zero(F);
            for (int n = 0; n < rows; n++) {
                int j = i + n * rowStep;
                FloatVector weighted =
                        FloatVector.fromArray(F, values, weight + j).mul(FloatVector.fromArray(F, values, a + j));
                first = weighted.fma(FloatVector.fromArray(F, values, b + j), first);
                second = weighted.fma(FloatVector.fromArray(F, values, b + featureStep + j), second);
                third = weighted.fma(FloatVector.fromArray(F, values, b + 2 * featureStep + j), third);
            }
            first.intoArray(sums, at + i - from);
            second.intoArray(sums, at + i - from + STRIDE);
            third.intoArray(sums, at + i - from + 2 * STRIDE);
        }
    }

    @Override
    public void poolBands(float[] above, float[] own, float[] below, float[] out, float rim, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, above, i)
                    .add(FloatVector.fromArray(F, below, i))
                    .fma(FloatVector.broadcast(F, rim), FloatVector.fromArray(F, own, i))
                    .intoArray(out, i);
        }
    }

    @Override
    public void poolNear(float[] in, float[] out, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, in, i - 2)
                    .add(FloatVector.fromArray(F, in, i - 1))
                    .add(FloatVector.fromArray(F, in, i))
                    .add(FloatVector.fromArray(F, in, i + 1))
                    .intoArray(out, i);
        }
    }

    @Override
    public void poolFar(float[] in, float[] out, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, in, i - 1)
                    .add(FloatVector.fromArray(F, in, i + 2))
                    .add(FloatVector.fromArray(F, in, i - 4))
                    .add(FloatVector.fromArray(F, in, i + 5))
                    .intoArray(out, i);
        }
    }

    @Override
    public void addPrior(float[] system, int diagonal, int side, float strength, float usual, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, system, diagonal + i)
                    .fma(FloatVector.broadcast(F, 1.001f), FloatVector.broadcast(F, strength))
                    .intoArray(system, diagonal + i);
            FloatVector.fromArray(F, system, side + i).add(strength * usual).intoArray(system, side + i);
        }
    }

    @Override
    public void eliminate(
            float[] system, int target, int source, int count, int factor, int inversePivot, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector ratio = FloatVector.fromArray(F, system, factor + i)
                    .mul(FloatVector.fromArray(F, system, inversePivot + i))
                    .neg();
            for (int k = 0; k < count * STRIDE; k += STRIDE) {
                ratio.fma(
                                FloatVector.fromArray(F, system, source + k + i),
                                FloatVector.fromArray(F, system, target + k + i))
                        .intoArray(system, target + k + i);
            }
        }
    }

    @Override
    public void invert(float[] system, int at, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.broadcast(F, 1f)
                    .div(FloatVector.fromArray(F, system, at + i))
                    .intoArray(system, at + i);
        }
    }

    @Override
    public void substitute(float[] system, int pivot, int count, float[] solution, int at, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector known = FloatVector.zero(F);
            for (int k = STRIDE; k <= count * STRIDE; k += STRIDE) {
                known = FloatVector.fromArray(F, system, pivot + k + i)
                        .fma(FloatVector.fromArray(F, solution, at + k + i), known);
            }
            FloatVector.fromArray(F, system, pivot + (count + 1) * STRIDE + i)
                    .sub(known)
                    .mul(FloatVector.fromArray(F, system, pivot + i))
                    .intoArray(solution, at + i);
        }
    }
}
