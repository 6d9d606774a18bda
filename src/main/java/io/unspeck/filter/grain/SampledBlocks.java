package io.unspeck.filter.grain;

import io.unspeck.filter.grain.BlockSampler.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** A sample of transformed blocks, with the statistics that the noise estimate takes over them. */
record SampledBlocks(List<Block> all) {
    int size() {
        return all.size();
    }

    SampledBlocks where(Predicate<Block> wanted) {
        List<Block> kept = new ArrayList<>();
        for (Block block : all) {
            if (wanted.test(block)) {
                kept.add(block);
            }
        }
        return new SampledBlocks(kept);
    }

    double mean(ToDoubleFunction<Block> value) {
        double sum = 0;
        for (Block block : all) {
            sum += value.applyAsDouble(block);
        }
        return sum / all.size();
    }

    double median(ToDoubleFunction<Block> value) {
        return quantile(value, 0.5);
    }

    /** The sample must not be empty. */
    double quantile(ToDoubleFunction<Block> value, double share) {
        double[] values = new double[all.size()];
        Arrays.setAll(values, i -> value.applyAsDouble(all.get(i)));
        return QuickSelect.select(values, Math.min(values.length - 1, (int) (share * values.length)));
    }
}
