package io.unspeck.preview;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.Job;
import io.unspeck.cli.Cli;
import io.unspeck.lab.Installation;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class PreviewTest {
    private record Answer(int status, byte[] body) {
        String text() {
            return new String(body, UTF_8);
        }
    }

    private static Answer ask(URI page, String request, String body, String... headers) throws IOException {
        try (Socket socket = new Socket(page.getHost(), page.getPort())) {
            String host = Stream.of(headers).anyMatch(header -> header.startsWith("Host"))
                    ? ""
                    : "Host: " + page.getAuthority() + "\r\n";
            socket.getOutputStream()
                    .write((request.replace("~", page.getPath()) + " HTTP/1.0\r\n" + host
                                    + Stream.of(headers)
                                            .map(header -> header + "\r\n")
                                            .collect(joining()) + "Content-Length: " + body.length() + "\r\n\r\n"
                                    + body)
                            .getBytes(UTF_8));
            byte[] all = socket.getInputStream().readAllBytes();
            String text = new String(all, ISO_8859_1);
            return new Answer(
                    Integer.parseInt(text.substring(9, 12)),
                    Arrays.copyOfRange(all, text.indexOf("\r\n\r\n") + 4, all.length));
        }
    }

    @Test
    void onlyThePrintedAddressOpensThePage() throws IOException {
        try (RunningPreview preview = new RunningPreview()) {
            URI page = preview.page();
            assertThat(page.toString()).matches("http://127\\.0\\.0\\.1:\\d+/[0-9a-f]{32}/");
            assertThat(ask(page, "GET ~", "").text()).contains("<title>Unspeck");
            assertThat(ask(page, "GET /", "").status).isEqualTo(403);
            assertThat(ask(page, "GET /" + "0".repeat(32) + "/frame", "").status)
                    .isEqualTo(403);
            assertThat(ask(page, "GET ~frame", "", "Host: other.invalid:" + page.getPort()).status)
                    .isEqualTo(403);
            assertThat(ask(page, "POST ~settings", "filter=none", "Origin: http://other.invalid").status)
                    .isEqualTo(403);
            assertThat(ask(page, "GET ~../Guard.class", "").status).isEqualTo(404);
            assertThat(ask(page, "POST ~settings", "noise=" + "x".repeat(3000)).status)
                    .isEqualTo(413);
            assertThat(ask(page, "GET ~state", "").text()).contains("\"filter\":\"auto\"");
        }
    }

    @Test
    void aChangeTakesEffectAndShowsInTheCommand() throws Exception {
        try (RunningPreview preview = new RunningPreview()) {
            URI page = preview.page();
            assertThat(ask(page, "POST ~settings", "grain=9").text()).contains("from 0 to 4");
            Cli.await(() -> frameIs(page, false));
            assertThat(ask(page, "POST ~settings", "filter=none&noise=hot%3A1%25")
                            .text())
                    .contains("--filter none --planes luma --simulate hot:1%");
            Cli.await(() -> frameIs(page, true));
            assertThat(ask(page, "GET ~state", "").text()).contains("\"psnr_out\":", "\"delay_ms\":");
        }
    }

    private static boolean frameIs(URI page, boolean unchanged) throws IOException {
        byte[] frame = ask(page, "GET ~frame", "").body;
        int size = 512 * 288 * 3 / 2;
        return frame.length == 28 + 2 * size
                && Arrays.equals(frame, 28, 28 + size, frame, 28 + size, frame.length) == unchanged;
    }

    @Test
    void noiseCannotBeAddedToAJobsOutput(@TempDir Path folder) throws Exception {
        try (RunningPreview preview =
                new RunningPreview(Job.from(Installation.sample()).to(folder.resolve("out.mkv")))) {
            assertThat(ask(preview.page(), "POST ~settings", "noise=random%3A1").text())
                    .contains("writes a video");
        }
    }

    @Test
    void aBrowserThatStopsReadingHoldsNothingUp() throws Exception {
        AtomicInteger frames = new AtomicInteger();
        try (RunningPreview preview = new RunningPreview(
                        Job.from(Installation.sample()).listener(report -> frames.incrementAndGet()));
                Socket stalled = new Socket()) {
            stalled.setReceiveBufferSize(1024);
            stalled.connect(new InetSocketAddress(
                    preview.page().getHost(), preview.page().getPort()));
            stalled.getOutputStream()
                    .write(("GET " + preview.page().getPath() + "frame HTTP/1.1\r\nHost: localhost\r\n\r\n")
                            .repeat(30)
                            .getBytes(UTF_8));
            Cli.await(() -> frames.get() > 40);
            assertThat(frameIs(preview.page(), true)).isTrue();
        }
    }
}
