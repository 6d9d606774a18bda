package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.lab.Installation;
import io.unspeck.media.Fixture;
import io.unspeck.media.Probed;
import io.unspeck.parts.Films;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The Spark job on a real cluster, whose processes are killed or frozen on the way. */
@Timeout(600)
final class SparkIT {
    private static final String FILM = "плёнка 映像.mkv";

    @TempDir
    Path folder;

    /** A frozen process outlives its executor, and so is no longer among those of the cluster. */
    private final List<ProcessHandle> frozen = new ArrayList<>();

    private LocalCluster cluster;
    private Path in;
    private Path out;

    @BeforeEach
    void startTheCluster() throws Exception {
        cluster = new LocalCluster(folder);
        cluster.start();
        in = Files.createDirectory(folder.resolve("in"));
        out = Files.createDirectory(folder.resolve("out"));
    }

    @AfterEach
    void stopTheCluster() {
        frozen.forEach(LocalCluster::kill);
        cluster.close();
    }

    /** A folder's first stage writes manifests and indexes under such names too: see {@link #cleansParts}. */
    private static boolean isAPartInTheMaking(String file) {
        return file.matches(".*\\.unspeck-parts/.*-tmp");
    }

    /** Whether a folder's job has reached its second stage. The log may end amid a letter, so it is read as bytes. */
    private boolean cleansParts() throws IOException {
        return Files.readString(folder.resolve("job.log"), ISO_8859_1).contains("in stage 1.0");
    }

    /** Returns what the job said. */
    private String await(Process job, int status) throws IOException, InterruptedException {
        int actual = job.waitFor();
        String log = Files.readString(folder.resolve("job.log"));
        assertThat(actual).as(log).isEqualTo(status);
        return log;
    }

    private void assertAsWithoutParts(Path input, Path output) {
        Path whole = folder.resolve("whole.mkv");
        Cli.succeed(
                "denoise",
                input,
                "-o",
                whole,
                "--filter",
                "median",
                "--window",
                3,
                "--lossless",
                "--no-parts",
                "--overwrite");
        assertThat(Probed.of(output)).isEqualTo(Probed.of(whole));
        assertThat(Clips.largestDifference(Clips.read(output), Clips.read(whole)))
                .isZero();
    }

    @Test
    void oneFileIsSeveralTasksAndComesOutWholeThoughAWorkerDies() throws Exception {
        Films.steady(75).codec("libx264", "g=20").sound("mp2", "deu").write(in.resolve(FILM));
        Fixture.small(10).write(in.resolve("short.mkv"));
        Files.writeString(in.resolve("bad.mp4"), "garbage");
        Process job = cluster.submit(
                List.of(), in, "-o", out, "--filter", "median", "--window", 3, "--lossless", "--log", "log.csv");
        Cli.await(() -> !job.isAlive() || (cleansParts() && cluster.killWorkerHolding(SparkIT::isAPartInTheMaking)));

        assertThat(await(job, 1))
                .contains(
                        FILM + ": 8 parts to clean, from part 0 on, in 2 tasks", "Lost executor", "2 cleaned, 1 failed")
                .containsPattern("Starting task \\d\\.1 in stage 1")
                .doesNotContain("slower", "tries again");
        assertThat(Cli.namesIn(out))
                .containsExactly(".unspeck", "short.mkv", "short.mkv.log.csv", FILM, FILM + ".log.csv");
        assertAsWithoutParts(in.resolve(FILM), out.resolve(FILM));
        assertThat(Cli.column(out.resolve(FILM + ".log.csv"), "frame")).hasSize(150);
        assertThat(Cli.run(
                                "denoise",
                                in,
                                "-o",
                                out,
                                "--filter",
                                "median",
                                "--window",
                                3,
                                "--lossless",
                                "--log",
                                "log.csv")
                        .err())
                .contains("2 up to date");
    }

    @Test
    @EnabledIfSystemProperty(named = "spark.faults", matches = "true", disabledReason = "starts many JVMs")
    void itFinishesWhatAStoppedJobBeganThoughATaskHangs() throws Exception {
        Path film = Films.steady(90).sound("mp2", "deu").write(in.resolve("film.mkv"));
        Path clean = out.resolve("clean.mkv");
        List<String> command = new ArrayList<>(Cli.command(
                "denoise", film, "-o", clean, "--filter", "median", "--window", 3, "--lossless", "--realtime"));
        // Kept work belongs to one build, so the job is begun by the jar that Spark gets, and not by this test's
        // classes.
        command.set(command.indexOf("-cp") + 1, Installation.home().resolve("target/lib") + "/*");
        Process begun = new ProcessBuilder(command).start();
        Cli.await(() -> !begun.isAlive() || Files.exists(out.resolve(".clean.mkv.unspeck-parts/00000.part")));
        begun.toHandle().destroy();
        assertThat(begun.waitFor()).isEqualTo(130);
        Process job = cluster.submit(
                List.of("spark.speculation=true", "spark.speculation.quantile=0.5", "spark.speculation.multiplier=1.1"),
                film,
                "-o",
                clean,
                "--filter",
                "median",
                "--window",
                3,
                "--lossless");
        Cli.await(() -> {
            Optional<ProcessHandle> helper = cluster.holder(SparkIT::isAPartInTheMaking);
            if (helper.isPresent()) {
                frozen.add(helper.get());
                LocalCluster.signal("STOP", helper.get());
            }
            return helper.isPresent() || !job.isAlive();
        });

        assertThat(await(job, 0)).contains("from part 1 on", "speculatable", "180 of the 180 frames were done before");
        assertThat(Cli.namesIn(out)).containsExactly("clean.mkv");
        assertAsWithoutParts(film, clean);
    }

    @Test
    @EnabledIfSystemProperty(named = "spark.faults", matches = "true", disabledReason = "starts many JVMs")
    void aFileThatKillsItsExecutorOrItsCodecFailsAlone() throws Exception {
        Fixture.small(750).write(in.resolve("kills-executor.mkv"));
        Fixture.small(750).write(in.resolve("kills-codec.mkv"));
        Fixture.small(10).write(in.resolve("good.mkv"));
        Process job =
                cluster.submit(List.of("spark.task.maxFailures=3"), in, "-o", out, "--filter", "none", "--realtime");
        Cli.await(() -> {
            cluster.holder(file -> file.endsWith("in/kills-codec.mkv")).ifPresent(LocalCluster::kill);
            cluster.holder(file -> file.endsWith("in/kills-executor.mkv"))
                    .flatMap(ProcessHandle::parent)
                    .ifPresent(LocalCluster::kill);
            return !job.isAlive();
        });

        assertThat(await(job, 1))
                .containsPattern("kills-executor.mkv +failed .*was lost")
                .containsPattern("kills-codec.mkv +failed .*died twice")
                .contains("1 cleaned, 2 failed");
        assertThat(Clips.read(out.resolve("good.mkv"))).hasSize(10);
    }
}
