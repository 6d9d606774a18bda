package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.Grain;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.FloatPlane;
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
import org.junit.jupiter.params.provider.MethodSource;

/** Grain as cameras, tapes and film deliver it, and what could mislead its meter. */
final class AutoGrainTest {
    private static final List<Picture> CLEAN = Clips.scene(8);
    private static final Clips.Region ALL = (x, y, t) -> true;

    private static double gain(List<Picture> clean, List<Picture> noisy, Settings settings, Clips.Region region) {
        return Clips.psnr(clean, Clips.cleaned(noisy, settings), region) - Clips.psnr(clean, noisy, region);
    }

    private static Grain grainIn(List<Picture> noisy) {
        return Clips.filter(noisy, Settings.defaults(), Kernels.best(), 2)
                .noise()
                .get(5)
                .grain();
    }

    @ParameterizedTest
    @CsvSource({"camera:7 mjpeg:3, 4", "camera:11 h264:22, 4", "film:7, 4", "tape:5, 4", "film:6 scale:1.5 mpeg2:3, 3"})
    void everyPresetCleansEveryChain(String chain, double leastGain) {
        List<Picture> noisy = Clips.damaged(CLEAN, chain.split(" "));
        for (Preset preset : Preset.values()) {
            assertThat(gain(CLEAN, noisy, Settings.defaults().with(preset), ALL))
                    .as(preset.toString())
                    .isGreaterThan(leastGain);
        }
    }

    static List<PixelLayout> layouts() {
        return List.of(
                PixelLayout.GREY8,
                new PixelLayout(PixelLayout.Family.RGB, 8, 0, 0, true),
                new PixelLayout(PixelLayout.Family.RGB, 16, 0, 0, false),
                new PixelLayout(PixelLayout.Family.YUV, 10, 1, 0, false),
                new PixelLayout(PixelLayout.Family.YUV, 8, 2, 0, false),
                new PixelLayout(PixelLayout.Family.YUV, 12, 0, 0, false));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void everyPlaneOfEveryLayoutIsCleanedInFieldsToo(PixelLayout layout) {
        List<Picture> clean = new Scene(320, 192, layout).frames(5);
        for (boolean interlaced : List.of(false, true)) {
            clean.forEach(frame -> frame.setInterlaced(interlaced));
            List<Picture> noisy = Clips.damaged(clean, "film:7:colour=1");
            List<Picture> result = Clips.cleaned(noisy);
            for (int plane = 0; plane < layout.colourPlanes(); plane++) {
                assertThat(Clips.psnr(clean, result, plane))
                        .as("plane " + plane)
                        .isGreaterThan(Clips.psnr(clean, noisy, plane) + 2);
            }
        }
    }

    @Test
    void aSingleStillIsCleanedAndACleanOneIsLeft() {
        List<Picture> still = CLEAN.subList(0, 1);
        assertThat(gain(still, Clips.damaged(still, "camera:8", "mjpeg:2"), Settings.defaults(), ALL))
                .isGreaterThan(3);
        assertThat(Clips.largestDifference(still, Clips.cleaned(still))).isZero();
    }

    @ParameterizedTest
    @CsvSource({"tape:6:size=1.2, 3, 1", "film:6:size=0.9, 2.5, 2.5", "gaussian:6, 1, 1"})
    void theWholeSigmaAndTheSizeAreReported(String noise, double width, double height) {
        List<Picture> noisy = Clips.damaged(CLEAN, noise);
        Grain grain = grainIn(noisy);
        assertThat(grain.sigma()).isCloseTo(255 / Math.pow(10, Clips.psnr(CLEAN, noisy) / 20), withinPercentage(15));
        assertThat(grain.size(true)).isCloseTo(width, withinPercentage(30));
        assertThat(grain.size(false)).isCloseTo(height, withinPercentage(30));
    }

    @ParameterizedTest
    @CsvSource({"16, 0, 50", "16, 1, 50", "255, 0, 85", "128, 0.7, 40"})
    void aQuietAreaDoesNotSpeakForTheRest(int level, double sigma, int rows) {
        SplittableRandom random = new SplittableRandom(1);
        List<Picture> noisy = Clips.overlaid(
                Clips.damaged(CLEAN, "gaussian:10"),
                (x, y, t) -> y < rows,
                () -> level + (int) Math.rint(sigma * random.nextGaussian()));
        assertThat(gain(CLEAN, noisy, Settings.defaults(), (x, y, t) -> y >= rows))
                .isGreaterThan(7);
    }

    @Test
    void grainInTheShadowsIsMeasuredThere() {
        SplittableRandom random = new SplittableRandom(2);
        List<Picture> noisy = IntStream.range(0, 8)
                .mapToObj(t -> Clips.drawn(320, 192, 8, (x, y) -> {
                    int level = 40 + x / 2;
                    return level + (int) Math.rint((level < 96 ? 10 : 2) * random.nextGaussian());
                }))
                .toList();
        Grain grain = grainIn(noisy);
        assertThat(grain.sigma() * Math.sqrt(grain.factorAt(56))).isCloseTo(10, within(2.0));
        assertThat(grain.sigma() * Math.sqrt(grain.factorAt(176))).isCloseTo(2, within(0.7));
    }

    @ParameterizedTest
    @CsvSource({"4, 0.6", "12, 0.6", "4, 0.3"})
    void aStrengthBelowOneLeavesAnEvenShare(int sigma, double strength) {
        List<Picture> noisy = Clips.damaged(CLEAN, "film:" + sigma);
        double all = Clips.psnr(noisy, Clips.cleaned(noisy));
        double part = Clips.psnr(noisy, Clips.cleaned(noisy, Settings.defaults().with(Parameter.GRAIN, strength)));
        assertThat(Math.pow(10, (all - part) / 20)).isCloseTo(strength, within(0.05));
    }

    @Test
    void faintGrainGoesFromTheFirstFrameUnlessItIsWanted() {
        List<Picture> noisy = Clips.damaged(CLEAN, "film:1.8");

        assertThat(gain(CLEAN, noisy, Settings.defaults(), (x, y, t) -> t == 0)).isGreaterThan(1);
        assertThat(gain(CLEAN, noisy, Settings.defaults(), ALL)).isGreaterThan(1.5);
        assertThat(Clips.largestDifference(
                        noisy, Clips.cleaned(noisy, Settings.defaults().with(Parameter.GRAIN, 0))))
                .isZero();
    }

    /** A threshold would show as a leap in the share of the noise that is taken. */
    @Test
    void theRemovalRisesEvenlyWithTheGrain() {
        double before = 0;
        for (double sigma = 0.4; sigma < 4; sigma *= 1.2) {
            List<Picture> noisy = Clips.damaged(CLEAN.subList(0, 4), "gaussian:" + sigma);
            double share = 255 / Math.pow(10, Clips.psnr(noisy, Clips.cleaned(noisy)) / 20) / sigma;

            assertThat(share - before).as("sigma " + sigma).isBetween(-0.1, 0.45);
            before = share;
        }
        assertThat(before).isGreaterThan(0.75);
    }

    /** Each blade sways by itself, so the frames differ everywhere, but never as much as the texture is strong. */
    @Test
    void swayingTextureIsNoGrain() {
        SplittableRandom random = new SplittableRandom(3);
        FloatPlane texture =
                FloatPlane.drawn(320, 192, () -> 70 * random.nextGaussian()).blurred(0.7, 2);
        FloatPlane phases =
                FloatPlane.drawn(320, 192, () -> 30 * random.nextGaussian()).blurred(2, 5);
        List<Picture> grass = IntStream.range(0, 6)
                .mapToObj(t -> Clips.drawn(
                        320,
                        192,
                        8,
                        (x, y) -> 110 + Math.round(texture.sample(x + 0.8 * Math.sin(phases.get(x, y) + t), y))))
                .toList();

        assertThat(Clips.psnr(grass, Clips.cleaned(grass))).isGreaterThan(45);
    }

    @Test
    void grainThatRisesSlowlyIsFollowedAfterTheEstimateHasSettled() {
        SplittableRandom random = new SplittableRandom(4);
        List<Picture> noisy = IntStream.range(0, 260)
                .mapToObj(t -> Clips.drawn(128, 96, 8, (x, y) -> {
                    double sigma = 5 + Math.max(0, Math.min(2, (t - 100) / 30.0));
                    return 60 + x + (int) Math.rint(sigma * random.nextGaussian());
                }))
                .toList();

        List<NoiseProfile> found = Clips.filter(noisy, Settings.defaults().with(Preset.LIVE), Kernels.best(), 1)
                .noise();

        assertThat(found.get(100).sigma()).isCloseTo(5, within(0.4));
        assertThat(found.get(259).sigma()).isCloseTo(7, within(0.5));
    }

    @Test
    void aFastBallKeepsItsContrast() {
        Clips.Region ball = (x, y, t) -> Math.hypot(x - 30 - 26 * t, y - 150 + 9 * t) <= 4;
        List<Picture> clean = Clips.overlaid(CLEAN, ball, () -> 30);
        for (Preset preset : Preset.values()) {
            assertThat(gain(
                            clean,
                            Clips.damaged(clean, "camera:6", "mjpeg:3"),
                            Settings.defaults().with(preset),
                            ball))
                    .as(preset.toString())
                    .isGreaterThan(-2);
        }
    }

    @Test
    void aCutUnderACaptionDoesNotPump() {
        List<Picture> scenes = IntStream.range(0, 8)
                .mapToObj(t -> Clips.drawn(
                        320,
                        192,
                        8,
                        (x, y) -> t < 4
                                ? CLEAN.get(t).plane(0).get(x, y)
                                : CLEAN.get(t).plane(0).get(319 - x, 191 - y)))
                .toList();
        List<Picture> clean = Clips.overlaid(scenes, (x, y, t) -> y > 160 && x / 6 % 2 == 0, () -> 235);
        for (Preset preset : Preset.values()) {
            assertThat(Clips.filter(
                                    Clips.damaged(clean, "gaussian:5"),
                                    Settings.defaults().with(preset),
                                    Kernels.best(),
                                    2)
                            .noise()
                            .subList(1, 8))
                    .as(preset.toString())
                    .allSatisfy(noise -> assertThat(noise.sigma()).isCloseTo(5, within(1.0)));
            assertThat(Clips.largestDifference(
                            clean, Clips.cleaned(clean, Settings.defaults().with(preset))))
                    .isZero();
        }
    }
}
