package io.unspeck.kernel;

import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;

import jdk.incubator.vector.FloatVector;

/** The vector twin of {@link BlurKernels}. */
final class VectorBlurKernels extends BlurKernels {
    @Override
    public void convolve(float[] in, float[] out, float[] taps, int step, int from, int to) {
        if (taps.length == 4) {
            convolve7(in, out, taps, step, from, to);
        } else {
            convolveAny(in, out, taps, step, from, to);
        }
    }

    private static void convolve7(float[] in, float[] out, float[] taps, int step, int from, int to) {
        FloatVector t0 = FloatVector.broadcast(F, taps[0]);
        FloatVector t1 = FloatVector.broadcast(F, taps[1]);
        FloatVector t2 = FloatVector.broadcast(F, taps[2]);
        FloatVector t3 = FloatVector.broadcast(F, taps[3]);
        for (int i = from; i < to; i += FLOATS) {
            FloatVector sum = FloatVector.fromArray(F, in, i).mul(t0);
            sum = FloatVector.fromArray(F, in, i - step)
                    .add(FloatVector.fromArray(F, in, i + step))
                    .fma(t1, sum);
            sum = FloatVector.fromArray(F, in, i - 2 * step)
                    .add(FloatVector.fromArray(F, in, i + 2 * step))
                    .fma(t2, sum);
            sum = FloatVector.fromArray(F, in, i - 3 * step)
                    .add(FloatVector.fromArray(F, in, i + 3 * step))
                    .fma(t3, sum);
            sum.intoArray(out, i);
        }
    }

    private static void convolveAny(float[] in, float[] out, float[] taps, int step, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector sum = FloatVector.fromArray(F, in, i).mul(taps[0]);
            for (int k = 1; k < taps.length; k++) {
                FloatVector pair =
                        FloatVector.fromArray(F, in, i - k * step).add(FloatVector.fromArray(F, in, i + k * step));
                sum = pair.fma(FloatVector.broadcast(F, taps[k]), sum);
            }
            sum.intoArray(out, i);
        }
    }

    @Override
    public void multiply(float[] a, float[] b, float[] out, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, a, i).mul(FloatVector.fromArray(F, b, i)).intoArray(out, i);
        }
    }
}
