package io.unspeck.kernel;

import static io.unspeck.kernel.Exponential.EXP_1;
import static io.unspeck.kernel.Exponential.EXP_2;
import static io.unspeck.kernel.Exponential.EXP_3;
import static io.unspeck.kernel.Exponential.LOG2_E;
import static io.unspeck.kernel.Exponential.MANTISSA_BITS;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.ROUNDER;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** The vector twin of {@link SwitchingKernels}. */
final class VectorSwitchingKernels extends SwitchingKernels {
    @Override
    public void polarity(float[] f, float[] out, Levels levels, int from, int to) {
        float pepper = levels.pepper();
        float salt = levels.salt();
        for (int i = from; i < to; i += FLOATS) {
            FloatVector value = FloatVector.fromArray(F, f, i);
            FloatVector.zero(F)
                    .blend(1f, value.eq(salt))
                    .blend(-1f, value.eq(pepper))
                    .intoArray(out, i);
        }
    }

    @Override
    public void classify(float[] f, float[] meanPolarity, float[] good, Levels levels, int from, int to) {
        float pepper = levels.pepper();
        float salt = levels.salt();
        FloatVector blackBelow = FloatVector.broadcast(F, levels.blackBelow());
        float whiteAbove = levels.whiteAbove();
        for (int i = from; i < to; i += FLOATS) {
            FloatVector value = FloatVector.fromArray(F, f, i);
            FloatVector mean = FloatVector.fromArray(F, meanPolarity, i);
            FloatVector.broadcast(F, 1f)
                    .blend(0f, value.eq(pepper).and(blackBelow.lt(mean)))
                    .blend(0f, value.eq(salt).and(mean.lt(whiteAbove)))
                    .intoArray(good, i);
        }
    }

    @Override
    public void weigh(float[] f, float[] good, float[] weight, float trimmedMean, double sigmaR, int from, int to) {
        float falloff = (float) (-LOG2_E / (2 * sigmaR * sigmaR));
        float leastExponent = (float) Math.log(LEAST_WEIGHT) * LOG2_E;
        for (int i = from; i < to; i += FLOATS) {
            FloatVector distance = FloatVector.fromArray(F, f, i).sub(trimmedMean);
            FloatVector t = distance.mul(falloff).mul(distance);
            t = t.blend(leastExponent, t.lt(leastExponent));
            FloatVector whole = t.add(ROUNDER);
            FloatVector part = t.sub(whole.sub(ROUNDER));
            part.mul(EXP_3)
                    .add(EXP_2)
                    .mul(part)
                    .add(EXP_1)
                    .mul(part)
                    .add(1f)
                    .reinterpretAsInts()
                    .add(whole.reinterpretAsInts().lanewise(VectorOperators.LSHL, MANTISSA_BITS))
                    .reinterpretAsFloats()
                    .mul(FloatVector.fromArray(F, good, i))
                    .intoArray(weight, i);
        }
    }

    @Override
    public boolean fill(float[] sum, float[] weights, float[] done, float[] out, int from, int to) {
        FloatVector left = FloatVector.zero(F);
        for (int i = from; i < to; i += FLOATS) {
            FloatVector weight = FloatVector.fromArray(F, weights, i);
            FloatVector before = FloatVector.fromArray(F, done, i);
            FloatVector after = before.blend(1f, FloatVector.zero(F).lt(weight));
            FloatVector.fromArray(F, out, i)
                    .blend(FloatVector.fromArray(F, sum, i).div(weight), before.lt(after))
                    .intoArray(out, i);
            after.intoArray(done, i);
            left = left.add(1f).sub(after);
        }
        return left.reduceLanes(VectorOperators.ADD) > 0;
    }
}
