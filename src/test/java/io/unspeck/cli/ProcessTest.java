package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.media.Fixture;
import io.unspeck.support.Clips;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only shows from outside the process. */
@EnabledOnOs({OS.LINUX, OS.MAC})
final class ProcessTest {
    @TempDir
    Path folder;

    private Process startSlowJob(Path output) throws Exception {
        Path input = Fixture.small(750).write(folder.resolve("in.mkv"));
        Path log = folder.resolve("log.csv");
        Process process = new ProcessBuilder(
                        Cli.command("denoise", input, "-o", output, "--overwrite", "--realtime", "--log", log))
                .start();
        Cli.await(() -> Files.exists(log) && Files.readAllLines(log).size() > 5);
        return process;
    }

    @Test
    void sigtermLeavesAPlayablePartAndItsLog() throws Exception {
        Process process = startSlowJob(folder.resolve("out.mp4"));
        process.toHandle().destroy();
        assertThat(process.waitFor()).isEqualTo(130);
        assertThat(Cli.namesIn(folder)).containsExactly("in.mkv", "log.csv", "out.partial.mp4");
        assertThat(Clips.read(folder.resolve("out.partial.mp4")))
                .hasSameSizeAs(Cli.column(folder.resolve("log.csv"), "frame"));
    }

    @Test
    void aKilledJobLeavesTheEarlierOutput() throws Exception {
        Path output = Files.writeString(folder.resolve("out.mkv"), "earlier");
        startSlowJob(output).destroyForcibly().waitFor();
        assertThat(output).hasContent("earlier");
    }

    /** The muxers of HLS and DASH go on after a segment has failed, and report success. */
    @ParameterizedTest
    @ValueSource(strings = {"out.y4m", "out.m3u8", "out.mpd"})
    void aWriteThatFailsLeavesTheEarlierOutput(String name) throws Exception {
        Path output = Files.writeString(folder.resolve(name), "earlier");
        Path input = Fixture.small(200).write(folder.resolve("in.mkv"));

        Cli.runOnAFullDisk(100, "denoise", input, "-o", output, "--overwrite", "--filter", "none", "--lossless")
                .assertRefused(1, "cannot write");

        assertThat(output).hasContent("earlier");
        assertThat(Cli.namesIn(folder)).containsExactly("in.mkv", name);
    }

    @Test
    void sigtermEndsAJobWhoseReaderHasStalled() throws Exception {
        Path input = Fixture.small(200).write(folder.resolve("in.mkv"));
        Process process = new ProcessBuilder(Cli.command("denoise", input, "-o", "-", "--filter", "none")).start();
        assertThat(process.getInputStream().readNBytes(20_000)).hasSize(20_000);

        process.toHandle().destroy();

        assertThat(process.waitFor()).isEqualTo(130);
    }

    @Test
    void pipesCarryY4mAndAClosedOneEndsTheJobQuietly() throws Exception {
        Path input = folder.resolve("in.y4m");
        Cli.succeed("denoise", Fixture.small(200).write(folder.resolve("in.mkv")), "-o", input, "--filter", "none");
        Process process = new ProcessBuilder(Cli.command("denoise", "-", "-o", "-", "--filter", "none"))
                .redirectInput(input.toFile())
                .start();
        assertThat(process.getInputStream().readNBytes(50_000))
                .isEqualTo(Arrays.copyOf(Files.readAllBytes(input), 50_000));
        process.getInputStream().close();
        assertThat(process.getErrorStream().readAllBytes()).isEmpty();
        assertThat(process.waitFor()).isZero();
    }

    @Test
    void withoutTheVectorModuleItRunsAndSaysSo() throws Exception {
        List<String> command = new ArrayList<>(Cli.command(
                "denoise",
                Fixture.small(2).write(folder.resolve("in.mkv")),
                "-o",
                folder.resolve("out.mkv"),
                "--simulate",
                "random:10%"));
        command.removeIf(word -> word.startsWith("@"));
        Process process = new ProcessBuilder(command).start();
        assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8)).contains("slower", "2 frames");
        assertThat(process.waitFor()).isZero();
    }
}
