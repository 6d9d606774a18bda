package io.unspeck.kernel;

import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** The end of a row that fills no whole vector goes to the reference. */
final class VectorRowKernels extends RowKernels {
    @Override
    public void addScaled(float[] source, int at, float factor, float[] row, int from, int to) {
        FloatVector factors = FloatVector.broadcast(F, factor);
        int end = from + F.loopBound(to - from);
        for (int i = from; i < end; i += FLOATS) {
            FloatVector.fromArray(F, source, at + i - from)
                    .fma(factors, FloatVector.fromArray(F, row, i))
                    .intoArray(row, i);
        }
        super.addScaled(source, at + end - from, factor, row, end, to);
    }

    @Override
    public float dot(float[] a, int atA, float[] b, int atB, int count) {
        FloatVector sums = FloatVector.zero(F);
        int end = F.loopBound(count);
        for (int i = 0; i < end; i += FLOATS) {
            sums = FloatVector.fromArray(F, a, atA + i).fma(FloatVector.fromArray(F, b, atB + i), sums);
        }
        return sums.reduceLanes(VectorOperators.ADD) + super.dot(a, atA + end, b, atB + end, count - end);
    }

    @Override
    public void relight(float[] row, float[] logGains, float offset, float black, int from, int to) {
        FloatVector zero = FloatVector.zero(F);
        FloatVector fade = FloatVector.broadcast(F, OFFSET_FADE_LEVELS);
        int end = from + F.loopBound(to - from);
        for (int i = from; i < end; i += FLOATS) {
            FloatVector level = FloatVector.fromArray(F, row, i);
            FloatVector light = level.sub(black);
            light = light.blend(zero, light.lt(zero));
            FloatVector faded = light.blend(fade, fade.lt(light));
            FloatVector gain = FloatVector.fromArray(F, logGains, i);
            FloatVector excess = gain.mul(1f / 6).sub(0.5f).mul(gain).add(1f).mul(gain);
            level.sub(light.fma(excess, faded.mul(offset / OFFSET_FADE_LEVELS))).intoArray(row, i);
        }
        super.relight(row, logGains, offset, black, end, to);
    }
}
