package io.unspeck.parts;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.api.Job;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.Summary;
import io.unspeck.cli.Cli;
import io.unspeck.media.Fixture;
import io.unspeck.media.Probed;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a job in parts is stopped or shared out, its result is that of a job without parts. */
final class PartsTest {
    @TempDir
    Path folder;

    private static Job lossless(Path input, Path output) {
        return Job.from(input)
                .to(output)
                .settings(Settings.defaults().with(Filter.NONE))
                .threads(1)
                .lossless(true);
    }

    /** The video's bytes differ, since its encoder starts again in each part. */
    private static void assertSameStreams(Path actual, Path expected) {
        Probed got = Probed.of(actual);
        Probed wanted = Probed.of(expected);
        assertThat(got.video().millis()).isEqualTo(wanted.video().millis());
        assertThat(got.video().look()).isEqualTo(wanted.video().look());
        assertThat(got.tracks().stream().skip(1).toList())
                .isEqualTo(wanted.tracks().stream().skip(1).toList());
        assertThat(got.chapters()).isEqualTo(wanted.chapters());
        assertThat(got.title()).isEqualTo(wanted.title());
    }

    private static void assertSamePictures(Path actual, Path expected) {
        assertSameStreams(actual, expected);
        assertThat(Clips.largestDifference(Clips.read(actual), Clips.read(expected)))
                .isZero();
    }

    private List<PartReceipt> receipts(Path output) throws IOException {
        Path kept = folder.resolve("." + output.getFileName() + ".unspeck-parts");
        List<PartReceipt> receipts = new ArrayList<>();
        for (String name : Cli.namesIn(kept)) {
            if (name.endsWith(".part")) {
                receipts.add(Part.read(kept.resolve(name)).receipt());
            }
        }
        return receipts;
    }

    @ParameterizedTest
    @CsvSource({"1, mpeg2video, ts, mkv", "2, libx264, ts, mp4", "3, libx264, mkv, ts", "4, libx264, mp4, mov"})
    void stoppedAtRandomItGivesTheSameTimesAndStreams(long seed, String codec, String from, String to)
            throws IOException {
        Random random = new Random(seed);
        Path input = folder.resolve("in." + from);
        if (from.equals("ts")) {
            Films.spliced(codec, random, input);
        } else {
            Fixture film = Films.uneven(codec, 280, 0, random);
            (from.equals("mkv") ? film.subtitles() : film).write(input);
        }
        Path whole = folder.resolve("whole." + to);
        Path out = folder.resolve("out." + to);
        Path log = folder.resolve("out.csv");
        Summary unbroken = Films.quickJob(input, whole)
                .lossless(seed % 2 == 1)
                .inParts(false)
                .log(folder.resolve("whole.csv"))
                .run();
        List<Long> allTimes = Probed.of(whole).video().millis();
        double length = (allTimes.get(allTimes.size() - 1) - allTimes.get(0)) / 1e3;

        double stop = 0;
        for (int stops = 0; stops < 3; stops++) {
            stop += random.nextDouble() * (length - 12 - stop);
            Summary stopped = Films.stopAt(
                    stop, Films.quickJob(input, out).lossless(seed % 2 == 1).log(log));
            assertThat(stopped.cancelled()).isTrue();
            assertThat(stopped.output())
                    .contains(folder.resolve("out.partial." + to).toString());
            Probed partial = Probed.of(Path.of(stopped.output().get()));
            assertThat(partial.video().millis()).hasSize((int) stopped.frames());
            assertThat(Collections.max(partial.sound().get(0).millis()))
                    .isCloseTo(Collections.max(partial.video().millis()), within(3000L));
            assertThat(Cli.column(log, "frame")).hasSize((int) stopped.frames());
        }
        Films.Heard heard = new Films.Heard();
        Summary resumed = Films.quickJob(input, out)
                .lossless(seed % 2 == 1)
                .log(log)
                .listener(heard)
                .run();

        assertThat(heard.resumedAt.toMillis() / 1e3).isGreaterThan(stop - 11);
        assertThat(heard.kept + heard.cleaned).isEqualTo(unbroken.frames());
        assertThat(heard.frames)
                .isEqualTo(LongStream.range(0, unbroken.frames()).boxed().toList());
        assertThat(resumed.warnings()).containsExactlyInAnyOrderElementsOf(unbroken.warnings());
        assertSameStreams(out, whole);
        if (seed % 2 == 1) {
            assertSamePictures(out, whole);
        }
        for (String column : List.of("frame", "time_s", "damaged")) {
            assertThat(Cli.column(log, column)).isEqualTo(Cli.column(folder.resolve("whole.csv"), column));
        }
        assertThat(Cli.namesIn(folder)).noneMatch(name -> name.startsWith(".") || name.contains("partial"));
    }

    @ParameterizedTest
    @CsvSource({"mpeg2video, ts", "libx264, ts", "libx264, mkv", "libx264, mp4", "mpeg2video, mpg"})
    void partsThatAreReachedBySeekingFitInAnyOrder(String codec, String container) throws IOException {
        Random random = new Random(6);
        Path input = folder.resolve("in." + container);
        if (container.equals("ts")) {
            Films.spliced(codec, random, input);
        } else {
            Films.uneven(codec, 280, 0, random).write(input);
        }
        Path out = folder.resolve("out.mkv");
        List<Integer> parts = lossless(input, out).prepareParts();
        assertThat(parts).hasSizeGreaterThan(3);
        for (int i = parts.size() - 1; i >= 0; i--) {
            assertThat(lossless(input, out).cleanParts(parts.get(i), parts.get(i)))
                    .isTrue();
        }
        // The second part's warm-up may begin before the first key frame that a seek can find.
        assertThat(receipts(out).stream().skip(2)).isNotEmpty().noneMatch(PartReceipt::readFromStart);

        Films.Heard heard = new Films.Heard();
        lossless(input, out).listener(heard).run();
        assertThat(heard.cleaned).isZero();
        lossless(input, folder.resolve("whole.mkv")).inParts(false).run();
        assertSamePictures(out, folder.resolve("whole.mkv"));
    }

    @ParameterizedTest
    @CsvSource({
        "libx265, mp4",
        "libvpx-vp9, webm",
        "prores_ks, mov",
        "mpeg2video, ts",
        "ffv1, avi",
        "mpeg2video, mxf",
        "libx264, m3u8"
    })
    void manyThreadsCleanSectionsSideBySide(String codec, String container) throws IOException {
        Path input = Films.steady(45).sound("mp2", "deu").write(folder.resolve("in.mkv"));
        for (String name : List.of("whole", "out")) {
            Films.Heard heard = new Films.Heard();
            Job job = Job.from(input)
                    .to(Files.createDirectory(folder.resolve(name)).resolve("film." + container))
                    .settings(Settings.defaults().with(Filter.NONE))
                    .codec(codec)
                    .threads(12)
                    .inParts(name.equals("out"))
                    .listener(heard);
            if (codec.startsWith("libx")) {
                job.encoderOption("preset", "ultrafast");
            }
            job.run();
            assertThat(heard.cleaned).isEqualTo(name.equals("out") ? 90 : 0);
            assertThat(heard.frames).isSorted().hasSize(90);
        }
        if (container.equals("m3u8")) {
            assertThat(Cli.namesIn(folder.resolve("out"))).contains("film.m3u8", "film.m3u8.00000.ts");
            return;
        }
        Path out = folder.resolve("out/film." + container);
        Path whole = folder.resolve("whole/film." + container);
        assertSameStreams(out, whole);
        assertThat(Clips.largestDifference(Clips.read(out), Clips.read(whole))).isLessThan(60);
    }

    @Test
    void aPauseThatSpansPartsAndAnExcerptAreKept() {
        Path input = new Fixture(Films.pictures(120))
                .times(t -> 500L * t + (t >= 60 ? 70_000 : 0))
                .codec("libx264", "preset=veryfast", "g=20")
                .sound("mp2", "deu")
                .subtitles()
                .write(folder.resolve("in.mkv"));
        for (String name : List.of("whole.mkv", "out.mkv")) {
            lossless(input, folder.resolve(name))
                    .start(Duration.ofMillis(3500))
                    .duration(Duration.ofSeconds(121))
                    .threads(32)
                    .inParts(name.equals("out.mkv"))
                    .run();
        }
        assertSamePictures(folder.resolve("out.mkv"), folder.resolve("whole.mkv"));
    }

    @Test
    void aStreamWithoutTimesGoesOnByDecodingFromItsStart() {
        Path input = Films.steady(45)
                .codec("libx264", "preset=veryfast", "g=10")
                .encoder(encoder -> {
                    encoder.framerate().num(2);
                    encoder.time_base().den(2);
                })
                .write(folder.resolve("in.h264"));
        Path out = folder.resolve("out.mkv");
        assertThat(lossless(input, out).prepareParts()).isEmpty();
        Films.stopAt(25, lossless(input, out));
        Films.Heard heard = new Films.Heard();
        lossless(input, out).listener(heard).run();
        assertThat(heard.kept).isEqualTo(40);
        lossless(input, folder.resolve("whole.mkv")).inParts(false).run();
        assertSamePictures(out, folder.resolve("whole.mkv"));
    }

    @Test
    void theJoinDoesNotShowInTheFiltersResult() throws IOException {
        List<Picture> clean = new Scene(96, 64, PixelLayout.YUV420).frames(210);
        Path input = new Fixture(clean).times(t -> 200L * t).write(folder.resolve("in.mkv"));
        BiFunction<String, Boolean, Job> job = (name, inParts) -> Job.from(input)
                .to(folder.resolve(name + ".mkv"))
                .simulate(List.of("gaussian:10"), Planes.LUMA, 3)
                .inParts(inParts)
                .threads(1)
                .log(folder.resolve(name + ".csv"))
                .report(folder.resolve(name + ".html"));
        job.apply("whole", false).run();
        Films.stopAt(22, job.apply("out", true));
        Summary resumed = job.apply("out", true).run();

        assertThat(resumed.toString()).contains("100 of the 210 frames were done before");
        assertThat(Cli.column(folder.resolve("out.csv"), "psnr_in"))
                .isEqualTo(Cli.column(folder.resolve("whole.csv"), "psnr_in"));
        List<String> unbroken = Cli.column(folder.resolve("whole.csv"), "psnr_out");
        List<String> joined = Cli.column(folder.resolve("out.csv"), "psnr_out");
        for (int t = 0; t < unbroken.size(); t++) {
            assertThat(Double.parseDouble(joined.get(t)))
                    .as("frame " + t)
                    .isGreaterThan(Double.parseDouble(unbroken.get(t)) - 0.3);
        }
        assertThat(Files.readString(folder.resolve("out.html")).split("<figcaption>Frame ", -1))
                .hasSize(4);
    }

    @Test
    void onlyAJobInPartsFixesTheCadenceOfFrameTypesAndSaysSo() {
        Path input = Films.steady(45).write(folder.resolve("in.mkv"));

        Summary inParts = Films.quickJob(input, folder.resolve("parts.mkv")).run();
        Summary own = Films.quickJob(input, folder.resolve("own.mkv"))
                .encoderOption("sc_threshold", "40")
                .run();
        Summary whole = Films.quickJob(input, folder.resolve("whole.mkv"))
                .inParts(false)
                .run();

        assertThat(inParts.toString()).contains("b_strategy=0", "sc_threshold=0");
        assertThat(folder.resolve("parts.mkv")).content(ISO_8859_1).contains("b_adapt=0", "scenecut=0");
        assertThat(own.toString()).contains("sc_threshold=40");
        assertThat(folder.resolve("own.mkv")).content(ISO_8859_1).contains("scenecut=40");
        assertThat(whole.toString()).doesNotContain("b_strategy");
    }

    @Test
    void partsNeedToBePrepared() {
        Path input = Films.steady(45).write(folder.resolve("in.mkv"));
        Path out = folder.resolve("out.mkv");
        assertThatThrownBy(() -> lossless(input, out).cleanParts(1, 1)).hasMessageContaining("not prepared");
        lossless(input, out).prepareParts();
        assertThatThrownBy(() -> Films.quickJob(input, out).cleanParts(1, 1)).hasMessageContaining("other settings");
    }

    @Test
    void sectionsKeepToTheGapsAndShareTheWorkEvenly() {
        assertThat(Section.of(List.of(0, 1, 2, 5, 6), 2))
                .containsExactly(new Section(0, 2), new Section(2, 3), new Section(5, 7));
        assertThat(Section.lengthFor(720, 16)).isEqualTo(12);
        assertThat(Section.lengthFor(28, 2)).isEqualTo(7);
        assertThat(Section.lengthFor(360, 800)).isEqualTo(1);
    }
}
