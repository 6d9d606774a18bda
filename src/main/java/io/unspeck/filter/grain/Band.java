package io.unspeck.filter.grain;

import io.unspeck.filter.grain.Sampler.Block;
import java.util.List;

/**
 * The grain in one band of brightness, going by its flattest blocks.
 *
 * @param flatness the share of those blocks' energy that is noise
 */
record Band(Blocks flat, double variance, double flatness) {
    static final int LEAST_BLOCKS = 12;

    /** The share that is taken as flat in any case; a single picture has only flatness to go by. */
    private static final double FLATTEST_OF_A_PAIR = 0.25;

    private static final double FLATTEST_OF_ONE = 0.1;

    /** By chance alone, the detail beside pure noise reaches so many times that noise. */
    private static final double CHANCE_IN_A_PAIR = 2;

    private static final double CHANCE_IN_ONE = 1.2;

    /** A block with this many times the usual difference shows something that moved. */
    private static final double OUTLIER = 3;

    /** No grain is much louder than the difference in a typical block. */
    private static final double ABOVE_TYPICAL = 1.3;

    private static final int ROUNDS = 3;

    static Band of(Blocks blocks, boolean paired) {
        if (blocks.size() < LEAST_BLOCKS) {
            return new Band(new Blocks(List.of()), 1, 0);
        }
        Blocks flat = flatOnes(blocks, paired);
        double variance = Math.min(withoutMismatch(flat, blocks), ABOVE_TYPICAL * blocks.median(Block::noise));
        return new Band(flat, variance, Math.min(1, variance / flat.mean(Block::detail)));
    }

    /** As a number of blocks of pure noise. */
    double evidence() {
        return flat.size() * flatness * flatness;
    }

    /** Starts from the flattest blocks, and takes in all whose detail could be the noise that those show. */
    private static Blocks flatOnes(Blocks blocks, boolean paired) {
        double share = Math.max(paired ? FLATTEST_OF_A_PAIR : FLATTEST_OF_ONE, LEAST_BLOCKS / 2.0 / blocks.size());
        double flattest = blocks.quantile(Block::detail, share);
        double usual = 0;
        Blocks flat = blocks;
        for (int round = 0; round < ROUNDS; round++) {
            double limit = Math.max(flattest, (paired ? CHANCE_IN_A_PAIR : CHANCE_IN_ONE) * usual);
            flat = blocks.where(block -> block.detail() <= limit);
            usual = flat.median(Block::noise);
        }
        double most = OUTLIER * usual;
        return flat.where(block -> block.noise() <= most);
    }

    /**
     * Detail that is not aligned exactly passes for noise. The next busier blocks show how much of it does, and faint
     * detail is aligned half again as badly as theirs.
     */
    private static double withoutMismatch(Blocks flat, Blocks all) {
        double noise = flat.mean(Block::noise);
        double detail = flat.mean(Block::detail);
        Blocks busier = all.where(block -> block.detail() > 1.5 * detail && block.detail() < 6 * detail);
        if (detail <= noise || busier.size() < LEAST_BLOCKS / 2) {
            return noise;
        }
        double slope = (busier.median(Block::noise) - flat.median(Block::noise))
                / (busier.median(Block::detail) - flat.median(Block::detail));
        return Math.max(noise / 8, noise - 1.5 * Math.max(0, Math.min(0.3, slope)) * (detail - noise));
    }
}
