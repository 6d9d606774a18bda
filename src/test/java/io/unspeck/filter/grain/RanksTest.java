package io.unspeck.filter.grain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

final class RanksTest {
    @Property(tries = 200, seed = "1")
    void selectsWhatSortingWould(
            @ForAll @IntRange(min = 1, max = 60) int size,
            @ForAll @IntRange(min = 1, max = 100) int distinct,
            @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = random.ints(size, 0, distinct).asDoubleStream().toArray();
        int rank = random.nextInt(size);
        double expected = DoubleStream.of(values).sorted().toArray()[rank];

        assertThat(QuickSelect.select(values, rank)).isEqualTo(expected);
    }
}
