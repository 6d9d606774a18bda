package io.unspeck.kernel;

import static io.unspeck.kernel.Lanes.FLOATS;
import static io.unspeck.kernel.Lanes.exp2;
import static io.unspeck.kernel.Lanes.F;
import jdk.incubator.vector.FloatVector;


final class VectorBilateralKernels extends BilateralKernels {
    /** The factor that turns a square into the base-2 exponent of its Gaussian weight. */
    private static float falloff(double sigma) {
        return (float) (-Window.LOG2_E / (2 * sigma * sigma));
    }

    @Override
    public void bilateral(float[] u, float[] out, Window window, double sigmaR, int from, int to) {
        int[] offsets = window.offsets;
        float[] spatial = window.spatial;
        float radiometric = falloff(sigmaR);
        for (int x = from; x < to; x += FLOATS) {
            FloatVector centre = FloatVector.fromArray(F, u, x);
            FloatVector sum = FloatVector.zero(F);
            FloatVector weights = FloatVector.broadcast(F, 1f);
            for (int k = 1; k < offsets.length; k++) {
                FloatVector step = FloatVector.fromArray(F, u, x + offsets[k]).sub(centre);
                FloatVector w = exp2(step.mul(radiometric).fma(step, FloatVector.broadcast(F, -Window.LOG2_E * spatial[k])));
                sum = w.fma(step, sum);
                weights = weights.add(w);
            }
            centre.add(sum.div(weights)).intoArray(out, x);
        }
    }

    @Override
    public void trilateral(float[] u, float[] road, float[] out, Window window, Sigmas sigmas, int from, int to) {
        int[] offsets = window.offsets;
        float[] spatial = window.spatial;
        float radiometric = falloff(sigmas.radiometric());
        float impulsive = falloff(sigmas.impulsive());
        float joint = falloff(2 * sigmas.joint());
        for (int x = from; x < to; x += FLOATS) {
            FloatVector centre = FloatVector.fromArray(F, u, x);
            FloatVector ownRoad = FloatVector.fromArray(F, road, x);
            FloatVector sum = FloatVector.zero(F);
            FloatVector weights = FloatVector.broadcast(F, LEAST_WEIGHT);
            for (int k = 0; k < offsets.length; k++) {
                int y = x + offsets[k];
                FloatVector otherRoad = FloatVector.fromArray(F, road, y);
                FloatVector both = ownRoad.add(otherRoad);
                FloatVector calm = exp2(both.mul(joint).mul(both));
                FloatVector step = FloatVector.fromArray(F, u, y).sub(centre);
                FloatVector byImpulse = otherRoad.mul(impulsive).mul(otherRoad);
                FloatVector excess = step.mul(radiometric).mul(step).sub(byImpulse);
                FloatVector w = exp2(calm.fma(excess, byImpulse.sub(Window.LOG2_E * spatial[k])));
                sum = w.fma(step, sum);
                weights = weights.add(w);
            }
            centre.add(sum.div(weights)).intoArray(out, x);
        }
    }
}
