package io.unspeck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.batch.FileTask;
import io.unspeck.batch.FolderPlan;
import io.unspeck.media.Fixture;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class FolderTest {
    @TempDir
    Path folder;

    private Path in;
    private Path out;

    @BeforeEach
    void writeTree() throws IOException {
        in = folder.resolve("in");
        out = folder.resolve("out");
        Files.createDirectories(in.resolve("1998"));
        Fixture.small(3).write(in.resolve("a.mkv"));
        Fixture.small(4).broadcast().write(in.resolve("1998/b.ts"));
        Files.writeString(in.resolve("notes.txt"), "tapes");
    }

    private Cli.Outcome run(Object... options) {
        return Cli.run(Stream.concat(Stream.of("denoise", in, "-o", out), Stream.of(options))
                .toArray());
    }

    @Test
    void theTreeIsMirroredAndABadFileStopsNothing() throws IOException {
        Files.writeString(in.resolve("bad.mp4"), "garbage");
        Cli.Outcome outcome = run("--log", "quality.csv", "--encoder-option", "preset=fast", "--duration", "1.5");
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err())
                .containsPattern("bad.mp4 +failed .*not a video")
                .endsWith("2 cleaned, 1 skipped, 1 failed\n");
        assertThat(Cli.namesIn(out)).containsExactly(".unspeck", "1998", "a.mkv", "a.mkv.quality.csv");
        assertThat(Clips.read(out.resolve("1998/b.ts"))).hasSize(4);
    }

    @Test
    void aSecondRunRedoesOnlyWhatChanged() throws IOException {
        run();
        assertThat(run("--threads", 1).err()).endsWith("2 up to date, 1 skipped\n");
        Fixture.small(5).write(in.resolve("a.mkv"));
        assertThat(run().err()).containsPattern("a.mkv +cleaned +5").contains("1 up to date");
        Files.delete(out.resolve("1998/b.ts"));
        assertThat(run().err()).containsPattern("b.ts +cleaned").contains("1 up to date");
        assertThat(run("--filter", "median").err()).contains("2 cleaned");
    }

    @Test
    void whatAKilledRunLeftIsRemovedAndRedone() throws Exception {
        Fixture.small(750).write(in.resolve("a.mkv"));
        Process process = new ProcessBuilder(Cli.command("denoise", in, "-o", out, "--realtime", "--jobs", 1)).start();
        Cli.await(() -> Files.exists(out) && Cli.namesIn(out).stream().anyMatch(name -> name.endsWith("-tmp")));
        process.destroyForcibly().waitFor();
        assertThat(run().err()).contains("2 cleaned");
        assertThat(Cli.namesIn(out)).containsExactly(".unspeck", "1998", "a.mkv");
    }

    @Test
    void aFileThatIsNotOursIsKept() throws IOException {
        run();
        Files.writeString(out.resolve("a.mkv"), "edited");
        assertThat(run().err()).contains("--overwrite");
        assertThat(out.resolve("a.mkv")).hasContent("edited");
        assertThat(run("--overwrite").err()).contains("1 cleaned, 1 up to date");
    }

    @Test
    void twoInputsNeverShareAnOutput() throws IOException {
        for (String name : List.of("c.vob", "c.vob.mkv", "C.VOB")) {
            Files.copy(in.resolve("a.mkv"), in.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        }
        List<FileTask> tasks = FolderPlan.of(in, out, null).tasks();
        assertThat(tasks.stream().map(task -> task.output().toLowerCase(Locale.ROOT)))
                .doesNotHaveDuplicates()
                .hasSizeGreaterThan(3);
        assertThat(tasks)
                .isSortedAccordingTo(Comparator.comparing(FileTask::bytes).reversed());
    }

    @Test
    void anOutputInsideTheInputIsNoInput() {
        out = in.resolve("clean");
        run();
        assertThat(run().err()).endsWith("2 up to date, 1 skipped\n");
        Cli.run("denoise", in, "-o", in, "--overwrite").assertRefused(2, "another one than the input");
    }

    @Test
    void anAttemptThatFailsLeavesTheEarlierOutputItsLog() throws IOException {
        run("--log", "quality.csv");
        String log = Files.readString(out.resolve("a.mkv.quality.csv"));
        byte[] whole = Files.readAllBytes(Fixture.small(50).write(in.resolve("a.mkv")));
        Files.write(in.resolve("a.mkv"), Arrays.copyOf(whole, whole.length / 2));

        assertThat(run("--log", "quality.csv", "--filter", "median", "--strict").err())
                .containsPattern("a.mkv +failed");

        assertThat(out.resolve("a.mkv.quality.csv")).hasContent(log);
    }
}
