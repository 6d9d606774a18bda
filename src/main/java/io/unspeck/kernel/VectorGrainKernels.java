package io.unspeck.kernel;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.Lanes.F;
import static io.unspeck.kernel.Lanes.FLOATS;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;

/** One vector of blocks is taken through all coefficients at a time, and stays in the first-level cache meanwhile. */
final class VectorGrainKernels extends GrainKernels {
    /** 0 for the first coefficient, which is the block's brightness, and 1 for the others; a branch would be slower. */
    private static final float[] IS_DETAIL = new float[COEFFICIENTS];

    private static final int[] PLACES =
            IntStream.range(0, COEFFICIENTS).map(GrainKernels::place).toArray();
    private static final int MOST_ENERGY_BITS = bits(MOST_ENERGY);
    private static final int ONE_BITS = bits(1);

    static {
        Arrays.fill(IS_DETAIL, 1, COEFFICIENTS, 1);
    }

    @Override
    public void merge(Estimate estimate, float[] other, float[] otherVariance, Tuning tuning) {
        for (int b = START; b < START + RUN; b += FLOATS) {
            mergeLanes(estimate, other, otherVariance, tuning, b);
        }
    }

    private static void mergeLanes(Estimate estimate, float[] other, float[] otherVariance, Tuning tuning, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        float[] precisions = tuning.precision();
        float[] emphasis = tuning.emphasis();
        float[] distrust = tuning.distrust();
        FloatVector precision = FloatVector.fromArray(F, estimate.precision(), b);
        FloatVector theirs = FloatVector.fromArray(F, otherVariance, b);
        FloatVector mismatch = FloatVector.zero(F);
        FloatVector detail = mismatch;
        for (int k = 0; k < COEFFICIENTS; k++) {
            float weight = precisions[k] * emphasis[k];
            FloatVector mean = FloatVector.fromArray(F, means, b + k * RUN);
            FloatVector difference =
                    FloatVector.fromArray(F, other, b + k * RUN).sub(mean);
            mismatch = difference.mul(weight).fma(difference, mismatch);
            detail = mean.mul(weight * IS_DETAIL[k]).fma(mean, detail);
        }
        FloatVector excess = mismatch.mul(precision)
                .sub(FloatVector.fromArray(F, estimate.overall(), b).add(theirs))
                .reinterpretAsInts()
                .max(0)
                .reinterpretAsFloats();
        excess = excess.mul(excess).mul(STEEPNESS).fma(excess, excess);
        FloatVector onDetail = excess.mul(ON_DETAIL).div(detail.mul(precision).add(1f));
        FloatVector chance = FloatVector.broadcast(F, -CHANCE);
        FloatVector beyondChance = FloatVector.broadcast(F, BEYOND_CHANCE);
        FloatVector overall = FloatVector.zero(F);
        for (int k = 0; k < COEFFICIENTS; k++) {
            FloatVector own = FloatVector.fromArray(F, variances, b + k * RUN);
            FloatVector mean = FloatVector.fromArray(F, means, b + k * RUN);
            FloatVector difference =
                    FloatVector.fromArray(F, other, b + k * RUN).sub(mean);
            FloatVector scale = precision.mul(precisions[k]);
            FloatVector both = own.add(theirs);
            FloatVector beyond = both.fma(chance, difference.mul(difference).mul(scale))
                    .reinterpretAsInts()
                    .max(0)
                    .reinterpretAsFloats();
            FloatVector total = beyond.fma(beyondChance, excess.fma(FloatVector.broadcast(F, distrust[k]), both));
            FloatVector gain = own.div(mean.mul(mean).mul(scale).fma(onDetail.mul(IS_DETAIL[k]), total));
            gain.fma(difference, mean).intoArray(means, b + k * RUN);
            FloatVector left = own.sub(own.mul(gain));
            left.intoArray(variances, b + k * RUN);
            overall = left.fma(FloatVector.broadcast(F, emphasis[k]), overall);
        }
        overall.intoArray(estimate.overall(), b);
    }

    @Override
    public void shrink(Estimate estimate, Tuning tuning, float[] energies, float[] weights) {
        for (int b = START; b < START + RUN; b += FLOATS) {
            findEnergies(estimate, tuning.precision(), energies, weights, b);
            applyGains(estimate, tuning.slope(), energies, weights, b);
        }
    }

    private static void findEnergies(Estimate estimate, float[] precisions, float[] energies, float[] totals, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        FloatVector precision = FloatVector.fromArray(F, estimate.precision(), b);
        FloatVector total = FloatVector.zero(F);
        for (int k = 1; k < COEFFICIENTS; k++) {
            FloatVector c = FloatVector.fromArray(F, means, b + k * RUN);
            FloatVector energy = c.mul(c)
                    .mul(precision.mul(precisions[k]))
                    .div(FloatVector.fromArray(F, variances, b + k * RUN).add(FROZEN))
                    .reinterpretAsInts()
                    .min(MOST_ENERGY_BITS)
                    .reinterpretAsFloats();
            energy.intoArray(energies, PLACES[k]);
            total = total.add(energy);
        }
        total.intoArray(totals, b);
    }

    /** The weights hold each block's total energy at first. */
    private static void applyGains(Estimate estimate, float[] slopes, float[] energies, float[] weights, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        FloatVector byBlock = FloatVector.fromArray(F, weights, b)
                .mul(BY_BLOCK / COEFFICIENTS)
                .add(1f);
        FloatVector byNeighbours = FloatVector.broadcast(F, BY_NEIGHBOURS);
        FloatVector start = FloatVector.broadcast(F, -RAMP_START);
        FloatVector left = FloatVector.broadcast(F, LEAST_LEFT);
        for (int k = 1; k < COEFFICIENTS; k++) {
            int at = PLACES[k];
            FloatVector around = FloatVector.fromArray(F, energies, at - LANES)
                    .add(FloatVector.fromArray(F, energies, at + LANES))
                    .add(FloatVector.fromArray(F, energies, at - NEXT_ROW)
                            .add(FloatVector.fromArray(F, energies, at + NEXT_ROW)));
            FloatVector gain = FloatVector.fromArray(F, energies, at)
                    .add(LIFT)
                    .mul(around.fma(byNeighbours, byBlock))
                    .fma(FloatVector.broadcast(F, slopes[k]), start)
                    .reinterpretAsInts()
                    .max(0)
                    .min(ONE_BITS)
                    .reinterpretAsFloats();
            FloatVector.fromArray(F, means, b + k * RUN).mul(gain).intoArray(means, b + k * RUN);
            left = gain.mul(gain).fma(FloatVector.fromArray(F, variances, b + k * RUN), left);
        }
        FloatVector.broadcast(F, 1f).div(left).intoArray(weights, b);
    }

    @Override
    public void divide(float[] sums, float[] weights, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, sums, i)
                    .div(FloatVector.fromArray(F, weights, i).add(Float.MIN_NORMAL))
                    .intoArray(sums, i);
        }
    }
}
