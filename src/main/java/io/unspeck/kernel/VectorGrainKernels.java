package io.unspeck.kernel;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;

import jdk.incubator.vector.FloatVector;

/** The vector twin of {@link GrainKernels}. It takes one vector of blocks through all coefficients at a time. */
final class VectorGrainKernels extends GrainKernels {
    private static final int MOST_ENERGY_BITS = bits(MOST_ENERGY * BEYOND_CHANCE);
    private static final int ONE_BITS = bits(1);
    private static final int TOTAL = Tile.LEAD;

    /** 1 for each coefficient that is in the same row as the one before, and otherwise 0. */
    private static final float[] FOLLOWS = new float[COEFFICIENTS + 1];

    static {
        for (int k = 0; k < FOLLOWS.length; k++) {
            FOLLOWS[k] = k % CosineKernels.SIDE == 0 ? 0 : 1;
        }
    }

    @Override
    public void start(Estimate estimate, Tuning tuning) {
        for (int b = START; b < START + RUN; b += FLOATS) {
            startLanes(estimate, tuning.noise(), tuning.emphasis(), b);
        }
    }

    private static void startLanes(Estimate estimate, float[] noise, float[] emphasis, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        FloatVector varianceFactor = FloatVector.fromArray(F, estimate.varianceFactor(), b);
        FloatVector unit = varianceFactor.mul(1 / BEYOND_CHANCE);
        FloatVector detail = FloatVector.zero(F);
        unit.mul(noise[0]).intoArray(variances, b);
        for (int k = 1; k < COEFFICIENTS; k++) {
            FloatVector mean = FloatVector.fromArray(F, means, b + k * RUN);
            unit.mul(noise[k]).intoArray(variances, b + k * RUN);
            detail = detail.add(mean.mul(mean).mul(emphasis[k]));
        }
        detail.div(varianceFactor).intoArray(estimate.detail(), b);
        FloatVector.broadcast(F, 1f).intoArray(estimate.overall(), b);
    }

    @Override
    public void merge(Estimate estimate, float[] other, float[] otherVariance, float added, Tuning tuning) {
        for (int b = START; b < START + RUN; b += FLOATS) {
            findExcess(estimate, other, otherVariance, added, tuning.emphasis(), b);
            mergeLanes(estimate, other, otherVariance, added, tuning, b);
        }
    }

    /** Puts each block's excess mismatch in place of its overall variance. Two sums keep the multiply-adds from waiting. */
    private static void findExcess(
            Estimate estimate, float[] other, float[] otherVariance, float added, float[] emphasis, int b) {
        float[] means = estimate.mean();
        FloatVector even = FloatVector.zero(F);
        FloatVector odd = even;
        for (int k = 0; k < COEFFICIENTS; k += 2) {
            int i = b + k * RUN;
            FloatVector first = FloatVector.fromArray(F, other, i).sub(FloatVector.fromArray(F, means, i));
            FloatVector second = FloatVector.fromArray(F, other, i + RUN).sub(FloatVector.fromArray(F, means, i + RUN));
            even = first.mul(emphasis[k]).fma(first, even);
            odd = second.mul(emphasis[k + 1]).fma(second, odd);
        }
        FloatVector theirs = FloatVector.fromArray(F, otherVariance, b).add(added);
        FloatVector excess = even.add(odd)
                .div(FloatVector.fromArray(F, estimate.varianceFactor(), b))
                .sub(FloatVector.fromArray(F, estimate.overall(), b).add(theirs))
                .reinterpretAsInts()
                .max(0)
                .reinterpretAsFloats();
        excess.mul(excess).mul(STEEPNESS).fma(excess, excess).intoArray(estimate.overall(), b);
    }

    private static void mergeLanes(
            Estimate estimate, float[] other, float[] otherVariance, float added, Tuning tuning, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        float[] noise = tuning.noise();
        float[] emphasis = tuning.emphasis();
        float[] mismatchWeight = tuning.mismatchWeight();
        FloatVector unit =
                FloatVector.fromArray(F, estimate.varianceFactor(), b).mul(1 / BEYOND_CHANCE);
        FloatVector theirs = FloatVector.fromArray(F, otherVariance, b).add(added);
        FloatVector excess = FloatVector.fromArray(F, estimate.overall(), b);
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
            FloatVector gain = own.div(mean.mul(onThis)
                    .fma(mean, byExcess.fma(FloatVector.broadcast(F, mismatchWeight[k]), total)));
            gain.fma(difference, mean).intoArray(means, b + k * RUN);
            FloatVector left = own.sub(own.mul(gain));
            left.intoArray(variances, b + k * RUN);
            overall = left.fma(FloatVector.broadcast(F, emphasis[k]), overall);
            onThis = onDetail;
        }
        overall.div(unit).intoArray(estimate.overall(), b);
    }

    @Override
    public void shrink(Estimate estimate, Tuning tuning, float[] energies) {
        for (int b = START; b < START + RUN; b += FLOATS) {
            findEnergies(estimate, tuning.noise(), energies, b);
            applyGains(estimate.mean(), tuning.slope(), energies, b);
        }
    }

    /** These energies are {@link #BEYOND_CHANCE} times the true ones. Their total goes before them. */
    private static void findEnergies(Estimate estimate, float[] noise, float[] energies, int b) {
        float[] means = estimate.mean();
        float[] variances = estimate.variance();
        FloatVector frozen =
                FloatVector.fromArray(F, estimate.varianceFactor(), b).mul(FROZEN / BEYOND_CHANCE);
        FloatVector total = FloatVector.zero(F);
        for (int k = 1; k < COEFFICIENTS; k++) {
            FloatVector c = FloatVector.fromArray(F, means, b + k * RUN);
            FloatVector energy = c.mul(c)
                    .div(frozen.fma(
                            FloatVector.broadcast(F, noise[k]), FloatVector.fromArray(F, variances, b + k * RUN)))
                    .reinterpretAsInts()
                    .min(MOST_ENERGY_BITS)
                    .reinterpretAsFloats();
            energy.intoArray(energies, FIRST_ENERGY + k * RUN);
            total = total.add(energy);
        }
        total.intoArray(energies, TOTAL);
    }

    private static void applyGains(float[] means, float[] slopes, float[] energies, int b) {
        FloatVector byBlock = FloatVector.fromArray(F, energies, TOTAL)
                .mul(BY_BLOCK / COEFFICIENTS / (BEYOND_CHANCE * BEYOND_CHANCE))
                .add(1 / BEYOND_CHANCE);
        FloatVector byNeighbours = FloatVector.broadcast(F, BY_NEIGHBOURS / (BEYOND_CHANCE * BEYOND_CHANCE));
        FloatVector start = FloatVector.broadcast(F, -RAMP_START);
        FloatVector before = FloatVector.zero(F);
        FloatVector own = FloatVector.fromArray(F, energies, FIRST_ENERGY + RUN);
        for (int k = 1; k < COEFFICIENTS; k++) {
            int at = FIRST_ENERGY + k * RUN;
            FloatVector next = FloatVector.fromArray(F, energies, at + RUN);
            FloatVector follows = FloatVector.broadcast(F, FOLLOWS[k + 1]);
            FloatVector around = next.fma(follows, before)
                    .add(FloatVector.fromArray(F, energies, at - NEXT_ROW)
                            .add(FloatVector.fromArray(F, energies, at + NEXT_ROW)));
            FloatVector gain = own.add(LIFT * BEYOND_CHANCE)
                    .mul(around.fma(byNeighbours, byBlock))
                    .fma(FloatVector.broadcast(F, slopes[k]), start)
                    .reinterpretAsInts()
                    .max(0)
                    .min(ONE_BITS)
                    .reinterpretAsFloats();
            FloatVector.fromArray(F, means, b + k * RUN).mul(gain).intoArray(means, b + k * RUN);
            before = own.mul(follows);
            own = next;
        }
    }
}
