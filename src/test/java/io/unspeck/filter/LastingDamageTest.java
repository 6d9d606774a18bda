package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Finding;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of lasting damage is found and undone with no settings, and what only looks like it stays. */
final class LastingDamageTest {
    private static final int FRAMES = 16;
    private static final int WIDTH = 320;
    private static final int HEIGHT = 192;
    private static final List<Picture> SCENE = new Scene(WIDTH, HEIGHT, PixelLayout.YUV420).frames(FRAMES);

    /** A still with detail everywhere, for a camera to move over. */
    private static final FloatPlane WALL = FloatPlane.drawn(
                    2 * WIDTH, 2 * HEIGHT, new SplittableRandom(1)::nextGaussian)
            .blurred(2.5, 2.5)
            .map(value -> 110 + 200 * value);

    /** The later steps are off, so that any change is the work of those under test. */
    private static final Settings ALONE = Settings.defaults()
            .with(Parameter.GRAIN, 0)
            .with(Parameter.IMPULSES, 0)
            .with(Parameter.COMPRESSION, 0);

    private record Result(List<Picture> pictures, Set<DamageKind> repaired, Set<DamageKind> unsure) {}

    private static Result run(List<Picture> clip, Settings settings) {
        return run(clip, settings, 2);
    }

    /** As a file is filtered: surveyed ahead. */
    private static Result run(List<Picture> clip, Settings settings, int threads) {
        Result result =
                new Result(new ArrayList<>(), EnumSet.noneOf(DamageKind.class), EnumSet.noneOf(DamageKind.class));
        int ahead = PictureFilter.surveyAhead(settings, clip.get(0).format());
        try (Workers workers = new Workers(threads, Kernels.best())) {
            PictureFilter filter = new PictureFilter(settings, workers, ahead);
            for (int t = 0; t < clip.size(); t++) {
                Picture out = new Picture(clip.get(t).format());
                for (Finding finding : filter.filter(clip.subList(t, Math.min(clip.size(), t + 1 + ahead)), out)
                        .findings()) {
                    if (finding.repaired()) {
                        result.repaired.add(finding.kind());
                    } else if (finding.isUnsure()) {
                        result.unsure.add(finding.kind());
                    }
                }
                result.pictures.add(out);
            }
        }
        return result;
    }

    private static double gain(List<Picture> clean, List<Picture> damaged, Result result, int plane) {
        return Clips.psnr(clean, result.pictures, plane) - Clips.psnr(clean, damaged, plane);
    }

    private record Damage(String noise, DamageKind kind, Parameter strength, double leastGainDb) {
        List<Picture> on(List<Picture> clean) {
            return Clips.damaged(clean, noise, "gaussian:1");
        }
    }

    static Stream<Damage> damages() {
        return Stream.of(
                new Damage("flicker:6", DamageKind.FLICKER, Parameter.FLICKER, 6),
                new Damage("bands:10:cycles=5:square=0.5", DamageKind.BANDS, Parameter.FLICKER, 9),
                new Damage("bands:8:cycles=2.3:hum=1:roll=0.08", DamageKind.BANDS, Parameter.FLICKER, 9),
                new Damage("scratches:5", DamageKind.SCRATCHES, Parameter.SCRATCHES, 6),
                new Damage("herringbone:7", DamageKind.HERRINGBONE, Parameter.PATTERNS, 9),
                // Taking all of the columns and none of the rows would gain 3.9 dB.
                new Damage("fixed-pattern:5:rows=0.7", DamageKind.SENSOR_PATTERN, Parameter.PATTERNS, 4.5),
                new Damage("jitter:1", DamageKind.JITTER, Parameter.JITTER, 4),
                new Damage("jitter:0:torn=6", DamageKind.TORN_LINES, Parameter.JITTER, 4));
    }

    @ParameterizedTest
    @MethodSource("damages")
    void isFoundAndUndoneWithNoSettings(Damage damage) {
        List<Picture> damaged = damage.on(SCENE);
        Result result = run(damaged, ALONE);
        assertThat(result.repaired).contains(damage.kind);
        assertThat(gain(SCENE, damaged, result, 0)).isGreaterThan(damage.leastGainDb);
        assertThat(Clips.psnr(SCENE.subList(0, 1), result.pictures.subList(0, 1), 0) - Clips.psnr(SCENE, damaged, 0))
                .as("the first frame, against the whole input")
                .isGreaterThan(damage.leastGainDb / 2);
        assertThat(Clips.largestDifference(result.pictures, run(damaged, ALONE, 1).pictures))
                .as("on one thread")
                .isZero();
    }

    @ParameterizedTest
    @MethodSource("damages")
    void staysAtStrengthZero(Damage damage) {
        List<Picture> damaged = damage.on(SCENE);
        assertThat(Clips.largestDifference(damaged, run(damaged, ALONE.with(damage.strength, 0)).pictures))
                .isZero();
    }

    @ParameterizedTest
    @MethodSource("damages")
    void isUndoneFromThePastAlone(Damage damage) {
        List<Picture> damaged = damage.on(SCENE);
        assertThat(gain(SCENE, damaged, run(damaged, ALONE.with(Preset.LIVE)), 0))
                .isGreaterThan(1);
    }

    @ParameterizedTest
    @MethodSource("damages")
    void isUndoneInDeepRgb(Damage damage) {
        List<Picture> clean = new Scene(WIDTH - 3, HEIGHT - 1, new PixelLayout(PixelLayout.Family.RGB, 12, 0, 0, false))
                .frames(FRAMES);
        List<Picture> damaged = damage.on(clean);
        Result result = run(damaged, ALONE);
        for (int plane = 0; plane < 3; plane++) {
            assertThat(gain(clean, damaged, result, plane)).isGreaterThan(damage.leastGainDb / 2);
        }
    }

    @ParameterizedTest
    @MethodSource("damages")
    void isUndoneInFields(Damage damage) {
        List<Picture> damaged = damage.on(SCENE);
        assertThat(gain(SCENE, damaged, run(damaged, ALONE.with(FieldOrder.TFF)), 0))
                .isGreaterThan(damage.leastGainDb / 2);
    }

    @Test
    void colourIsSteadiedAndMovedWithTheLuma() {
        for (String noise : List.of("flicker:12", "jitter:1.5:memory=0.8")) {
            List<Picture> damaged = Clips.damaged(SCENE, noise);
            assertThat(gain(SCENE, damaged, run(damaged, ALONE), 1)).as(noise).isGreaterThan(1);
        }
    }

    @Test
    void anOldPrintLosesScratchesAndFlickerTogether() {
        List<Picture> damaged = Clips.damaged(SCENE, "scratches:5", "flicker:6", "film-dirt:0.05%", "film:2");
        Result result = run(damaged, ALONE);
        assertThat(result.repaired).containsExactlyInAnyOrder(DamageKind.FLICKER, DamageKind.SCRATCHES);
        assertThat(gain(SCENE, damaged, result, 0)).isGreaterThan(4);
    }

    @Test
    void aStillLosesItsSensorsStripes() {
        List<Picture> still = SCENE.subList(0, 1);
        List<Picture> damaged = Clips.damaged(still, "fixed-pattern:8:pixels=0");
        assertThat(gain(still, damaged, run(damaged, ALONE), 0)).isGreaterThan(6);
    }

    @Test
    void aFadeSurvivesTheFlickerOnIt() {
        List<Picture> fade = drawn((x, y, t) -> wall(x + t, y) * (0.4 + 0.04 * t));
        List<Picture> damaged = Clips.damaged(fade, "flicker:6");
        assertThat(gain(fade, damaged, run(damaged, ALONE), 0)).isGreaterThan(3);
    }

    @Test
    void blackBarsStayBlack() {
        Clips.Region bars = (x, y, t) -> y < 20 || y >= HEIGHT - 20;
        for (String noise : List.of("flicker:6", "bands:8:hum=1", "herringbone:7", "fixed-pattern:5")) {
            List<Picture> boxed = Clips.overlaid(Clips.damaged(SCENE, noise), bars, () -> 16);
            Result result = run(boxed, ALONE);
            assertThat(result.repaired).as(noise).isNotEmpty();
            assertThat(Clips.psnr(boxed, result.pictures, bars)).as(noise).isInfinite();
        }
    }

    @Test
    void theHighestStrengthCopesWithAnySizeAndABlankPicture() {
        Settings always = ALONE.with(Parameter.STRENGTH, 4);
        for (int side : new int[] {1, 47, 48, 67}) {
            List<Picture> blank = IntStream.range(0, 5)
                    .mapToObj(t -> Clips.drawn(side, side + 1, 10, (x, y) -> 64))
                    .toList();
            assertThat(Clips.largestDifference(blank, run(blank, always).pictures))
                    .isZero();
            List<Picture> clean = new Scene(side + 1, side, PixelLayout.YUV420).frames(5);
            assertThat(Clips.psnr(clean, run(Clips.damaged(clean, "gaussian:2"), always).pictures))
                    .isGreaterThan(20);
        }
    }

    private interface Drawing {
        double at(int x, int y, int t);
    }

    private record LookAlike(String name, Drawing drawing) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static List<Picture> drawn(Drawing drawing) {
        return IntStream.range(0, FRAMES)
                .mapToObj(t -> Clips.drawn(WIDTH, HEIGHT, 8, (x, y) ->
                        (int) Math.max(0, Math.min(255, drawing.at(x, y, t) + 0.5))))
                .toList();
    }

    private static double wall(double x, double y) {
        return WALL.sample(x + 100, y + 100);
    }

    /** A dark pole two pixels wide, {@code away} pixels from this one. */
    private static double pole(double behind, double away) {
        return behind + Math.max(0, Math.min(1, 1.5 - Math.abs(away))) * (20 - behind);
    }

    private static double shake(int t) {
        return 3 * Math.sin(0.9 * t) + 2 * Math.sin(0.4 * t);
    }

    private static double fence(int x, int y, int t) {
        return wall(x + 0.7 * t, y) + 12 * Math.cos(0.9 * (x + 0.7 * t) + 0.2 * y);
    }

    static Stream<LookAlike> lookAlikes() {
        return Stream.of(
                new LookAlike("a fade", (x, y, t) -> wall(x + t, y) * (1 - t / 18.0)),
                new LookAlike("flashes", (x, y, t) -> wall(x, y) * (t % 6 == 2 ? 1.4 : 1)),
                new LookAlike("a lamp switched on", (x, y, t) -> wall(x + t, y) * (t < 7 ? 0.6 : 1)),
                new LookAlike(
                        "blinds in a tilt", (x, y, t) -> wall(x, y + 2 * t) * (1 + 0.2 * Math.cos((y + 2 * t) / 7.0))),
                new LookAlike("fine blinds", (x, y, t) -> wall(x, y) + (y % 5 < 2 ? 25 : 0)),
                new LookAlike(
                        "poles in a shaking hand", (x, y, t) -> pole(wall(x + shake(t), y), (x + shake(t)) % 90 - 45)),
                new LookAlike("near poles passing", (x, y, t) -> pole(wall(x + 0.4 * t, y), (x + 1.5 * t) % 110 - 50)),
                new LookAlike("masts on the camera", (x, y, t) -> pole(wall(x + 2 * t, y), x % 110 - 50)),
                new LookAlike("a fence in a pan", LastingDamageTest::fence),
                new LookAlike(
                        "a striped shirt",
                        (x, y, t) -> Math.hypot(x - 140 - 1.5 * t, y - 96) < 80
                                ? 120 + 14 * Math.cos(0.9 * (x - 1.5 * t) + 0.3 * y)
                                : wall(x, y)),
                new LookAlike("a curtain", (x, y, t) -> wall(2.0 * x, 0) + wall(x, y) / 8),
                new LookAlike(
                        "a curtain in a pan",
                        (x, y, t) -> wall(2.0 * (x + 0.6 * t), 0) / 4 + wall(x + 0.6 * t, y) * 0.7),
                new LookAlike(
                        "a person before a curtain",
                        (x, y, t) -> Math.abs(x - 100 - 2 * t) < 25 ? wall(x - 2 * t, y) : 100 + wall(2.0 * x, 0) / 4),
                new LookAlike(
                        "poles under a lamp switched on",
                        (x, y, t) -> pole(wall(x, y), x % 90 - 45) * (t < 4 ? 0.1 : 1)),
                new LookAlike(
                        "a pegboard in a shaking hand",
                        (x, y, t) -> 150
                                + 60
                                        * Math.cos(0.5 * (x + shake(t) / 3))
                                        * Math.pow(Math.cos(0.21 * (y + shake(t + 9))), 2)),
                new LookAlike("combing", (x, y, t) -> wall(x + 3 * (2 * t + y % 2), y)));
    }

    @ParameterizedTest
    @MethodSource("lookAlikes")
    void whatOnlyLooksLikeDamageStays(LookAlike scene) {
        List<Picture> clip = Clips.damaged(drawn(scene.drawing), "gaussian:2");
        Result result = run(clip, ALONE.with(FieldOrder.PROGRESSIVE));
        assertThat(result.repaired).isEmpty();
        assertThat(Clips.largestDifference(clip, result.pictures)).isZero();
    }

    private record DrawnDamage(String name, Drawing added, double leastGainDb) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static double line(double away) {
        return 50 * Math.exp(-away * away / 2);
    }

    /** From -1 to 1, and the same for the same numbers. */
    private static double chance(int first, int second) {
        return new SplittableRandom(1000L * first + second).nextDouble(-1, 1);
    }

    static Stream<DrawnDamage> drawnDamages() {
        return Stream.of(
                new DrawnDamage(
                        "trembling scratches of even depth",
                        (x, y, t) -> line(x % 80 - 40 + 0.6 * chance(x / 80, t)),
                        6),
                new DrawnDamage(
                        "brief scratches",
                        (x, y, t) -> -line(x % 100 - 50 + 30 * chance(x / 100, t / 4) + 0.5 * chance(x / 100, t + 50)),
                        4),
                new DrawnDamage(
                        "soft columns", (x, y, t) -> 4 * (chance(x - 1, 0) + 2 * chance(x, 0) + chance(x + 1, 0)), 2),
                new DrawnDamage(
                        "two carriers",
                        (x, y, t) -> 6 * Math.sin(1.9 * x + 1.2 * y + 3 * t) + 5 * Math.sin(0.9 * x - 0.7 * y + t),
                        10));
    }

    @ParameterizedTest
    @MethodSource("drawnDamages")
    void damageThatTheSimulatorDoesNotMakeGoesToo(DrawnDamage damage) {
        Drawing scene = (x, y, t) -> 60 + wall(x + 0.7 * t, y) / 2;
        List<Picture> damaged = drawn((x, y, t) -> scene.at(x, y, t) + damage.added.at(x, y, t));
        assertThat(gain(drawn(scene), damaged, run(damaged, ALONE), 0)).isGreaterThan(damage.leastGainDb);
    }

    @Test
    void aStillCameraLosesItsPixelsOffsetsWhereThePictureIsFlat() {
        List<Picture> still = drawn((x, y, t) -> 80 + x / 4.0 + y / 5.0);
        List<Picture> damaged = Clips.damaged(still, "fixed-pattern:4:pixels=1", "gaussian:1");
        assertThat(gain(still, damaged, run(damaged, ALONE), 0))
                .as("the columns alone are worth 3 dB")
                .isGreaterThan(7);
    }

    @Test
    void theFlagTakesWhatTheDiagnosisIsUnsureOf() {
        List<Picture> striped = drawn(LastingDamageTest::fence);
        assertThat(run(striped, ALONE).unsure).contains(DamageKind.HERRINGBONE);
        List<Picture> bare = drawn((x, y, t) -> wall(x + 0.7 * t, y));
        assertThat(gain(bare, striped, run(striped, ALONE.with(Parameter.PATTERNS, 2)), 0))
                .isGreaterThan(10);
    }
}
