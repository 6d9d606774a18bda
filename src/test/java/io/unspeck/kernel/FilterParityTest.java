package io.unspeck.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.picture.Picture;
import io.unspeck.support.Clips;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Each of the papers' filters gives the same picture on the vector kernels as on the references. */
final class FilterParityTest {
    @Provide
    Arbitrary<Integer> widths() {
        return Arbitraries.of(1, 2, 3, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 239, 240, 241, 250);
    }

    @Provide
    Arbitrary<Integer> depths() {
        return Arbitraries.of(8, 8, 10, 16);
    }

    @Property(tries = 25, seed = "1")
    void integerFiltersAgreeExactly(
            @ForAll("widths") int width,
            @ForAll @IntRange(min = 1, max = 70) int height,
            @ForAll("depths") int depth,
            @ForAll long seed) {
        List<Picture> noisy = picture(width, height, depth, seed);
        Settings median = Settings.defaults().with(Filter.MEDIAN);
        for (Settings settings : List.of(
                Settings.defaults().with(Filter.FUZZY),
                median.with(Parameter.WINDOW, 3),
                median.with(Parameter.WINDOW, 5))) {
            assertThat(distance(noisy, settings)).as(settings.toString()).isZero();
        }
    }

    @Property(tries = 15, seed = "2")
    void floatFiltersAgreeWithinOneGreyLevel(
            @ForAll("widths") int width,
            @ForAll @IntRange(min = 1, max = 70) int height,
            @ForAll("depths") int depth,
            @ForAll long seed) {
        List<Picture> noisy = picture(width, height, depth, seed);
        Settings trilateral = Settings.defaults().with(Filter.TRILATERAL).with(Parameter.PASSES, 1);
        for (Settings settings : List.of(
                trilateral,
                Settings.defaults().with(Filter.MSBF),
                Settings.defaults().with(Filter.BILATERAL))) {
            assertThat(distance(noisy, settings)).as(settings.toString()).isLessThanOrEqualTo(1 << (depth - 8));
        }
    }

    private static List<Picture> picture(int width, int height, int depth, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int base = List.of(0, 100, 215).get(random.nextInt(3));
        return Clips.damaged(
                List.of(Clips.drawn(
                        width,
                        height,
                        depth,
                        (x, y) -> (base + (x + 2 * y) % 30) * (1 << (depth - 8)) + random.nextInt(10 << (depth - 8)))),
                "salt-pepper:20%");
    }

    private static int distance(List<Picture> noisy, Settings settings) {
        return Clips.largestDifference(
                Clips.filter(noisy, settings, Kernels.reference(), 1).pictures(),
                Clips.filter(noisy, settings, Kernels.best(), 2).pictures());
    }
}
