package io.unspeck.kernel;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.Lanes.F;
import static io.unspeck.kernel.Lanes.FLOATS;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;

/** One vector of blocks is taken through all coefficients at a time. */
final class VectorGrainKernels extends GrainKernels {
    private static final int[] PLACES =
            IntStream.range(0, COEFFICIENTS).map(GrainKernels::place).toArray();
    private static final int MOST_ENERGY_BITS = bits(MOST_ENERGY * BEYOND_CHANCE);
    private static final int ONE_BITS = bits(1);

    @Override
    public void start(Estimate estimate, Tuning tuning) {
        for (int b = START; b < START + RUN; b += FLOATS) {
            startLanes(estimate, tuning.noise(), tuning.emphasis(), b);
        }
    }

    private static void startLanes(Estimate estimate, float[] noise, float[] emphasis, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        FloatVector loudness = FloatVector.fromArray(F, estimate.loudness(), b);
        FloatVector unit = loudness.mul(1 / BEYOND_CHANCE);
        FloatVector detail = FloatVector.zero(F);
        unit.mul(noise[0]).intoArray(variances, b);
        for (int k = 1; k < COEFFICIENTS; k++) {
            FloatVector mean = FloatVector.fromArray(F, means, b + k * RUN);
            unit.mul(noise[k]).intoArray(variances, b + k * RUN);
            detail = detail.add(mean.mul(mean).mul(emphasis[k]));
        }
        detail.div(loudness).intoArray(estimate.detail(), b);
        FloatVector.broadcast(F, 1f).intoArray(estimate.overall(), b);
    }

    @Override
    public void merge(Estimate estimate, float[] other, float[] otherVariance, Tuning tuning) {
        for (int b = START; b < START + RUN; b += FLOATS) {
            mergeLanes(estimate, other, otherVariance, tuning, b);
        }
    }

    /** The mismatch has two sums, since each multiply-add would otherwise wait for the one before. */
    private static void mergeLanes(Estimate estimate, float[] other, float[] otherVariance, Tuning tuning, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        float[] noise = tuning.noise();
        float[] emphasis = tuning.emphasis();
        float[] distrust = tuning.distrust();
        FloatVector even = FloatVector.zero(F);
        FloatVector odd = even;
        for (int k = 0; k < COEFFICIENTS; k += 2) {
            int i = b + k * RUN;
            FloatVector first = FloatVector.fromArray(F, other, i).sub(FloatVector.fromArray(F, means, i));
            FloatVector second = FloatVector.fromArray(F, other, i + RUN).sub(FloatVector.fromArray(F, means, i + RUN));
            even = first.mul(emphasis[k]).fma(first, even);
            odd = second.mul(emphasis[k + 1]).fma(second, odd);
        }
        FloatVector loudness = FloatVector.fromArray(F, estimate.loudness(), b);
        FloatVector unit = loudness.mul(1 / BEYOND_CHANCE);
        FloatVector theirs = FloatVector.fromArray(F, otherVariance, b);
        FloatVector excess = even.add(odd)
                .div(loudness)
                .sub(FloatVector.fromArray(F, estimate.overall(), b).add(theirs))
                .reinterpretAsInts()
                .max(0)
                .reinterpretAsFloats();
        excess = excess.mul(excess).mul(STEEPNESS).fma(excess, excess);
        FloatVector onDetail = excess.mul(ON_DETAIL / BEYOND_CHANCE)
                .div(FloatVector.fromArray(F, estimate.detail(), b).add(1f));
        FloatVector byExcess = excess.mul(unit);
        FloatVector byNoise = theirs.mul(unit);
        FloatVector withinChance = FloatVector.broadcast(F, 1 - BEYOND_CHANCE * CHANCE);
        FloatVector overall = FloatVector.zero(F);
        FloatVector onThis = overall;
        for (int k = 0; k < COEFFICIENTS; k++) {
            FloatVector own = FloatVector.fromArray(F, variances, b + k * RUN);
            FloatVector mean = FloatVector.fromArray(F, means, b + k * RUN);
            FloatVector difference =
                    FloatVector.fromArray(F, other, b + k * RUN).sub(mean);
            FloatVector both = byNoise.fma(FloatVector.broadcast(F, noise[k]), own);
            FloatVector total = both.fma(withinChance, difference.mul(difference))
                    .reinterpretAsInts()
                    .max(both.reinterpretAsInts())
                    .reinterpretAsFloats();
            FloatVector gain =
                    own.div(mean.mul(onThis).fma(mean, byExcess.fma(FloatVector.broadcast(F, distrust[k]), total)));
            gain.fma(difference, mean).intoArray(means, b + k * RUN);
            FloatVector left = own.sub(own.mul(gain));
            left.intoArray(variances, b + k * RUN);
            overall = left.fma(FloatVector.broadcast(F, emphasis[k]), overall);
            onThis = onDetail;
        }
        overall.div(unit).intoArray(estimate.overall(), b);
    }

    @Override
    public void shrink(Estimate estimate, Tuning tuning, float[] energies, float[] weights) {
        for (int b = START; b < START + RUN; b += FLOATS) {
            findEnergies(estimate, tuning.noise(), energies, weights, b);
            applyGains(estimate, tuning, energies, weights, b);
        }
    }

    /** These energies are {@link #BEYOND_CHANCE} times the true ones. */
    private static void findEnergies(Estimate estimate, float[] noise, float[] energies, float[] totals, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        FloatVector frozen = FloatVector.fromArray(F, estimate.loudness(), b).mul(FROZEN / BEYOND_CHANCE);
        FloatVector total = FloatVector.zero(F);
        for (int k = 1; k < COEFFICIENTS; k++) {
            FloatVector c = FloatVector.fromArray(F, means, b + k * RUN);
            FloatVector energy = c.mul(c)
                    .div(frozen.fma(
                            FloatVector.broadcast(F, noise[k]), FloatVector.fromArray(F, variances, b + k * RUN)))
                    .reinterpretAsInts()
                    .min(MOST_ENERGY_BITS)
                    .reinterpretAsFloats();
            energy.intoArray(energies, PLACES[k]);
            total = total.add(energy);
        }
        total.intoArray(totals, b);
    }

    /** The weights hold each block's total energy at first. */
    private static void applyGains(Estimate estimate, Tuning tuning, float[] energies, float[] weights, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        float[] slopes = tuning.slope();
        float[] precisions = tuning.precision();
        FloatVector byBlock = FloatVector.fromArray(F, weights, b)
                .mul(BY_BLOCK / COEFFICIENTS / (BEYOND_CHANCE * BEYOND_CHANCE))
                .add(1 / BEYOND_CHANCE);
        FloatVector byNeighbours = FloatVector.broadcast(F, BY_NEIGHBOURS / (BEYOND_CHANCE * BEYOND_CHANCE));
        FloatVector start = FloatVector.broadcast(F, -RAMP_START);
        FloatVector left = FloatVector.zero(F);
        for (int k = 1; k < COEFFICIENTS; k++) {
            int at = PLACES[k];
            FloatVector around = FloatVector.fromArray(F, energies, at - RUN)
                    .add(FloatVector.fromArray(F, energies, at + RUN))
                    .add(FloatVector.fromArray(F, energies, at - NEXT_ROW)
                            .add(FloatVector.fromArray(F, energies, at + NEXT_ROW)));
            FloatVector gain = FloatVector.fromArray(F, energies, at)
                    .add(LIFT * BEYOND_CHANCE)
                    .mul(around.fma(byNeighbours, byBlock))
                    .fma(FloatVector.broadcast(F, slopes[k]), start)
                    .reinterpretAsInts()
                    .max(0)
                    .min(ONE_BITS)
                    .reinterpretAsFloats();
            FloatVector.fromArray(F, means, b + k * RUN).mul(gain).intoArray(means, b + k * RUN);
            left = gain.mul(gain)
                    .fma(FloatVector.fromArray(F, variances, b + k * RUN).mul(precisions[k]), left);
        }
        FloatVector loudness = FloatVector.fromArray(F, estimate.loudness(), b);
        loudness.div(left.mul(BEYOND_CHANCE).add(loudness.mul(LEAST_LEFT))).intoArray(weights, b);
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
