package io.unspeck.kernel;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.FloatBits.least;
import static io.unspeck.kernel.FloatBits.most;

/**
 * Merges the cosine coefficients of a strip of blocks with those of other frames by a Kalman filter, and shrinks them.
 * A run is one value for each block of the strip, and a spectrum holds a run for each coefficient, from {@link #START}
 * on. A block's variances and energies are multiples of the grain's variance. The constants were fitted to generated
 * scenes. These are the references; a subclass holds the vector versions.
 */
public class GrainKernels {
    public static final int COEFFICIENTS = SIDE * SIDE;
    public static final int START = Tile.MARGIN;

    /** Makes a large mismatch count for more than its size, so that a small fast thing leaves no ghost. */
    static final float STEEPNESS = 0.12f;

    /** Misalignment spoils the strong coefficients most, so this share of a block's mismatch goes to them. */
    static final float ON_DETAIL = 0.6f;

    /** One coefficient's squared difference may be so many times the expected one; this share of the rest counts. */
    static final float CHANCE = 2.5f;

    static final float BEYOND_CHANCE = 0.25f;

    /** Detail comes in clusters: what the block's mean energy and the four next coefficients say for a coefficient. */
    static final float BY_BLOCK = 1.2f;

    static final float BY_NEIGHBOURS = 0.5f;

    /** A codec copies some noise from frame to frame, and no merge removes that share. */
    static final float FROZEN = 0.03f;

    /** A coefficient's energy is capped here, so that one strong edge does not let its whole block pass. */
    static final float MOST_ENERGY = 20;

    /** This is added to each coefficient's energy, so that a weak coefficient amid strong ones can pass. */
    static final float LIFT = 1.4f;

    static final float RAMP_START = 0.15f;

    /** Energies have a row of zeros above and below. */
    static final int NEXT_ROW = SIDE * RUN;

    static final int FIRST_ENERGY = START + NEXT_ROW;

    /**
     * The Kalman filter's state for a strip of blocks.
     *
     * @param mean a spectrum
     * @param variance a spectrum, in squared levels over {@link #BEYOND_CHANCE}, which spares a merge some products
     * @param overall for each block, its mean variance
     * @param varianceFactor for each block, what its brightness does to the grain's variance
     * @param detail for each block, its energy as it came
     */
    public record Estimate(float[] mean, float[] variance, float[] overall, float[] varianceFactor, float[] detail) {
        public Estimate() {
            this(runs(COEFFICIENTS), runs(COEFFICIENTS), runs(1), runs(1), runs(1));
        }
    }

    /**
     * A value for each coefficient.
     *
     * @param noise the grain's variance
     * @param emphasis the coefficient's share in a block's mismatch, over its noise; the shares add up to 1
     * @param mismatchWeight how heavily the block's mismatch counts against it, times its noise
     * @param slope how fast its gain rises with the evidence for detail
     */
    public record Tuning(float[] noise, float[] emphasis, float[] mismatchWeight, float[] slope) {
        public Tuning() {
            this(new float[COEFFICIENTS], new float[COEFFICIENTS], new float[COEFFICIENTS], new float[COEFFICIENTS]);
        }
    }

    GrainKernels() {}

    public static float[] runs(int count) {
        return new float[2 * START + count * RUN];
    }

    /** Makes an estimate of one frame's blocks, whose means and variance factors are already set. */
    public void start(Estimate estimate, Tuning tuning) {
        for (int b = START; b < START + RUN; b++) {
            float detail = 0;
            for (int k = 0, i = b; k < COEFFICIENTS; k++, i += RUN) {
                estimate.variance[i] = tuning.noise[k] * estimate.varianceFactor[b] / BEYOND_CHANCE;
                detail += k == 0 ? 0 : estimate.mean[i] * estimate.mean[i] * tuning.emphasis[k];
            }
            estimate.detail[b] = detail / estimate.varianceFactor[b];
            estimate.overall[b] = 1;
        }
    }

    /**
     * A Kalman step. What the two variances do not explain of a difference is added to the other's.
     *
     * @param added to the other's variance in every block
     */
    public void merge(Estimate estimate, float[] other, float[] otherVariance, float added, Tuning tuning) {
        for (int b = START; b < START + RUN; b++) {
            float varianceFactor = estimate.varianceFactor[b];
            float theirs = otherVariance[b] + added;
            float mismatch = 0;
            for (int k = 0, i = b; k < COEFFICIENTS; k++, i += RUN) {
                float difference = other[i] - estimate.mean[i];
                mismatch += difference * difference * tuning.emphasis[k];
            }
            float excess = most(mismatch / varianceFactor - (estimate.overall[b] + theirs), 0);
            excess += STEEPNESS * excess * excess * excess;
            float onDetail = ON_DETAIL * excess / (estimate.detail[b] + 1);
            float overall = 0;
            for (int k = 0, i = b; k < COEFFICIENTS; k++, i += RUN) {
                float own = estimate.variance[i] * BEYOND_CHANCE;
                float mean = estimate.mean[i];
                float difference = other[i] - mean;
                float both = own + theirs * varianceFactor * tuning.noise[k];
                float gain = own
                        / (both
                                + BEYOND_CHANCE * most(difference * difference - CHANCE * both, 0)
                                + excess * varianceFactor * tuning.mismatchWeight[k]
                                + (k == 0 ? 0 : mean * mean * onDetail));
                estimate.mean[i] = mean + gain * difference;
                estimate.variance[i] *= 1 - gain;
                overall += own * (1 - gain) * tuning.emphasis[k];
            }
            estimate.overall[b] = overall / varianceFactor;
        }
    }

    /**
     * Scales each coefficient but the first by a gain that ramps up with its energy and that around it.
     *
     * @param energies two spectra's worth of scratch, which nothing else writes to
     */
    public void shrink(Estimate estimate, Tuning tuning, float[] energies) {
        for (int b = START; b < START + RUN; b++) {
            float total = 0;
            for (int k = 1, i = b + RUN; k < COEFFICIENTS; k++, i += RUN) {
                float variance =
                        estimate.variance[i] * BEYOND_CHANCE + FROZEN * tuning.noise[k] * estimate.varianceFactor[b];
                energies[FIRST_ENERGY + k * RUN] = least(estimate.mean[i] * estimate.mean[i] / variance, MOST_ENERGY);
                total += energies[FIRST_ENERGY + k * RUN];
            }
            for (int k = 1, i = b + RUN; k < COEFFICIENTS; k++, i += RUN) {
                int at = FIRST_ENERGY + k * RUN;
                float around = (k % SIDE == 0 ? 0 : energies[at - RUN])
                        + (k % SIDE == SIDE - 1 ? 0 : energies[at + RUN])
                        + energies[at - NEXT_ROW]
                        + energies[at + NEXT_ROW];
                float evidence = (energies[at] + LIFT) * (1 + BY_BLOCK * total / COEFFICIENTS + BY_NEIGHBOURS * around);
                float gain = least(most(evidence * tuning.slope[k] - RAMP_START, 0), 1);
                estimate.mean[i] *= gain;
            }
        }
    }
}
