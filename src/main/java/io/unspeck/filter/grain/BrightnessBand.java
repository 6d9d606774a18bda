package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;

import io.unspeck.filter.grain.BlockSampler.Block;
import java.util.List;

/**
 * The grain's variance within one range of brightness, estimated from the flattest blocks of that range.
 *
 * @param noiseShare the share of those blocks' energy that is noise
 * @param spread the ratio of the upper to the lower quartile of the frame difference, over all of the band's blocks
 */
record BrightnessBand(SampledBlocks flat, double variance, double noiseShare, double spread) {
    static final int LEAST_BLOCKS = 12;

    /**
     * Chosen. This share of the blocks always counts as flat. It is smaller in a single picture, which has no frame
     * difference to go by.
     */
    private static final double FLATTEST_OF_A_PAIR = 0.25;

    private static final double FLATTEST_OF_ONE = 0.1;

    /** Chosen. In pure noise, a block's measured detail reaches this multiple of the noise by chance. */
    private static final double CHANCE_IN_A_PAIR = 2;

    private static final double CHANCE_IN_ONE = 1.2;

    /** Chosen. A block with this multiple of the usual frame difference shows something that moved. */
    private static final double MOVED_BLOCK_RATIO = 3;

    /** Chosen. The grain's variance is at most this multiple of the median block's frame difference. */
    private static final double ABOVE_TYPICAL = 1.3;

    private static final int ROUNDS = 3;

    static BrightnessBand of(SampledBlocks blocks, boolean paired) {
        if (blocks.size() < LEAST_BLOCKS) {
            return new BrightnessBand(new SampledBlocks(List.of()), 1, 0, Double.POSITIVE_INFINITY);
        }
        SampledBlocks flat = flatOnes(blocks, paired);
        double variance = Math.min(withoutMismatch(flat, blocks), ABOVE_TYPICAL * blocks.median(Block::noise));

        double spread = blocks.quantile(Block::noise, 0.75) / blocks.quantile(Block::noise, 0.25);
        return new BrightnessBand(flat, variance, Math.min(1, variance / flat.mean(Block::detail)), spread);
    }

    /**
     * How much of the frame differences lies at frequencies that hold little else, from 0 to 1. Noise reaches into
     * frequencies that the scene leaves empty. Texture that moves differs only at its own.
     */
    double spectralShare() {
        double[] differences = new double[COEFFICIENTS];
        double[] sums = new double[COEFFICIENTS];
        for (Block block : flat.all()) {
            for (int k = 1; k < COEFFICIENTS; k++) {
                // Frequencies are pooled in squares of four, so that a few blocks are enough.
                int pool = k & ~(SIDE + 1);
                differences[pool] += block.power[k];
                sums[pool] += block.sumPower[k];
            }
        }
        double unexplained = 0;
        double total = Double.MIN_NORMAL;
        for (int k = 0; k < COEFFICIENTS; k++) {
            unexplained += differences[k] * Math.min(1, differences[k] / (sums[k] + Double.MIN_NORMAL));
            total += differences[k];
        }
        return unexplained / total;
    }

    /** How much this band proves, counted in blocks of pure noise. */
    double evidence() {
        return flat.size() * noiseShare * noiseShare;
    }

    /** Starts from the flattest blocks, and takes in all whose detail could be the noise that those show. */
    private static SampledBlocks flatOnes(SampledBlocks blocks, boolean paired) {
        double share = Math.max(paired ? FLATTEST_OF_A_PAIR : FLATTEST_OF_ONE, LEAST_BLOCKS / 2.0 / blocks.size());
        double flattest = blocks.quantile(Block::detail, share);
        double usual = 0;
        SampledBlocks flat = blocks;
        for (int round = 0; round < ROUNDS; round++) {
            double limit = Math.max(flattest, (paired ? CHANCE_IN_A_PAIR : CHANCE_IN_ONE) * usual);
            flat = blocks.where(block -> block.detail() <= limit);
            usual = flat.median(Block::noise);
        }
        double most = MOVED_BLOCK_RATIO * usual;
        return flat.where(block -> block.noise() <= most);
    }

    /**
     * Takes off the detail that passes for noise because it is not aligned exactly. Slightly busier blocks show how large
     * that share is; in faint detail it is taken to be half as large again.
     */
    private static double withoutMismatch(SampledBlocks flat, SampledBlocks all) {
        double noise = flat.mean(Block::noise);
        double detail = flat.mean(Block::detail);
        SampledBlocks busier = all.where(block -> block.detail() > 1.5 * detail && block.detail() < 6 * detail);
        if (detail <= noise || busier.size() < LEAST_BLOCKS / 2) {
            return noise;
        }
        double slope = (busier.median(Block::noise) - flat.median(Block::noise))
                / (busier.median(Block::detail) - flat.median(Block::detail));
        return Math.max(noise / 8, noise - 1.5 * Math.max(0, Math.min(0.3, slope)) * (detail - noise));
    }
}
