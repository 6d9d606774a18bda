package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;

import io.unspeck.diagnosis.Grain;
import io.unspeck.kernel.GrainKernels;

/** Turns a measured grain into the numbers that the kernels take. Most constants were fitted to generated scenes. */
final class Gains {
    /** Alignment fits a little of the noise, and hides it from the meter. */
    private static final double MARGIN = 1.2;

    /** Even where the grain has nothing, there is rounding, and a little leaks in from the other coefficients. */
    private static final double ROUNDING = 0.05;

    private static final double LEAKAGE = 0.01;

    private static final double DISTRUST = 0.45;

    /** The evidence at which a middle frequency passes whole. */
    private static final double THRESHOLD = 40;

    private final float[] byBrightness = new float[256];
    private final GrainKernels.Tuning tuning = new GrainKernels.Tuning();

    private final Grain grain;
    private final double strength;

    Gains(Grain grain, double strength) {
        this.grain = grain;
        this.strength = strength;
        for (int level = 0; level < byBrightness.length; level++) {
            byBrightness[level] = (float) (strength * strength * grain.factorAt(level));
        }
        double whole = grain.sigma() * grain.sigma();
        double total = 0;
        for (int k = 0; k < COEFFICIENTS; k++) {
            double variance = grain.spectrum().get(k) * grain.unevenness() * MARGIN + ROUNDING + LEAKAGE * whole;
            double loudness = variance / whole;
            // Pictures have most of their detail, and most of their mismatch, at low frequencies.
            double likelihood = StrictMath.pow(4 / (Math.hypot(Math.floorDiv(k, SIDE), k % SIDE) + 1), 0.7);
            tuning.noise()[k] = (float) variance;
            tuning.emphasis()[k] = (float) (StrictMath.pow(loudness, 0.8) * likelihood);
            tuning.distrust()[k] = (float) (variance * DISTRUST * StrictMath.pow(loudness, 0.4));
            tuning.slope()[k] = (float) (likelihood / (THRESHOLD * StrictMath.pow(loudness, 0.1)));
            total += tuning.emphasis()[k];
        }
        for (int k = 0; k < COEFFICIENTS; k++) {
            tuning.emphasis()[k] /= tuning.noise()[k] * (float) total;
        }
    }

    /** These again if nothing has changed, as in most frames. */
    Gains renewed(Grain latest, double wanted) {
        return latest.equals(grain) && wanted == strength ? this : new Gains(latest, wanted);
    }

    GrainKernels.Tuning tuning() {
        return tuning;
    }

    /** For each grey level, what it does to the variance. */
    float[] byBrightness() {
        return byBrightness;
    }
}
