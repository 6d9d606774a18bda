package io.unspeck.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.Job;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.Summary;
import io.unspeck.cli.Cli;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What was recorded of a live input cannot be made again, so it can be played at every moment. */
final class LiveRecordingTest extends Copying {
    private static final int FRAMES = 150;

    /** Two seconds, for the encoder's and the muxer's delay. */
    private static final int MOST_FRAMES_IN_MEMORY = 50;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private ServerSocket sender;
    private String url;

    @BeforeEach
    void listen() throws IOException {
        sender = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        url = "tcp://127.0.0.1:" + sender.getLocalPort();
    }

    @AfterEach
    void hangUp() throws IOException {
        threads.shutdownNow();
        sender.close();
    }

    private Path broadcast(int frames) {
        return Fixture.small(frames).broadcast().write(file("in.ts"));
    }

    /** Copies the recording while the job waits for more, which gives what a kill at that moment would leave. */
    private void assertPlayableWhileRecording(Path input, String output, String growing) throws Exception {
        AtomicInteger cleaned = new AtomicInteger();
        Job job = Job.from(url)
                .to(file(output))
                .settings(Settings.defaults().with(Filter.NONE))
                .strict(true)
                .timeout(Duration.ofMinutes(2))
                .listener(frame -> cleaned.incrementAndGet());
        Future<Summary> summary = threads.submit(job::run);
        try (Socket connection = sender.accept()) {
            Files.copy(input, connection.getOutputStream());
            Cli.await(() -> summary.isDone() || cleaned.get() > FRAMES - 10);
            Path left = Files.copy(file(growing), file("left-" + output));

            assertThat(framesIn(left)).isGreaterThan(FRAMES - 10 - MOST_FRAMES_IN_MEMORY);
            job.cancel();
            assertThat(summary.get().output()).contains(file(growing).toString());
        } finally {
            job.cancel();
        }
    }

    private int framesIn(Path recording) {
        return Probed.of(recording).video().millis().size();
    }

    @ParameterizedTest
    @ValueSource(strings = {"mkv", "mp4", "mov", "ts", "webm", "flv", "avi", "nut", "mxf", "mpg", "y4m"})
    void aKillLeavesAPlayableRecording(String ending) throws Exception {
        assertPlayableWhileRecording(broadcast(FRAMES), "out." + ending, "out.partial." + ending);
    }

    @Test
    void anMp4WithChaptersIsPlayableTooAndKeepsThem() throws Exception {
        Path input = Fixture.small(FRAMES).chapter("Opening").write(file("in.mkv"));

        assertPlayableWhileRecording(input, "out.mp4", "out.partial.mp4");

        assertThat(Probed.of(file("out.partial.mp4")).chapters()).containsExactly("Opening");
    }

    @ParameterizedTest
    @EnabledOnOs({OS.LINUX, OS.MAC})
    @CsvSource({"mkv, false", "mp4, false", "mp4, true"})
    void aFullDiskKeepsTheRecordingAndSaysWhere(String ending, boolean withChapters) throws Exception {
        Path input = withChapters
                ? Fixture.small(4 * FRAMES).chapter("Opening").write(file("in.mkv"))
                : broadcast(4 * FRAMES);
        var unused = threads.submit(() -> {
            try (Socket connection = sender.accept()) {
                return Files.copy(input, connection.getOutputStream());
            }
        });

        Cli.runOnAFullDisk(
                        400,
                        "denoise",
                        url,
                        "-o",
                        file("out." + ending),
                        "--filter",
                        "none",
                        "--lossless",
                        "--strict",
                        "-q")
                .assertRefused(1, "what was recorded until then is in " + file("out.partial." + ending));

        assertThat(framesIn(file("out.partial." + ending))).isGreaterThan(20);
    }

    @Test
    void everyOutageIsTold() throws Exception {
        Path input = broadcast(30);
        var unused = threads.submit(() -> {
            for (int visit = 0; visit < 4; visit++) {
                try (Socket connection = sender.accept()) {
                    Files.copy(input, connection.getOutputStream());
                }
            }
            sender.close();
            return null;
        });

        assertThat(copy(url, "out.mkv", "--reconnect", "1s", "--strict").lines())
                .filteredOn(line -> line.contains("reconnected"))
                .hasSize(3);
        assertThat(framesIn(file("out.mkv"))).isEqualTo(4 * 30);
    }

    /** The camera pauses only once the job has shown a picture, so a slow machine can lengthen the pause but not hide it. */
    @Test
    void aCameraThatSendsNoTimesKeepsItsPace() throws Exception {
        copy(Fixture.small(1).write(file("one.mkv")), "one.jpg");
        byte[] jpeg = Files.readAllBytes(file("one.jpg"));
        byte[] head =
                ("--frame\r\nContent-Type: image/jpeg\r\nContent-Length: " + jpeg.length + "\r\n\r\n").getBytes(UTF_8);
        List<Double> seconds = new CopyOnWriteArrayList<>();
        Job job = Job.from(url)
                .inputFormat("mpjpeg")
                .settings(Settings.defaults().with(Filter.NONE))
                .strict(true)
                .reconnectFor(Duration.ZERO)
                .listener(frame -> seconds.add(frame.seconds()));
        Future<Summary> summary = threads.submit(job::run);

        try (Socket connection = sender.accept()) {
            for (int after = 0; after < 3 && !summary.isDone(); after += seconds.isEmpty() ? 0 : 1) {
                Thread.sleep(seconds.isEmpty() ? 40 : 500);
                connection.getOutputStream().write(head);
                connection.getOutputStream().write(jpeg);
                connection.getOutputStream().write("\r\n".getBytes(UTF_8));
            }
        }
        summary.get();

        assertThat(seconds.get(seconds.size() - 1) - seconds.get(seconds.size() - 4))
                .isGreaterThan(0.5);
    }
}
