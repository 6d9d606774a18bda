package io.unspeck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.media.Fixture;
import io.unspeck.report.Numbers;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class LabTest {
    @TempDir
    Path folder;

    private Path clean;

    @BeforeEach
    void writeClean() {
        clean = Fixture.small(5).write(folder.resolve("clean.mkv"));
    }

    private Path corrupt(String name, Object... options) {
        Cli.succeed(Stream.concat(Stream.of("corrupt", clean, "-o", folder.resolve(name)), Stream.of(options))
                .toArray());
        return folder.resolve(name);
    }

    @Test
    void corruptRepeatsItselfAndWritesTheTrueMask() {
        Path first = corrupt("a.mkv", "--noise", "salt-pepper:10%", "--seed", 5, "--mask", folder.resolve("mask.mkv"));
        assertThat(corrupt("b.mkv", "--noise", "salt-pepper:10%", "--seed", 5)).hasSameBinaryContentAs(first);
        int[] changes = Clips.differences(
                        Clips.read(clean).get(2).plane(0),
                        Clips.read(first).get(2).plane(0))
                .toArray();
        byte[] mask = Clips.read(folder.resolve("mask.mkv")).get(2).plane(0).bytes();
        assertThat(IntStream.range(0, mask.length).allMatch(i -> (changes[i] != 0) == (mask[i] != 0)))
                .isTrue();
    }

    @Test
    void measureScoresEachFrameAndTheWhole() {
        Path noisy = corrupt("noisy.mkv", "--noise", "gaussian:10");
        List<String> lines = Cli.succeed("measure", clean, noisy, "--noisy", noisy, "--per-frame", "--json")
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSize(6);
        assertThat(lines.get(5))
                .startsWith(
                        "{\"frames\":5,\"psnr\":" + Numbers.fixed(Clips.psnr(Clips.read(clean), Clips.read(noisy)), 3))
                .endsWith("\"ief\":1.000}");
    }

    @Test
    void measureRefusesClipsThatDiffer() {
        Cli.run("measure", clean, Fixture.small(7).write(folder.resolve("long.mkv")))
                .assertRefused(1, "has 5 frames");
        Cli.run("measure", clean, new Fixture(Clips.scene(5)).write(folder.resolve("large.mkv")))
                .assertRefused(1, "differ in size");
    }

    @Test
    void analyzeNamesTheNoiseAndThePrograms() {
        Path noisy = corrupt("noisy.ts", "--lossless", "--noise", "salt-pepper:20%:low=16:high=235");
        assertThat(Cli.succeed("analyze", noisy).out())
                .contains("program 1", "pepper at 16", "salt at 235", "plane u: no impulses");
        assertThat(Cli.succeed("analyze", noisy, "--json").out()).contains("\"pepper_level\":16", "\"analysed\":true");
    }

    @Test
    void evaluateHasARowForEachFilterAndLevel() throws IOException {
        Path table = Files.writeString(
                folder.resolve("table.csv"),
                Cli.succeed(
                                "evaluate",
                                clean,
                                "--filter",
                                "msbf,median",
                                "--noise",
                                "salt-pepper:10%,30%",
                                "--csv",
                                "--report",
                                folder.resolve("r.html"))
                        .out());
        assertThat(Cli.column(table, "noise"))
                .containsExactly("salt-pepper:10%", "salt-pepper:10%", "salt-pepper:30%", "salt-pepper:30%");
        assertThat(Double.parseDouble(Cli.column(table, "recall").get(2))).isGreaterThan(0.99);
        assertThat(Cli.column(table, "precision").get(1)).isEmpty();
        assertThat(folder.resolve("r.html")).content().contains("<svg", "data:image/png");
        assertThat(Cli.succeed("evaluate", clean, "--paper", "garnett-lena", "--frames", 1)
                        .out())
                .contains("psnr_paper", "35.03", "gaussian:10+random:20%");
    }

    @Test
    void theDemoGainsAndSaysWhereItsFilesAre() {
        assertThat(Cli.succeed("demo", "-o", folder).err())
                .containsPattern("a gain of (1[1-9]|2\\d)\\.")
                .contains(folder.resolve("report.html").toString());
        assertThat(Clips.read(folder.resolve("side-by-side.mp4"))
                        .get(0)
                        .format()
                        .width())
                .isEqualTo(1024);
    }

    @Test
    void helpLeadsWithExamplesAndTheVersionNamesItsParts() {
        assertThat(Cli.succeed("--help").out()).containsSubsequence("Examples:", "Usage:");
        assertThat(Cli.succeed("--version").out()).contains("FFmpeg 8", "-bit vectors");
        assertThat(Cli.succeed("completion").out()).contains("complete -F", "--preset");
    }
}
