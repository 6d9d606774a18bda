package io.unspeck.parts;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unspeck.api.Job;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Settings;
import io.unspeck.cli.Cli;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When kept work is used, when it is not, and what the user is told. */
final class KeptWorkTest {
    @TempDir
    Path folder;

    private Path input;
    private Path out;
    private Path log;
    private Path kept;

    @BeforeEach
    void writeFilm() throws IOException {
        input = Films.steady(70)
                .write(Files.createDirectory(folder.resolve("in")).resolve("film.mkv"));
        out = Files.createDirectory(folder.resolve("out")).resolve("film.mkv");
        log = out.resolveSibling("log.csv");
        kept = out.resolveSibling(".film.mkv.unspeck-parts");
    }

    private Job job() {
        return Job.from(input)
                .to(out)
                .settings(Settings.defaults().with(Filter.NONE))
                .threads(1)
                .lossless(true)
                .log(log);
    }

    private Cli.Outcome command(Object... more) {
        return Cli.run(Stream.concat(
                        Stream.of("denoise", input, "-o", out, "--filter", "none", "--lossless", "--log", log),
                        Stream.of(more))
                .toArray());
    }

    /** Finishes the job, checks its result, and returns what it said. */
    private String finish() throws IOException {
        Cli.Outcome outcome = command();
        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(Clips.largestDifference(Clips.read(out), Clips.read(input))).isZero();
        assertThat(Cli.column(log, "frame")).hasSize(140).endsWith("139");
        assertThat(Cli.namesIn(out.getParent())).noneMatch(name -> name.startsWith("."));
        return outcome.err();
    }

    @Test
    void afterAKillTheSameCommandGoesOn() throws Exception {
        Films.stopAt(45, job().keepPartial(false));
        Process process = new ProcessBuilder(Cli.command(
                        "denoise", input, "-o", out, "--filter", "none", "--lossless", "--log", log, "--realtime"))
                .start();
        try {
            Cli.await(() -> Cli.namesIn(kept).stream().anyMatch(name -> name.endsWith("-tmp"))
                    && Cli.namesIn(out.getParent()).stream().anyMatch(name -> name.endsWith("-tmp")));
            command("--overwrite").assertRefused(1, "another job is already writing");
        } finally {
            process.destroyForcibly().waitFor();
        }
        assertThat(finish()).contains("going on at 0:00:40: 80 frames were done before");
        assertThat(Cli.namesIn(out.getParent())).containsExactly("film.mkv", "log.csv");
    }

    @Test
    void aSecondJobInTheSameProcessIsRefused() throws IOException {
        List<Cli.Outcome> second = new ArrayList<>();
        job().listener(frame -> {
                    if (frame.frame() == 60) {
                        second.add(command("--overwrite", "--duration", 1));
                    }
                })
                .run();
        second.get(0).assertRefused(1, "another job is already writing");
        assertThat(Cli.column(log, "frame")).hasSize(140);
    }

    @Test
    void otherSettingsStartAfresh() throws IOException {
        Films.stopAt(45, job().settings(Settings.defaults().with(Filter.MEDIAN)));
        assertThat(finish())
                .contains("starting afresh", "other settings", "median")
                .doesNotContain("going on");
        assertThat(out.resolveSibling("film.partial.mkv")).exists();
    }

    @Test
    void aMistypedOptionLosesNothing() throws IOException {
        Films.stopAt(45, job());
        command("--encoder-option", "nonsense=1").assertRefused(2, "nonsense");
        assertThat(finish()).contains("going on at 0:00:40");
    }

    @Test
    void aShortJobOnTheSameOutputSaysThatItDropsTheWork() {
        Films.stopAt(45, job());
        assertThat(command("--duration", 2).err()).contains("starting afresh");
        assertThat(kept).doesNotExist();
    }

    @Test
    void anInputThatChangedUnderTheSameSizeAndTimeStartsAfresh() throws IOException {
        Films.stopAt(45, job());
        FileTime time = Files.getLastModifiedTime(input);
        byte[] bytes = Files.readAllBytes(input);
        int inATag = new String(bytes, ISO_8859_1).indexOf("Lavf");
        bytes[inATag] = 'l';
        Files.setLastModifiedTime(Files.write(input, bytes), time);
        assertThat(finish()).contains("the input has changed").doesNotContain("going on");
    }

    @Test
    void anotherReleaseStartsAfresh() throws IOException {
        for (String key : List.of("release=", "version=")) {
            Films.stopAt(45, job().overwrite(true));
            Path manifest = kept.resolve("job.properties");
            Files.writeString(manifest, Files.readString(manifest).replace(key, key + "9"));
            assertThat(finish()).contains("another release").doesNotContain("going on");
            Files.delete(out);
        }
    }

    @Test
    void damagedWorkIsRedoneAndTheRestIsKept() throws IOException {
        Films.stopAt(65, job());
        byte[] flipped = Files.readAllBytes(kept.resolve("00000.part"));
        flipped[flipped.length / 2] ^= 1;
        Files.write(kept.resolve("00000.part"), flipped);
        Files.write(kept.resolve("00002.part"), new byte[0]);
        Files.write(kept.resolve("job.properties"), new byte[] {-1, 0, 7});
        assertThat(finish()).contains("00000.part is damaged", "00002.part is damaged", ": 80 frames were done");
    }

    @Test
    void aPartThatDoesNotFitItsNeighbourIsRedone() throws IOException {
        job().prepareParts();
        job().cleanParts(0, 6);
        Part real = Part.read(kept.resolve("00002.part"));
        PartReceipt was = real.receipt();
        PartBoundary another =
                new PartBoundary(2, was.first().micros(), was.first().checksum() ^ 1);
        try (PartWriter forged = new PartWriter(real.file())) {
            Part.read(kept.resolve("00001.part")).forEachPacket(forged::add);
            forged.commit(
                    real.measurements(),
                    new PartReceipt(was.job(), was.encoder(), another, was.next(), false, 20, 0, 0, 0, "", List.of()));
        }
        assertThat(finish()).contains("going on at 0:00:20: 120 frames");
    }

    @Test
    void filesThatTheUserHasTouchedAreLeftAlone() throws IOException {
        Path partial = Path.of(Films.stopAt(45, job()).output().orElseThrow());
        Files.writeString(partial, "edited");
        Files.writeString(log, "my notes");
        command().assertRefused(1, "already exists");
        assertThat(log).hasContent("my notes");
        Files.delete(log);
        finish();
        assertThat(partial).hasContent("edited");
    }

    @Test
    void aJobThatFailsBeforeItsFirstPartLeavesNoFolder() {
        assertThatThrownBy(() -> job().log(out.resolveSibling("x".repeat(300))).run())
                .hasMessageContaining("cannot write");
        assertThat(Cli.namesIn(out.getParent())).isEmpty();
    }

    @Test
    void whatCannotBeJoinedRunsInOneGo() {
        Films.stopAt(45, job().inParts(false));
        Films.stopAt(
                45, Films.quickJob(input, out).encoderOption("maxrate", "1M").encoderOption("bufsize", "1M"));
        Films.stopAt(45, job().to(out.resolveSibling("film.y4m")).overwrite(true));
        assertThat(Cli.namesIn(out.getParent())).noneMatch(name -> name.startsWith("."));
    }

    @Test
    void aFolderGoesOnInsideItsFile() {
        Films.stopAt(45, job().keepPartial(false).log(folder.resolve("elsewhere.csv")));
        Cli.Outcome outcome =
                Cli.succeed("denoise", input.getParent(), "-o", out.getParent(), "--filter", "none", "--lossless");
        assertThat(outcome.err()).contains("film.mkv: going on at 0:00:40", "1 cleaned");
        assertThat(Cli.namesIn(out.getParent())).containsExactly(".unspeck", "film.mkv");
        assertThat(Clips.largestDifference(Clips.read(out), Clips.read(input))).isZero();
    }
}
