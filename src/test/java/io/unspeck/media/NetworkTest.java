package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.Job;
import io.unspeck.api.Listener;
import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Summary;
import io.unspeck.cli.Cli;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A noisy broadcast goes in over loopback, and a cleaner one comes out. */
final class NetworkTest {
    private static final int FRAMES = 50;
    private static final int DATAGRAM = 7 * 188;
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final List<Picture> CLEAN =
            Collections.nCopies(FRAMES, new Scene(256, 144, PixelLayout.YUV420).frame(0));
    private static final List<Picture> NOISY = Clips.damaged(CLEAN, "salt-pepper:3%");

    @TempDir
    Path folder;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger frames = new AtomicInteger();
    private byte[] broadcast;

    private interface Wire {
        void send(int offset, int length) throws IOException;
    }

    @BeforeEach
    void writeBroadcast() throws IOException {
        broadcast = Files.readAllBytes(new Fixture(NOISY).broadcast().write(folder.resolve("in.ts")));
    }

    @AfterEach
    void endThreads() {
        threads.shutdownNow();
    }

    /** At the broadcast's own rate, and without every {@code lose}-th datagram after the first few. */
    private void play(Wire wire, int lose) throws IOException, InterruptedException {
        long start = System.nanoTime();
        for (int at = 0; at < broadcast.length; at += DATAGRAM) {
            TimeUnit.NANOSECONDS.sleep(start + 40_000_000L * FRAMES * at / broadcast.length - System.nanoTime());
            if (at / DATAGRAM % lose != lose - 1) {
                wire.send(at, Math.min(DATAGRAM, broadcast.length - at));
            }
        }
    }

    private Job job(String input, String output) {
        return Job.from(input).to(output).timeout(Duration.ofSeconds(1)).listener(report -> frames.incrementAndGet());
    }

    @Test
    void overTcpWithASenderThatIsKilledAndRestarted() throws Exception {
        try (ServerSocket sender = new ServerSocket(0, 1, LOOPBACK);
                ServerSocket receiver = new ServerSocket(0, 1, LOOPBACK)) {
            Future<byte[]> received = threads.submit(() -> receiveAll(receiver));
            Job job = job("tcp://127.0.0.1:" + sender.getLocalPort(), "tcp://127.0.0.1:" + receiver.getLocalPort());
            Future<Summary> summary = threads.submit(job::run);
            for (int life = 0; life < 2; life++) {
                try (Socket socket = sender.accept()) {
                    // Closing then resets the connection, as the death of a process does.
                    socket.setSoLinger(true, 0);
                    play(
                            (offset, length) -> socket.getOutputStream().write(broadcast, offset, length),
                            Integer.MAX_VALUE);
                }
            }
            job.cancel();
            assertThat(summary.get().warnings()).anyMatch(warning -> warning.startsWith("reconnected"));
            assertCleaner(received.get());
        }
    }

    @Test
    void overUdpWithLostPacketsAndASenderThatIsRestarted() throws Exception {
        int port;
        try (DatagramSocket probe = new DatagramSocket(0, LOOPBACK)) {
            port = probe.getLocalPort();
        }
        try (DatagramSocket receiver = new DatagramSocket(0, LOOPBACK)) {
            ByteArrayOutputStream received = new ByteArrayOutputStream();
            receiver.setReceiveBufferSize(1 << 22);
            Future<?> receiving = threads.submit(() -> collect(receiver, received));
            Job job = job(
                    "udp://127.0.0.1:" + port + "?localaddr=127.0.0.1", "udp://127.0.0.1:" + receiver.getLocalPort());
            Semaphore stalled = new Semaphore(0);
            job.listener(new Listener() {
                @Override
                public void frame(FrameReport report) {}

                @Override
                public void warning(String message) {
                    stalled.release(message.contains("stopped") ? 1 : 0);
                }
            });
            Future<Summary> summary = threads.submit(job::run);
            for (int life = 0; life < 2; life++) {
                try (DatagramSocket sender = new DatagramSocket(0, LOOPBACK)) {
                    play(
                            (offset, length) ->
                                    sender.send(new DatagramPacket(broadcast, offset, length, LOOPBACK, port)),
                            150);
                }
                stalled.acquire(1 - life);
            }
            job.cancel();
            assertThat(summary.get().warnings())
                    .anyMatch(warning -> warning.startsWith("reconnected"))
                    .anyMatch(warning -> warning.contains("lost or garbled"));
            receiver.send(new DatagramPacket(new byte[0], 0, LOOPBACK, receiver.getLocalPort()));
            receiving.get();
            assertCleaner(received.toByteArray());
        }
    }

    /** Until an empty datagram comes. */
    private static int collect(DatagramSocket socket, ByteArrayOutputStream into) throws IOException {
        while (true) {
            DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
            socket.receive(packet);
            if (packet.getLength() == 0) {
                return into.size();
            }
            into.write(packet.getData(), 0, packet.getLength());
        }
    }

    private void assertCleaner(byte[] received) throws IOException {
        Path file = Files.write(folder.resolve("out.ts"), received);
        List<Picture> pictures = Clips.read(file);
        assertThat(pictures).hasSize(frames.get());
        double[] scores = pictures.stream()
                .mapToDouble(picture -> Clips.psnr(CLEAN.subList(0, 1), List.of(picture)))
                .sorted()
                .toArray();
        assertThat(scores[scores.length / 2]).isGreaterThan(Clips.psnr(CLEAN, NOISY) + 10);
        Probed probed = Probed.of(file);
        List<Long> times = probed.video().millis();
        assertThat(times).doesNotHaveDuplicates();
        assertThat(times.get(times.size() - 1) - times.get(0))
                .as("both lives of the sender, on one clock")
                .isBetween(2200L, 6000L);
        assertThat(probed.sound().get(0).codec()).isEqualTo("mp2");
        assertThat(probed.sound().get(0).millis()).hasSizeGreaterThan(100);
    }

    /** Sound may not be sent ahead of an encoder that looks ahead: FLV refuses the pictures that then come late. */
    @Test
    void aFileGoesToAStreamWhole() throws Exception {
        try (ServerSocket receiver = new ServerSocket(0, 1, LOOPBACK)) {
            Future<byte[]> received = threads.submit(() -> receiveAll(receiver));
            Cli.succeed(
                    "denoise",
                    folder.resolve("in.ts"),
                    "-o",
                    "tcp://127.0.0.1:" + receiver.getLocalPort(),
                    "--format",
                    "flv");
            assertThat(Clips.read(Files.write(folder.resolve("out.flv"), received.get())))
                    .hasSize(FRAMES);
        }
    }

    private static byte[] receiveAll(ServerSocket receiver) throws IOException {
        try (Socket socket = receiver.accept()) {
            return socket.getInputStream().readAllBytes();
        }
    }

    @Test
    void aSilentSenderTimesOut() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 1, LOOPBACK)) {
            Cli.run(
                            "denoise",
                            "tcp://127.0.0.1:" + silent.getLocalPort(),
                            "-o",
                            folder.resolve("out.ts"),
                            "--timeout",
                            "300ms")
                    .assertRefused(1, "no answer in 0.3 s");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rtsp://me:secret@camera.invalid/live",
                "srt://host.invalid:9000?passphrase=secret&mode=caller",
                "rtmp://host.invalid/app/secret",
                "http://camera.invalid/user=admin_password=secret_channel=1.sdp",
                "rtsp://camera.invalid/pwd/secret/live"
            })
    void aPasswordIsNeverShown(String url) {
        assertThat(Location.parse(url).toString()).contains(".invalid").doesNotContain("secret");
    }
}
