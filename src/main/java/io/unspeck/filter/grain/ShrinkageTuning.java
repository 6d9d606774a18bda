package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;

import io.unspeck.diagnosis.Grain;
import io.unspeck.kernel.GrainKernels;

/**
 * Turns a measured grain into the variances and thresholds that the merge and shrinkage kernels take for each
 * coefficient.
 */
final class ShrinkageTuning {
    /**
     * Fitted. The measured variance is raised by this factor, because motion search fits a little of the noise and so
     * hides it.
     */
    private static final double VARIANCE_MARGIN = 1.2;

    /**
     * Fitted. Every coefficient has this variance from rounding, in squared grey levels, and the share below of the
     * whole grain's.
     */
    private static final double ROUNDING_VARIANCE = 0.05;

    private static final double LEAKAGE_SHARE = 0.01;

    /** Fitted. It says how heavily a badly matched block counts against each of its coefficients. */
    private static final double MISMATCH_WEIGHT = 0.45;

    /** Fitted. At this evidence of detail, a coefficient of middle frequency passes unshrunk. */
    private static final double PASS_THRESHOLD = 40;

    private final float[] byBrightness = new float[256];
    private final GrainKernels.Tuning tuning = new GrainKernels.Tuning();

    private final Grain grain;
    private final double strength;
    private final float variance;

    ShrinkageTuning(Grain grain, double strength) {
        this.grain = grain;
        this.strength = strength;
        for (int level = 0; level < byBrightness.length; level++) {
            byBrightness[level] = (float) (strength * strength * grain.factorAt(level));
        }
        double whole = grain.sigma() * grain.sigma();
        double total = 0;
        double variances = 0;
        for (int k = 0; k < COEFFICIENTS; k++) {
            double ofCoefficient = grain.spectrum().get(k) * grain.unevenness() * VARIANCE_MARGIN
                    + ROUNDING_VARIANCE
                    + LEAKAGE_SHARE * whole;
            variances += ofCoefficient;
            double varianceFactor = ofCoefficient / whole;
            // Pictures have most of their detail, and most of their mismatch, at low frequencies.
            double likelihood = StrictMath.pow(4 / (Math.hypot(Math.floorDiv(k, SIDE), k % SIDE) + 1), 0.7);
            tuning.noise()[k] = (float) ofCoefficient;
            tuning.emphasis()[k] = (float) (StrictMath.pow(varianceFactor, 0.8) * likelihood);
            tuning.mismatchWeight()[k] =
                    (float) (ofCoefficient * MISMATCH_WEIGHT * StrictMath.pow(varianceFactor, 0.4));
            tuning.slope()[k] = (float) (likelihood / (PASS_THRESHOLD * StrictMath.pow(varianceFactor, 0.1)));
            total += tuning.emphasis()[k];
        }
        for (int k = 0; k < COEFFICIENTS; k++) {
            tuning.emphasis()[k] /= tuning.noise()[k] * (float) total;
        }
        this.variance = (float) (variances / COEFFICIENTS);
    }

    /** Returns this tuning if the grain and strength have not changed, as in most frames. */
    ShrinkageTuning renewed(Grain latest, double wanted) {
        return latest.equals(grain) && wanted == strength ? this : new ShrinkageTuning(latest, wanted);
    }

    GrainKernels.Tuning tuning() {
        return tuning;
    }

    /** The grain's variance in a pixel, with the same margins as in the coefficients. */
    float variance() {
        return variance;
    }

    /** The factor on the grain's variance at each grey level. */
    float[] byBrightness() {
        return byBrightness;
    }
}
