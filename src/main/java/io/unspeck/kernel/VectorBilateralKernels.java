package io.unspeck.kernel;

import static io.unspeck.kernel.Exponential.EXP_1;
import static io.unspeck.kernel.Exponential.EXP_2;
import static io.unspeck.kernel.Exponential.EXP_3;
import static io.unspeck.kernel.Exponential.LEAST_EXPONENT;
import static io.unspeck.kernel.Exponential.LOG2_E;
import static io.unspeck.kernel.Exponential.MANTISSA_BITS;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.ROUNDER;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** The vector twin of {@link BilateralKernels}. */
final class VectorBilateralKernels extends BilateralKernels {
    /** The factor that turns a square into the base-2 exponent of its Gaussian weight. */
    private static float falloff(double sigma) {
        return (float) (-LOG2_E / (2 * sigma * sigma));
    }

    @Override
    public void bilateral(float[] u, float[] out, BilateralWindow window, double sigmaR, int from, int to) {
        int[] offsets = window.offsets;
        float[] spatial = window.spatialLog2;
        float radiometric = falloff(sigmaR);
        FloatVector one = FloatVector.broadcast(F, 1f);
        FloatVector exp1 = FloatVector.broadcast(F, EXP_1);
        FloatVector exp2 = FloatVector.broadcast(F, EXP_2);
        FloatVector exp3 = FloatVector.broadcast(F, EXP_3);
        for (int x = from; x < to; x += FLOATS) {
            FloatVector centre = FloatVector.fromArray(F, u, x);
            FloatVector sum = FloatVector.zero(F);
            FloatVector weights = one;
            for (int k = 1; k < offsets.length; k++) {
                FloatVector step = FloatVector.fromArray(F, u, x + offsets[k]).sub(centre);
                FloatVector t = step.mul(radiometric).fma(step, FloatVector.broadcast(F, spatial[k]));
                t = t.blend(LEAST_EXPONENT, t.lt(LEAST_EXPONENT));
                FloatVector whole = t.add(ROUNDER);
                FloatVector f = t.sub(whole.sub(ROUNDER));
                FloatVector w = f.fma(exp3, exp2)
                        .fma(f, exp1)
                        .fma(f, one)
                        .reinterpretAsInts()
                        .add(whole.reinterpretAsInts().lanewise(VectorOperators.LSHL, MANTISSA_BITS))
                        .reinterpretAsFloats();
                sum = w.fma(step, sum);
                weights = weights.add(w);
            }
            centre.add(sum.div(weights)).intoArray(out, x);
        }
    }

    /**
     * One neighbour at a time over a few rows, so that each loop is short and its data stays in the first-level cache.
     * J and the radiometric exponent are the same seen from either pixel of a pair, so opposite neighbours share them.
     */
    @Override
    public void trilateral(
            float[] u,
            float[] road,
            float[] out,
            BilateralWindow window,
            Sigmas sigmas,
            Scratch scratch,
            int from,
            int to) {
        float radiometric = falloff(sigmas.radiometric());
        float impulsive = falloff(sigmas.impulsive());
        float joint = falloff(2 * sigmas.joint());
        Arrays.fill(scratch.weights, from, to, LEAST_WEIGHT);
        Arrays.fill(out, from, to, 0);
        for (int k = 0; k < window.offsets.length; k++) {
            int offset = window.offsets[k];
            if (offset >= 0) {
                int back = (offset + FLOATS - 1) / FLOATS * FLOATS;
                calmness(road, scratch.calm, offset, joint, from - back, to);
                addNeighbour(
                        u,
                        road,
                        scratch.calm,
                        out,
                        scratch.weights,
                        offset,
                        0,
                        window.spatialLog2[k],
                        radiometric,
                        impulsive,
                        from,
                        to);
                if (offset > 0) {
                    addNeighbour(
                            u,
                            road,
                            scratch.calm,
                            out,
                            scratch.weights,
                            -offset,
                            -offset,
                            window.spatialLog2[k],
                            radiometric,
                            impulsive,
                            from,
                            to);
                }
            }
        }
        finish(u, scratch.weights, out, from, to);
    }

    /** 1 - J */
    private static void calmness(float[] road, float[] calm, int offset, float joint, int from, int to) {
        FloatVector one = FloatVector.broadcast(F, 1f);
        FloatVector exp1 = FloatVector.broadcast(F, EXP_1);
        FloatVector exp2 = FloatVector.broadcast(F, EXP_2);
        FloatVector exp3 = FloatVector.broadcast(F, EXP_3);
        for (int x = from; x < to; x += FLOATS) {
            FloatVector both = FloatVector.fromArray(F, road, x).add(FloatVector.fromArray(F, road, x + offset));
            FloatVector t = both.mul(joint).mul(both);
            t = t.blend(LEAST_EXPONENT, t.lt(LEAST_EXPONENT));
            FloatVector whole = t.add(ROUNDER);
            FloatVector f = t.sub(whole.sub(ROUNDER));
            f.fma(exp3, exp2)
                    .fma(f, exp1)
                    .fma(f, one)
                    .reinterpretAsInts()
                    .add(whole.reinterpretAsInts().lanewise(VectorOperators.LSHL, MANTISSA_BITS))
                    .reinterpretAsFloats()
                    .intoArray(calm, x);
        }
    }

    private static void addNeighbour(
            float[] u,
            float[] road,
            float[] calm,
            float[] sum,
            float[] weights,
            int offset,
            int pair,
            float spatial,
            float radiometric,
            float impulsive,
            int from,
            int to) {
        FloatVector one = FloatVector.broadcast(F, 1f);
        FloatVector exp1 = FloatVector.broadcast(F, EXP_1);
        FloatVector exp2 = FloatVector.broadcast(F, EXP_2);
        FloatVector exp3 = FloatVector.broadcast(F, EXP_3);
        for (int x = from; x < to; x += FLOATS) {
            FloatVector otherRoad = FloatVector.fromArray(F, road, x + offset);
            FloatVector step = FloatVector.fromArray(F, u, x + offset).sub(FloatVector.fromArray(F, u, x));
            FloatVector byImpulse = otherRoad.mul(impulsive).mul(otherRoad);
            FloatVector excess = step.mul(radiometric).mul(step).sub(byImpulse);
            FloatVector t = FloatVector.fromArray(F, calm, x + pair).fma(excess, byImpulse.add(spatial));
            t = t.blend(LEAST_EXPONENT, t.lt(LEAST_EXPONENT));
            FloatVector whole = t.add(ROUNDER);
            FloatVector f = t.sub(whole.sub(ROUNDER));
            FloatVector w = f.fma(exp3, exp2)
                    .fma(f, exp1)
                    .fma(f, one)
                    .reinterpretAsInts()
                    .add(whole.reinterpretAsInts().lanewise(VectorOperators.LSHL, MANTISSA_BITS))
                    .reinterpretAsFloats();
            w.fma(step, FloatVector.fromArray(F, sum, x)).intoArray(sum, x);
            w.add(FloatVector.fromArray(F, weights, x)).intoArray(weights, x);
        }
    }

    private static void finish(float[] u, float[] weights, float[] sum, int from, int to) {
        for (int x = from; x < to; x += FLOATS) {
            FloatVector.fromArray(F, sum, x)
                    .div(FloatVector.fromArray(F, weights, x))
                    .add(FloatVector.fromArray(F, u, x))
                    .intoArray(sum, x);
        }
    }
}
