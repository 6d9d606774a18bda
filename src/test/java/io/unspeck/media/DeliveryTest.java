package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.cli.Cli;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An output on a network counts as done only with proof that it arrived, and in a form that its receiver can play. */
final class DeliveryTest extends Copying {
    private static final int FRAMES = 30;
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private Path input;

    @BeforeEach
    void writeABroadcastWithAac() {
        copy(Fixture.small(FRAMES).sound("pcm_s16le", "eng").write(file("source.mkv")), "in.ts");
        input = file("in.ts");
    }

    @AfterEach
    void endThreads() {
        threads.shutdownNow();
    }

    private Cli.Outcome send(String url, Object... options) {
        return Cli.run(
                Stream.concat(Stream.of("denoise", input, "-o", url, "--filter", "none", "-q"), Stream.of(options))
                        .toArray());
    }

    /** Stores each upload under its name, unless that matches the pattern. */
    private WebServer receiverThatRefuses(String pattern) throws IOException {
        return new WebServer(exchange -> {
            String name = exchange.getRequestURI().getPath().substring(1);
            Files.write(file(name), exchange.getRequestBody().readAllBytes());
            WebServer.reply(exchange, name.matches(pattern) ? 403 : 201);
        });
    }

    private void assertWhole(Path received) {
        Probed probed = Probed.of(received);
        assertThat(Clips.read(received)).hasSize(FRAMES);
        assertThat(probed.sound().get(0).codec()).isEqualTo("aac");
        assertThat(probed.sound().get(0).millis())
                .hasSameSizeAs(Probed.of(input).sound().get(0).millis());
    }

    /** These headers are written once, so they need the AAC configuration that a broadcast has only in its frames. */
    @ParameterizedTest
    @ValueSource(strings = {"out.ts", "out.mp4", "out.mkv", "out.flv"})
    void anUploadThatIsAcceptedIsWhole(String name) throws IOException {
        try (WebServer server = receiverThatRefuses("")) {
            assertThat(send(server.url(name)).status()).isZero();
        }

        assertWhole(file(name));
        assertThat(copy(file(name), "decoded.webm", "--strict")).contains("converted to opus");
    }

    @ParameterizedTest
    @CsvSource({"out.ts, out.ts", "out.m3u8, .*[.]ts", "out.m3u8, out.m3u8", "out.mpd, chunk.*"})
    void anUploadThatIsRefusedFails(String name, String refused) throws IOException {
        try (WebServer server = receiverThatRefuses(refused)) {
            send(server.url(name)).assertRefused(1, "HTTP status 403");
        }
    }

    @Test
    void srtDeliversTheEnd() throws Exception {
        String url;
        try (DatagramSocket free = new DatagramSocket(0, LOOPBACK)) {
            url = "srt://127.0.0.1:" + free.getLocalPort() + "?latency=400000";
        }
        Future<Cli.Outcome> receiver = threads.submit(
                () -> tryCopy(url + "&mode=listener", "got.ts", "--reconnect", 0, "--timeout", 60, "--strict"));

        // The receiver may not be listening yet.
        Cli.await(() -> receiver.isDone() || send(url, "--realtime").status() == 0);

        assertThat(receiver.get().status()).as(receiver.get().err()).isZero();
        assertThat(Clips.read(file("got.ts"))).hasSize(FRAMES);
    }

    @Test
    void rtspCarriesTheSoundOfABroadcast() throws Exception {
        String url;
        try (ServerSocket free = new ServerSocket(0, 1, LOOPBACK)) {
            url = "rtsp://127.0.0.1:" + free.getLocalPort() + "/clean";
        }
        Future<Cli.Outcome> receiver = threads.submit(() ->
                tryCopy(url, "got.mkv", "--input-option", "rtsp_flags=listen", "--reconnect", 0, "--timeout", 60));

        Cli.await(() -> receiver.isDone() || send(url, "--realtime").status() == 0);

        assertThat(receiver.get().status()).as(receiver.get().err()).isZero();
        assertThat(Probed.of(file("got.mkv")).sound().get(0).millis()).hasSizeGreaterThan(40);
    }
}
