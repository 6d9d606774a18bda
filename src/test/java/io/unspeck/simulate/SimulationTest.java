package io.unspeck.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.api.model.Planes;
import io.unspeck.picture.Picture;
import io.unspeck.support.Clips;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class SimulationTest {
    private static final int GREY = 120;
    private static final List<Picture> FLAT = Collections.nCopies(12, Clips.drawn(400, 300, 8, (x, y) -> GREY));

    private static int[] errors(Picture noisy) {
        return Clips.differences(FLAT.get(0).plane(0), noisy.plane(0)).toArray();
    }

    private static int[] errors(String noise) {
        return Clips.damaged(FLAT, noise).stream()
                .flatMapToInt(frame -> IntStream.of(errors(frame)))
                .toArray();
    }

    private static double share(int[] errors, IntPredicate which) {
        return (double) IntStream.of(errors).filter(which).count() / errors.length;
    }

    private static double deviation(int[] errors) {
        return Math.sqrt(
                IntStream.of(errors).mapToDouble(e -> (double) e * e).average().orElseThrow());
    }

    @Test
    void saltAndPepperHaveTheirOwnLevelsAndShares() {
        int[] errors = errors("salt-pepper:20%:low=16:high=235:salt=0.25");
        assertThat(share(errors, e -> e == 16 - GREY)).isCloseTo(0.15, within(0.002));
        assertThat(share(errors, e -> e == 235 - GREY)).isCloseTo(0.05, within(0.002));
        assertThat(IntStream.of(errors).distinct().count()).isEqualTo(3);
    }

    @Test
    void randomValuesAreUniform() {
        int[] errors = errors("random:0.3");
        for (int low = 0; low < 256; low += 32) {
            int from = low - GREY;
            assertThat(share(errors, e -> e != 0 && e >= from && e < from + 32)).isCloseTo(0.3 / 8, within(0.002));
        }
    }

    @Test
    void additiveNoiseHasItsShape() {
        int[] gaussian = errors("gaussian:10");
        assertThat(deviation(gaussian)).isCloseTo(10, within(0.05));
        assertThat(share(gaussian, e -> Math.abs(e) > 20)).isCloseTo(0.0404, within(0.002));
        int[] uniform = errors("uniform:20");
        assertThat(deviation(uniform)).isCloseTo(20 / Math.sqrt(3), within(0.05));
        assertThat(share(uniform, e -> Math.abs(e) > 20)).isZero();
    }

    @Test
    void everyBitFlipsAtTheRate() {
        int[] errors = errors("bit-errors:0.01");
        IntStream.range(0, 8)
                .forEach(bit -> assertThat(share(errors, e -> (((e + GREY) ^ GREY) >> bit & 1) == 1))
                        .isCloseTo(0.01, within(0.0005)));
    }

    @Test
    void streaksRunAlongARowAndFade() {
        int[] errors = errors("streaks:1%");
        long struck = IntStream.of(errors).filter(e -> e != 0).count();
        assertThat((double) struck / errors.length).isCloseTo(0.01, within(0.001));
        assertThat(IntStream.range(1, errors.length)
                        .filter(i -> errors[i] != 0 && errors[i - 1] != 0)
                        .count())
                .isGreaterThan(struck * 9 / 10);
        assertThat(IntStream.range(400, errors.length)
                        .filter(i -> errors[i] != 0 && errors[i - 400] != 0)
                        .count())
                .isLessThan(struck / 20);
        assertThat(IntStream.range(1, errors.length)
                        .filter(i -> errors[i] != 0 && Math.abs(errors[i]) < Math.abs(errors[i - 1]))
                        .count())
                .isBetween(struck * 4 / 10, struck * 6 / 10);
    }

    @Test
    void burstsComeInTheirFramesOnly() {
        assertThat(Clips.damaged(FLAT, "bursts:50%:period=6:frames=2").stream()
                        .map(frame -> Math.round(10 * share(errors(frame), e -> e != 0))))
                .containsExactly(1L, 1L, 0L, 0L, 0L, 0L, 1L, 1L, 0L, 0L, 0L, 0L);
    }

    @Test
    void hotPixelsStayAndDustDoesNot() {
        List<Picture> hot = Clips.damaged(FLAT, "hot:1%:dark=0.3");
        assertThat(errors(hot.get(5))).isEqualTo(errors(hot.get(0)));
        assertThat(share(errors(hot.get(0)), e -> e < 0)).isCloseTo(0.003, within(0.0006));
        List<Picture> dusty = Clips.damaged(FLAT, "dust:2%");
        assertThat(errors(dusty.get(5))).isNotEqualTo(errors(dusty.get(0)));
        assertThat(share(errors("dust:2%"), e -> e != 0)).isCloseTo(0.02, within(0.004));
    }

    @Test
    void theMaskShowsWhatWasStruckAndTheSeedDecides() {
        Picture noisy = FLAT.get(0).copy();
        Picture mask = new Picture(noisy.format());
        new Simulator().apply(Simulation.parse(List.of("salt-pepper:5%"), 7, Planes.LUMA), noisy, mask, 0);
        int[] errors = errors(noisy);
        assertThat(IntStream.range(0, errors.length)
                        .allMatch(i -> (errors[i] != 0) == (mask.plane(0).bytes()[i] != 0)))
                .isTrue();
        assertThat(errors(Clips.damaged(FLAT, "salt-pepper:5%").get(0))).isEqualTo(errors);
        Picture other = FLAT.get(0).copy();
        new Simulator().apply(Simulation.parse(List.of("salt-pepper:5%"), 8, Planes.LUMA), other, mask, 0);
        assertThat(errors(other)).isNotEqualTo(errors);
    }

    @ParameterizedTest
    @CsvSource({
        "hail:1%, unknown kind",
        "random, KIND:LEVEL",
        "random:20, from 0 to 1",
        "gaussian:x, not a number",
        "streaks:1%:width=2, has the options"
    })
    void aWrongSpecificationIsExplained(String text, String reason) {
        assertThatThrownBy(() -> NoiseSpec.parse(text)).hasMessageContaining(reason);
    }
}
