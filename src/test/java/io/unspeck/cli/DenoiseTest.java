package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.lab.Installation;
import io.unspeck.media.Fixture;
import io.unspeck.media.Probed;
import io.unspeck.support.Clips;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class DenoiseTest {
    @TempDir
    Path folder;

    private Path input;
    private Path output;

    @BeforeEach
    void writeInput() {
        input = Fixture.small(6).write(folder.resolve("in.mkv"));
        output = folder.resolve("out.mkv");
    }

    @Test
    void theSampleComesOutCleanerWithItsSoundAndALog() throws IOException {
        Path samples = Installation.home().resolve("samples");
        Path log = folder.resolve("quality.csv");
        Cli.Outcome outcome = Cli.succeed(
                "denoise",
                samples.resolve("noisy.mkv"),
                "-o",
                output,
                "--lossless",
                "--reference",
                samples.resolve("clean.mkv"),
                "--log",
                log);
        assertThat(outcome.err()).contains("salt at 255", "streaks", "--filter auto", "50 frames");
        assertThat(Probed.of(output).sound())
                .isEqualTo(Probed.of(samples.resolve("noisy.mkv")).sound());
        assertThat(Files.readAllLines(log).get(0))
                .startsWith(
                        "frame,time_s,filter,impulse_density,noise_sigma,changed_fraction,filter_ms,psnr_in,psnr_out,ssim_in,ssim_out,ief,correlation,");
        double last = Clips.psnr(
                Clips.read(samples.resolve("clean.mkv")).subList(49, 50),
                Clips.read(output).subList(49, 50));
        assertThat(Double.parseDouble(Cli.column(log, "psnr_out").get(49)))
                .isCloseTo(last, within(0.001))
                .isGreaterThan(38);
    }

    @Test
    void aTerminalGetsABarWithTheRateAndTheTimeLeft() {
        ByteArrayOutputStream screen = new ByteArrayOutputStream();
        PrintStream stream = new PrintStream(screen, true, UTF_8);
        assertThat(Main.run(new Terminal(stream, stream, true), "denoise", input.toString(), "-o", output.toString()))
                .isZero();
        assertThat(screen.toString(UTF_8)).containsPattern("\r *100% \\[=+] +6/6 .* fps, 0:00:00 left");
    }

    @Test
    void logsDoNotDependOnTheLocale() throws IOException {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("ar-EG"));
        try {
            Cli.succeed(
                    "denoise", input, "-o", output, "--simulate", "gaussian:5", "--log", folder.resolve("log.jsonl"));
        } finally {
            Locale.setDefault(before);
        }
        assertThat(Files.readAllLines(folder.resolve("log.jsonl")).get(1))
                .startsWith("{\"frame\":1,\"time_s\":0.040000,\"filter\":\"auto\",")
                .contains("\"psnr_in\":34.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        --filtre fuzzy | did you mean --filter?
        --codec nosuch | unknown video codec nosuch
        --filter fuzzy --t1 30 --t2 20 | t1 must be less than t2
        --filter trilateral --window 4 | an odd number from 3 to 15
        --sigma-s 2 | the auto filter has no parameter sigma-s
        --crf 10 --lossless | exclude each other
        --encoder-option nosuch=1 | has no option nosuch
        --threads 0 | threads must be from 1
        --start soon | is not a time
        --program 7 | there is no program 7
        """)
    void aWrongCallGetsOneLine(String options, String reason) {
        Cli.run(Stream.concat(Stream.of("denoise", input, "-o", output), Stream.of(options.split(" ")))
                        .toArray())
                .assertRefused(2, reason);
        assertThat(Cli.namesIn(folder)).containsExactly("in.mkv");
    }

    @Test
    void aBadInputOrTargetGetsOneLine() throws IOException {
        Cli.run("denoise", folder.resolve("missing.ts"), "-o", output).assertRefused(1, "no such file");
        Cli.run("denoise", Files.createFile(folder.resolve("empty.ts")), "-o", output)
                .assertRefused(1, "is empty");
        Cli.run("denoise", Files.writeString(folder.resolve("text.mp4"), "no video here"), "-o", output)
                .assertRefused(1, "is not a video");
        Cli.run("denoise", input, "-o", folder.resolve("no/out.mkv")).assertRefused(1, "there is no folder");
        Cli.run("denoise", input, "-o", folder.resolve("one.png")).assertRefused(2, "can hold one picture");
        Cli.run(
                        "denoise",
                        Files.writeString(folder.resolve("huge.y4m"), "YUV4MPEG2 W16500 H64 F25:1\nFRAME\n"),
                        "-o",
                        output)
                .assertRefused(1, "16384");
        assertThat(Cli.namesIn(folder)).containsExactly("empty.ts", "huge.y4m", "in.mkv", "text.mp4");
    }

    @Test
    void nothingIsReplacedWithoutLeaveAndTheInputNever() throws IOException {
        byte[] original = Files.readAllBytes(input);
        Cli.run("denoise", input, "-o", Files.writeString(output, "mine")).assertRefused(1, "--overwrite");
        assertThat(output).hasContent("mine");
        for (Path alias : List.of(
                input,
                Files.createSymbolicLink(folder.resolve("soft.mkv"), input),
                Files.createLink(folder.resolve("hard.mkv"), input))) {
            Cli.run("denoise", input, "-o", alias, "--overwrite").assertRefused(2, "the same file as the input");
            Cli.run("denoise", input, "-o", output, "--overwrite", "--log", alias)
                    .assertRefused(2, "the same file as the input");
            Cli.run("denoise", input, "-o", output, "--overwrite", "--report", alias)
                    .assertRefused(2, "the same file as the input");
        }
        assertThat(input).hasBinaryContent(original);
        Cli.succeed("denoise", input, "-o", output, "--overwrite");
        assertThat(Clips.read(output)).hasSize(6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b.mkv", "concat:x.mkv", "-dash.mkv", "100%d.mkv", "<b>&\"'.mkv"})
    void anyFileNameIsJustAName(String name) throws IOException {
        Path target = Files.createDirectory(folder.resolve("to")).resolve(name);
        Cli.succeed("denoise", Files.copy(input, folder.resolve(name)), "-o", target);
        assertThat(Clips.read(target)).hasSize(6);
    }

    @Test
    void aPlaylistOpensNothingUnlessAsked() throws IOException {
        Path playlist = Files.writeString(folder.resolve("list.mkv"), "ffconcat version 1.0\nfile in.mkv\n");
        Cli.run("denoise", playlist, "-o", output).assertRefused(1, "--follow-playlists");
        Cli.succeed("denoise", playlist, "-o", output, "--follow-playlists");
        assertThat(Clips.read(output)).hasSize(6);
    }

    @Test
    void stillsAndSequencesGoInAndOut() {
        Cli.succeed("denoise", input, "-o", folder.resolve("f%02d.png"), "--filter", "none");
        Cli.succeed("denoise", folder.resolve("f%02d.png"), "-o", output, "--filter", "none", "--lossless");
        assertThat(Clips.largestDifference(
                        Clips.read(folder.resolve("f06.png")),
                        Clips.read(output).subList(5, 6)))
                .isZero();
        for (String kind : List.of("pgm", "jpg", "tiff")) {
            Cli.succeed("denoise", folder.resolve("f01.png"), "-o", folder.resolve("one." + kind));
            assertThat(Clips.read(folder.resolve("one." + kind))).hasSize(1);
        }
    }

    @Test
    void theMaskViewShowsWhatWasStruck() {
        Cli.succeed("denoise", input, "-o", output, "--lossless", "--simulate", "salt-pepper:10%", "--view", "mask");
        byte[] mask = Clips.read(output).get(3).plane(0).bytes();
        assertThat(IntStream.range(0, mask.length).filter(i -> mask[i] != 0).count() / (double) mask.length)
                .isCloseTo(0.1, within(0.02));
    }
}
