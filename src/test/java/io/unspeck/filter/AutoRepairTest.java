package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class AutoRepairTest {
    private static final List<Picture> CLEAN = Clips.scene(8);

    private static double gain(List<Picture> clean, List<Picture> noisy, Settings settings) {
        return Clips.psnr(clean, Clips.cleaned(noisy, settings)) - Clips.psnr(clean, noisy);
    }

    @ParameterizedTest
    @CsvSource({
        "salt-pepper:10%, 26",
        "salt-pepper:90%, 19",
        "salt-pepper:5%:low=16:high=235, 22",
        "salt-pepper:20%:salt=1, 25",
        "random:0.2%, 10",
        "random:5%, 18",
        "random:50%, 15",
        "bit-errors:0.005, 14",
        "bursts:30%, 10",
        "streaks:2%, 10",
        "streaks:1%:length=200:tail=0.1, 6",
        "hot:0.2%:dark=0.5, 12",
        "gaussian:4, 2.5",
        "gaussian:25, 8",
        "uniform:20, 5.5",
        "gaussian:8 streaks:1% random:10%, 12"
    })
    void everyPresetRemovesEveryKindOfNoise(String noise, double leastGain) {
        List<Picture> noisy = Clips.damaged(CLEAN, noise.split(" "));
        for (Preset preset : Preset.values()) {
            assertThat(gain(CLEAN, noisy, Settings.defaults().with(preset)))
                    .as(preset.toString())
                    .isGreaterThan(leastGain);
        }
    }

    @Test
    void theProfileNamesWhatWasAdded() {
        NoiseProfile pepper = profile("salt-pepper:8%:low=16:high=235:salt=0.25");
        assertThat(List.of(pepper.pepperLevel(), pepper.saltLevel())).containsExactly(16, 235);
        assertThat(pepper.pepper()).isCloseTo(0.06, within(0.01));
        assertThat(pepper.salt()).isCloseTo(0.02, within(0.006));
        assertThat(profile("random:20%").randomValued()).isCloseTo(0.2, within(0.03));
        assertThat(profile("streaks:2%").streaks()).isCloseTo(0.02, within(0.008));
        assertThat(profile("hot:0.3%").stuck()).isBetween(0.0005, 0.004);
        assertThat(profile("gaussian:12").sigma()).isCloseTo(12, within(1.2));
        assertThat(profile("gaussian:12").impulseDensity()).isZero();
    }

    private static NoiseProfile profile(String noise) {
        return Clips.filter(Clips.damaged(CLEAN, noise), Settings.defaults(), Kernels.best(), 2)
                .noise()
                .get(5);
    }

    @Test
    void noiseThatComesAndGoesIsFollowedAtOnce() {
        List<Picture> clip = new ArrayList<>(CLEAN);
        clip.set(3, Clips.damaged(CLEAN, "random:20%").get(3));
        for (Preset preset : Preset.values()) {
            List<Picture> result = Clips.cleaned(clip, Settings.defaults().with(preset));
            assertThat(Clips.psnr(CLEAN.subList(3, 4), result.subList(3, 4))).isGreaterThan(35);
            assertThat(Clips.largestDifference(CLEAN.subList(4, 8), result.subList(4, 8)))
                    .isZero();
        }
    }

    @Test
    void oneDropoutInOneFrameIsFound() {
        List<Picture> clip = CLEAN.stream().map(Picture::copy).toList();
        IntStream.range(100, 140).forEach(x -> clip.get(4).plane(0).set(x, 20, 235));
        assertThat(Clips.largestDifference(CLEAN, Clips.cleaned(clip))).isLessThan(12);
    }

    @Test
    void theFirstAndLastFramesAStillAndRepeatedFramesAreCleaned() {
        List<Picture> noisy = Clips.damaged(CLEAN, "gaussian:5", "random:10%");
        for (List<Integer> order : List.of(List.of(0), List.of(0, 1, 2, 3), List.of(0, 0, 0, 0, 1, 1, 2, 3, 3))) {
            for (Preset preset : Preset.values()) {
                List<Picture> result = Clips.cleaned(
                        order.stream().map(t -> noisy.get(t).copy()).toList(),
                        Settings.defaults().with(preset));
                for (int i = 0; i < order.size(); i++) {
                    assertThat(Clips.psnr(List.of(CLEAN.get(order.get(i))), List.of(result.get(i))))
                            .as("%s, frame %d of %s", preset, i, order)
                            .isGreaterThan(32);
                }
            }
        }
    }

    @Test
    void colourAndTenBitsAreCleaned() {
        List<Picture> clean = new Scene(320, 192, new PixelLayout(PixelLayout.Family.YUV, 10, 1, 0, false)).frames(4);
        for (String noise : List.of("salt-pepper:10%", "random:10%")) {
            List<Picture> result = Clips.cleaned(Clips.damaged(clean, Planes.ALL, noise));
            IntStream.range(0, 3)
                    .forEach(plane -> assertThat(Clips.psnr(clean, result, plane))
                            .as(noise)
                            .isGreaterThan(36));
        }
    }

    @Test
    void aFieldIsCleanedWithoutTheOther() {
        List<Picture> clean = CLEAN.stream()
                .map(frame -> Clips.drawn(
                        320,
                        192,
                        8,
                        (x, y) -> y % 2 == 0
                                ? frame.plane(0).get(x, y)
                                : 255 - frame.plane(0).get(319 - x, y)))
                .toList();
        clean.forEach(frame -> frame.setInterlaced(true));
        List<Picture> result = Clips.cleaned(Clips.damaged(clean, "random:10%"));
        assertThat(Clips.psnr(clean, result)).isGreaterThan(35);
        assertThat(result).allMatch(Picture::isInterlaced);
    }

    @Test
    void eachPartCanBeSwitchedOff() {
        List<Picture> grainy = Clips.damaged(CLEAN, "gaussian:8");
        assertThat(Clips.largestDifference(
                        grainy, Clips.cleaned(grainy, Settings.defaults().with(Parameter.GRAIN, 0))))
                .isZero();
        List<Picture> struck = Clips.damaged(CLEAN, "salt-pepper:5%");
        assertThat(Clips.largestDifference(
                        struck, Clips.cleaned(struck, Settings.defaults().with(Parameter.IMPULSES, 0))))
                .isZero();
    }

    @Test
    void dustGoesOnlyOnRequest() {
        List<Picture> dusty = Clips.damaged(CLEAN, "dust:0.5%:size=16");
        List<Picture> asked = Clips.cleaned(dusty, Settings.defaults().with(Parameter.DUST, 1));
        double before = Clips.psnr(CLEAN.subList(1, 7), dusty.subList(1, 7));
        assertThat(Clips.psnr(CLEAN.subList(1, 7), asked.subList(1, 7))).isGreaterThan(before + 6);
        assertThat(Clips.psnr(CLEAN.subList(1, 7), Clips.cleaned(dusty).subList(1, 7)))
                .isLessThan(before + 1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gaussian:8 streaks:1% hot:0.2% random:10%",
                "salt-pepper:80%",
                "streaks:2% salt-pepper:5%",
                "gaussian:10"
            })
    void theResultDoesNotDependOnTheThreads(String noise) {
        List<Picture> noisy =
                Clips.damaged(new Scene(500, 150, PixelLayout.YUV420).frames(5), Planes.ALL, noise.split(" "));
        for (Preset preset : Preset.values()) {
            Settings settings = Settings.defaults().with(preset).with(Parameter.DUST, 1);
            assertThat(Clips.largestDifference(
                            Clips.filter(noisy, settings, Kernels.best(), 1).pictures(),
                            Clips.filter(noisy, settings, Kernels.best(), 5).pictures()))
                    .as(preset.toString())
                    .isZero();
        }
    }

    @Property(tries = 40, seed = "3")
    void anySizeIsTakenAndNoneMadeWorse(
            @ForAll("sides") int width,
            @ForAll("sides") int height,
            @ForAll Preset preset,
            @ForAll boolean interlaced) {
        List<Picture> clean = IntStream.range(0, 4)
                .mapToObj(t -> Clips.drawn(width, height, 8, (x, y) -> 60 + (x + y + t) / 4))
                .toList();
        clean.forEach(frame -> frame.setInterlaced(interlaced));
        assertThat(gain(
                        clean,
                        Clips.damaged(clean, "gaussian:6", "streaks:2%", "random:15%"),
                        Settings.defaults().with(preset).with(Parameter.DUST, 1)))
                .isGreaterThanOrEqualTo(0);
    }

    @Provide
    Arbitrary<Integer> sides() {
        return Arbitraries.of(1, 2, 3, 5, 8, 17, 33, 64, 65, 241, 250);
    }
}
