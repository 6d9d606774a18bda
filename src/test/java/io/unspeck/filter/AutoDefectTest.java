package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Impulses as they reach a viewer, behind a tape, a scaler and a codec, and the real things that look like them. */
final class AutoDefectTest {
    private static final List<Picture> CLEAN = Clips.scene(8);

    @ParameterizedTest
    @CsvSource({
        "sparkle:0.2% tape:3, 7",
        "dropouts:1% tape:4, 7",
        "dropouts:1% tape:4 mpeg2:4, 6",
        "snow:0.1% mjpeg:2, 4",
        "random:2% scale:1.5 h264:20, 5"
    })
    void everyPresetRepairsEveryChain(String chain, double leastGain) {
        List<Picture> noisy = Clips.damaged(CLEAN, chain.split(" "));
        for (Preset preset : Preset.values()) {
            assertThat(Clips.psnr(
                            CLEAN, Clips.cleaned(noisy, Settings.defaults().with(preset))))
                    .as(preset.toString())
                    .isGreaterThan(Clips.psnr(CLEAN, noisy) + leastGain);
        }
    }

    @Test
    void bestTakesTheRingingAroundDenseDefects() {
        List<Picture> noisy = Clips.damaged(CLEAN, "random:3%", "scale:1.6", "h264:23");
        Settings best = Settings.defaults().with(Preset.BEST);
        assertThat(Clips.psnr(CLEAN, Clips.cleaned(noisy, best)))
                .isGreaterThan(Clips.psnr(CLEAN, Clips.cleaned(noisy, best.with(Parameter.COMPRESSION, 0))) + 0.2);
    }

    @Test
    void colourDropoutsGoAtTenBits() {
        List<Picture> clean = new Scene(320, 192, new PixelLayout(PixelLayout.Family.YUV, 10, 0, 0, false)).frames(6);
        List<Picture> noisy = Clips.damaged(clean, "dropouts:2%:colour=1");
        List<Picture> result = Clips.cleaned(noisy);
        for (int plane = 0; plane < 3; plane++) {
            assertThat(Clips.psnr(clean, result, plane))
                    .as("plane " + plane)
                    .isGreaterThan(Clips.psnr(clean, noisy, plane) + 4);
        }
    }

    @Test
    void withoutGrainRemovalTheDefectsGoAndTheOtherPixelsStay() {
        List<Picture> grainy = Clips.damaged(CLEAN, "film:5");
        List<Picture> noisy = Clips.damaged(grainy, "dropouts:0.5%");
        List<Picture> result = Clips.cleaned(noisy, Settings.defaults().with(Parameter.GRAIN, 0));
        assertThat(Clips.psnr(grainy, result)).isGreaterThan(Clips.psnr(grainy, noisy) + 10);
        assertThat(Clips.differences(noisy.get(4).plane(0), result.get(4).plane(0))
                        .filter(d -> d != 0)
                        .count())
                .isLessThan(320 * 192 / 25);
    }

    @Test
    void spotsAndStreaksAreCountedApart() {
        NoiseProfile snow = profile("snow:0.1%");
        assertThat(snow.spots()).isGreaterThan(0.004).isGreaterThan(5 * snow.streaks());
        assertThat(profile("dropouts:3%").streaks()).isCloseTo(0.03, withinPercentage(50));
    }

    private static NoiseProfile profile(String noise) {
        return Clips.filter(Clips.damaged(CLEAN, noise), Settings.defaults(), Kernels.best(), 2)
                .noise()
                .get(4);
    }

    @ParameterizedTest
    @CsvSource({"random:5%, 24", "snow:0.1%, 20", "dropouts:1%, 20"})
    void aFastBallStays(String noise, double leastPsnr) {
        Clips.Region ball = (x, y, t) -> Math.hypot(x - 30 - 26 * t, y - 150 + 9 * t) <= 4;
        List<Picture> clean = Clips.overlaid(CLEAN, ball, () -> 235);
        assertThat(Clips.psnr(clean, Clips.cleaned(Clips.damaged(clean, noise)), ball))
                .isGreaterThan(leastPsnr);
    }

    @Test
    void hotPixelsGoFromANightSkyAndItsStarsStay() {
        List<Picture> sky = IntStream.range(0, 16)
                .mapToObj(t -> Clips.drawn(320, 192, 8, (x, y) -> {
                    double right = (x + 0.3 * t) % 23 - 11;
                    double down = y % 19 - 9;
                    return 25 + (int) (150 * Math.exp(-(right * right + down * down) / 2));
                }))
                .toList();
        Clips.Region hot = (x, y, t) -> new SplittableRandom(x * 1000L + y).nextInt(1000) == 0;
        List<Picture> result = Clips.cleaned(Clips.overlaid(Clips.damaged(sky, "gaussian:4"), hot, () -> 240));
        assertThat(Clips.psnr(sky, result, (x, y, t) -> t > 10 && hot.has(x, y, t)))
                .isGreaterThan(22);
        assertThat(Clips.psnr(
                        sky, result, (x, y, t) -> t > 10 && sky.get(t).plane(0).get(x, y) > 60))
                .isGreaterThan(28);
    }

    @Test
    void framesThatWereDoubledAndThenCompressedAreCleaned() {
        List<Picture> struck = Clips.damaged(CLEAN, "random:5%");
        List<Picture> clean =
                IntStream.range(0, 12).mapToObj(t -> CLEAN.get(t / 2)).toList();
        List<Picture> noisy = Clips.damaged(
                IntStream.range(0, 12).mapToObj(t -> struck.get(t / 2)).toList(), "mpeg2:2");
        assertThat(Clips.psnr(clean, Clips.cleaned(noisy))).isGreaterThan(Clips.psnr(clean, noisy) + 15);
    }

    @Test
    void oneStrengthScalesAllCleaning() {
        List<Picture> noisy = Clips.damaged(CLEAN, "dropouts:1%", "tape:5", "random:1%");
        assertThat(Clips.largestDifference(
                        noisy, Clips.cleaned(noisy, Settings.defaults().with(Parameter.STRENGTH, 0))))
                .isZero();
        assertThat(Clips.largestDifference(
                        Clips.cleaned(noisy, Settings.defaults().with(Parameter.STRENGTH, 0.5)),
                        Clips.cleaned(
                                noisy,
                                Settings.defaults().with(Parameter.GRAIN, 0.5).with(Parameter.IMPULSES, 0.5))))
                .isZero();
    }
}
