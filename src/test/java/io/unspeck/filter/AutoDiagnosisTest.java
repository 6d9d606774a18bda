package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.cli.Cli;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Finding;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.Fixture;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.support.Clips;
import io.unspeck.tile.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The diagnosis tells damage from real things that last for one frame, and holds its decision through a shot. */
final class AutoDiagnosisTest {
    private static final int FRAMES = 12;
    private static final List<Picture> SCENE = Clips.scene(FRAMES);
    private static final Settings KEEP_GRAIN = Settings.defaults().with(Parameter.GRAIN, 0);

    /** @param repaired for each frame, the kinds that were */
    private record Cleaned(List<Picture> pictures, List<List<DamageKind>> repaired) {}

    /** As a file is cleaned, with its survey. */
    private static Cleaned cleaned(List<Picture> clip, Settings settings) {
        Cleaned cleaned = new Cleaned(new ArrayList<>(), new ArrayList<>());
        int ahead = PictureFilter.surveyAhead(settings, clip.get(0).format());
        try (Workers workers = new Workers(2, Kernels.best())) {
            PictureFilter filter = new PictureFilter(settings, workers, ahead);
            for (int t = 0; t < clip.size(); t++) {
                Picture out = new Picture(clip.get(t).format());
                List<Finding> findings = filter.filter(clip.subList(t, Math.min(clip.size(), t + 1 + ahead)), out)
                        .findings();
                cleaned.pictures.add(out);
                cleaned.repaired.add(findings.stream()
                        .filter(Finding::repaired)
                        .map(Finding::kind)
                        .toList());
            }
        }
        return cleaned;
    }

    /** The scene at dusk, with something drawn into each frame. */
    private static List<Picture> atDusk(BiConsumer<Plane, Integer> draw) {
        List<Picture> clip = SCENE.stream()
                .map(frame ->
                        Clips.drawn(320, 192, 8, (x, y) -> 16 + frame.plane(0).get(x, y) / 4))
                .toList();
        IntStream.range(0, FRAMES).forEach(t -> draw.accept(clip.get(t).plane(0), t));
        return clip;
    }

    private static void light(Plane plane, double x, double y, double radius, double levels) {
        for (int row = Math.max(0, (int) y - 6); row < Math.min(plane.height(), y + 6); row++) {
            for (int column = Math.max(0, (int) x - 6); column < Math.min(plane.width(), x + 6); column++) {
                double distance = Math.hypot(column - x, row - y) / radius;
                plane.setClamped(column, row, plane.get(column, row) + levels * Math.exp(-distance * distance));
            }
        }
    }

    private static void lightTrails(Plane plane, int t) {
        SplittableRandom random = new SplittableRandom(t);
        for (int car = 0; car < 6; car++) {
            double lane = 135 + random.nextDouble(26);
            int start = random.nextInt(-40, 300);
            for (int x = start, end = start + random.nextInt(30, 120); x < end; x++) {
                light(plane, x, lane - 0.04 * x, 1, 90);
            }
        }
    }

    private static void burst(Plane plane, int t) {
        SplittableRandom sparks = new SplittableRandom(5);
        SplittableRandom blinking = new SplittableRandom(t);
        for (int spark = 0; spark < 160; spark++) {
            double heading = sparks.nextDouble(2 * Math.PI);
            double reach = sparks.nextDouble(1, 3.5) * (6 + t);
            if (blinking.nextInt(3) > 0) {
                light(
                        plane,
                        Math.rint(200 + reach * Math.cos(heading)),
                        Math.rint(70 + reach * Math.sin(heading)),
                        0.5,
                        190);
            }
        }
    }

    private static void passingLights(Plane plane, int t) {
        for (int lamp = 0; lamp < 5; lamp++) {
            double nearness = Math.pow(1.12, t + 3 * lamp);
            if (lamp != 2 || t % 3 == 0) {
                light(plane, 160 + (lamp % 2 == 0 ? 12 : -14) * nearness, 100 - 4 * nearness, 2.5, 200);
            }
        }
    }

    private static void rain(Plane plane, int t) {
        SplittableRandom random = new SplittableRandom(t);
        for (int drop = 0; drop < 50; drop++) {
            double x = random.nextDouble(320);
            double y = random.nextDouble(192);
            for (int fallen = 0; fallen < 22; fallen++) {
                light(plane, x + 0.15 * fallen, y + fallen, 0.8, 40);
            }
        }
    }

    private static void oneGlint(Plane plane, int t) {
        light(plane, 90, 120, 1.5, t == 5 ? 170 : 0);
    }

    static Stream<Named<BiConsumer<Plane, Integer>>> fleetingThings() {
        return Stream.of(
                Named.of("light trails", AutoDiagnosisTest::lightTrails),
                Named.of("a burst of sparks", AutoDiagnosisTest::burst),
                Named.of("passing lights", AutoDiagnosisTest::passingLights),
                Named.of("rain", AutoDiagnosisTest::rain),
                Named.of("one glint", AutoDiagnosisTest::oneGlint));
    }

    @ParameterizedTest
    @MethodSource("fleetingThings")
    void realThingsThatLastOneFrameStay(BiConsumer<Plane, Integer> thing) {
        List<Picture> clip = atDusk(thing);
        for (Preset preset : List.of(Preset.LIVE, Preset.DEFAULT)) {
            assertThat(Clips.largestDifference(clip, cleaned(clip, KEEP_GRAIN.with(preset)).pictures))
                    .as(preset.toString())
                    .isZero();
        }
    }

    @Test
    void ringingDashesInRollingBandsGo() {
        List<Picture> damaged = SCENE.stream().map(Picture::copy).toList();
        SplittableRandom random = new SplittableRandom(2);
        for (int dash = 0; dash < 60 * FRAMES; dash++) {
            int t = dash % FRAMES;
            Plane plane = damaged.get(t).plane(0);
            int y = (random.nextInt(24) + 96 * random.nextInt(2) + 7 * t) % 192;
            int left = random.nextInt(300);
            double height = random.nextDouble(-160, 160);
            for (int k = 0; k < 16; k++) {
                plane.setClamped(left + k, y, plane.get(left + k, y) + height * Math.exp(-k / 5.0) * Math.cos(0.8 * k));
            }
        }
        assertThat(Clips.psnr(SCENE, cleaned(damaged, KEEP_GRAIN).pictures))
                .isGreaterThan(Clips.psnr(SCENE, damaged) + 6);
    }

    @Test
    void aShotWithRareDropoutsIsTreatedAlikeFromItsFirstFrame() {
        Cleaned cleaned = cleaned(Clips.damaged(SCENE, "dropouts:0.1%", "tape:3"), KEEP_GRAIN);
        assertThat(cleaned.repaired).allSatisfy(kinds -> assertThat(kinds).containsExactly(DamageKind.DEFECTS));
    }

    @Test
    void darkDustOnAFlickeringPrintGoes() {
        SplittableRandom random = new SplittableRandom(4);
        List<Picture> print = IntStream.range(0, FRAMES)
                .mapToObj(t ->
                        Clips.drawn(320, 192, 8, (x, y) -> SCENE.get(t).plane(0).get(x, y) * (100 - 3 * (t % 3)) / 100))
                .toList();
        List<Picture> dusty = print.stream().map(Picture::copy).toList();
        for (int speck = 0; speck < 6 * FRAMES; speck++) {
            light(
                    dusty.get(speck % FRAMES).plane(0),
                    random.nextDouble(320),
                    random.nextDouble(192),
                    random.nextDouble(1, 2.5),
                    -80);
        }
        Cleaned cleaned = cleaned(dusty, KEEP_GRAIN.with(Parameter.FLICKER, 0));
        assertThat(Clips.psnr(print, cleaned.pictures)).isGreaterThan(Clips.psnr(print, dusty) + 3);
    }

    @Test
    void oneBurstOfImpulsesInALongCleanShotGoes() {
        List<Picture> clean = IntStream.range(0, 14)
                .mapToObj(t -> Clips.drawn(
                        1200, 384, 8, (x, y) -> SCENE.get(0).plane(0).getMirrored(x + t, y)))
                .toList();
        List<Picture> clip = new ArrayList<>(clean);
        clip.set(12, Clips.damaged(clean.subList(12, 13), "salt-pepper:2%").get(0));
        assertThat(Clips.psnr(clean, cleaned(clip, KEEP_GRAIN).pictures)).isGreaterThan(Clips.psnr(clean, clip) + 10);
    }

    @Test
    void theDecisionEndsWithItsShot() {
        List<Picture> clip = new ArrayList<>(Clips.damaged(SCENE.subList(0, 6), "snow:0.1%"));
        List<Picture> fireworks = atDusk(AutoDiagnosisTest::burst).stream()
                .map(frame -> Clips.drawn(320, 192, 8, (x, y) -> frame.plane(0).get(x, 191 - y)))
                .toList();
        clip.addAll(fireworks);
        Cleaned cleaned = cleaned(clip, KEEP_GRAIN);
        assertThat(cleaned.repaired.subList(0, 6)).allMatch(kinds -> kinds.contains(DamageKind.DEFECTS));
        assertThat(Clips.largestDifference(fireworks, cleaned.pictures.subList(6, clip.size())))
                .isZero();
    }

    private static boolean isOpaque(int x, int y, int t) {
        return Math.hypot(x - 110, y - 90) < 40;
    }

    /** A disc of one clip, amid another that alpha hides. */
    private static List<Picture> cutOut(List<Picture> visible, List<Picture> hidden) {
        PictureFormat format = new PictureFormat(320, 192, new PixelLayout(PixelLayout.Family.GREY, 8, 0, 0, true));
        List<Picture> clip = new ArrayList<>();
        for (int t = 0; t < 6; t++) {
            Picture picture = new Picture(format);
            for (int y = 0; y < 192; y++) {
                for (int x = 0; x < 320; x++) {
                    picture.plane(0)
                            .set(
                                    x,
                                    y,
                                    (isOpaque(x, y, t) ? visible : hidden)
                                            .get(t)
                                            .plane(0)
                                            .get(x, y));
                    picture.plane(1).set(x, y, isOpaque(x, y, t) ? 255 : 0);
                }
            }
            clip.add(picture);
        }
        return clip;
    }

    @Test
    void noiseThatAlphaHidesChangesNothing() {
        List<Picture> clip = cutOut(SCENE, Clips.damaged(SCENE, "gaussian:12", "random:10%"));
        assertThat(Clips.psnr(clip, Clips.cleaned(clip))).isGreaterThan(60);
    }

    @Test
    void noiseInASmallCutOutGoes() {
        for (String noise : List.of("gaussian:8", "random:15%")) {
            List<Picture> clean = cutOut(SCENE, SCENE);
            List<Picture> noisy = cutOut(Clips.damaged(SCENE, noise), SCENE);
            assertThat(Clips.psnr(clean, Clips.cleaned(noisy), AutoDiagnosisTest::isOpaque))
                    .as(noise)
                    .isGreaterThan(Clips.psnr(clean, noisy, AutoDiagnosisTest::isOpaque) + 4);
        }
    }

    @Test
    void theDiagnosisShowsWhereverAUserLooks(@TempDir Path folder) throws IOException {
        Path input = new Fixture(Clips.damaged(SCENE.subList(0, 4), "dropouts:1%")).write(folder.resolve("in.mkv"));
        assertThat(Cli.succeed("analyze", input).out()).containsPattern("diagnosis: dropouts or specks .*: treated");
        assertThat(Cli.succeed("analyze", input, "--json").out()).containsPattern("\"kind\": ?\"defects\"");
        Path log = folder.resolve("log.csv");
        Path report = folder.resolve("report.html");
        assertThat(Cli.succeed("denoise", input, "-o", folder.resolve("out.y4m"), "--log", log, "--report", report)
                        .err())
                .contains("diagnosis   dropouts or specks");
        assertThat(Cli.column(log, "diagnosis")).allMatch(text -> text.contains("defects:repaired:"));
        assertThat(Files.readString(report)).contains("dropouts or specks");
    }

    @Test
    void whatDenseImpulsesLeaveIsNoDefectButDropoutsAmidThemAre() {
        List<Picture> jumping = IntStream.range(0, 2 * FRAMES)
                .mapToObj(t -> SCENE.get(t % FRAMES))
                .toList();
        Settings live = KEEP_GRAIN.with(Preset.LIVE);

        assertThat(cleaned(Clips.damaged(jumping, "random:0.2"), live).repaired)
                .noneMatch(kinds -> kinds.contains(DamageKind.DEFECTS));
        assertThat(cleaned(Clips.damaged(SCENE, "dropouts:0.01", "random:0.2"), live)
                        .repaired
                        .subList(4, FRAMES))
                .allMatch(kinds -> kinds.contains(DamageKind.DEFECTS));
    }
}
