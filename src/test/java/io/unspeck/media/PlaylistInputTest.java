package io.unspeck.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An HLS input ends only at its end tag, and what it lacks is named. */
final class PlaylistInputTest extends Copying {
    private static final int SEGMENTS = 4;
    private static final int FRAMES_A_SEGMENT = 10;

    private final AtomicInteger playlistRequests = new AtomicInteger();

    @BeforeEach
    void writeSegments() {
        for (int n = 0; n < SEGMENTS; n++) {
            long first = (long) n * FRAMES_A_SEGMENT;
            Fixture.small(FRAMES_A_SEGMENT)
                    .broadcast()
                    .times(frame -> 40 * (first + frame))
                    .write(file(n + ".ts"));
        }
    }

    private static String playlist(int listed, int statedSeconds) {
        return "#EXTM3U\n#EXT-X-TARGETDURATION:" + statedSeconds + "\n#EXT-X-MEDIA-SEQUENCE:0\n"
                + IntStream.range(0, listed)
                        .mapToObj(n -> "#EXTINF:" + statedSeconds + ",\n" + n + ".ts\n")
                        .collect(joining())
                + (listed == SEGMENTS ? "#EXT-X-ENDLIST\n" : "");
    }

    /** @param playlists gives the answer to each request for the playlist, counted from 0; an empty one is a 503 */
    private WebServer serve(IntFunction<String> playlists) throws IOException {
        return new WebServer(exchange -> {
            Path asked = file(exchange.getRequestURI().getPath().substring(1));
            if (asked.toString().endsWith(".m3u8")) {
                String text = playlists.apply(playlistRequests.getAndIncrement());
                WebServer.reply(exchange, text.isEmpty() ? 503 : 200, text.getBytes(UTF_8));
            } else if (Files.exists(asked)) {
                WebServer.reply(exchange, 200, Files.readAllBytes(asked));
            } else {
                WebServer.reply(exchange, 404);
            }
        });
    }

    private int framesRecorded() {
        return Probed.of(file("out.mkv")).video().millis().size();
    }

    @Test
    void segmentsMayLastLongerThanTheTimeOut() throws IOException {
        try (WebServer server = serve(request -> playlist(request == 0 ? 3 : SEGMENTS, 3))) {
            assertThat(copy(server.url("live.m3u8"), "out.mkv", "--timeout", "2s", "--reconnect", 0, "--strict"))
                    .isEmpty();
        }

        assertThat(framesRecorded()).isEqualTo(SEGMENTS * FRAMES_A_SEGMENT);
    }

    @Test
    void aServerErrorIsNotTheEnd() throws IOException {
        try (WebServer server =
                serve(request -> request == 0 ? playlist(3, 1) : request < 3 ? "" : playlist(SEGMENTS, 1))) {
            copy(server.url("live.m3u8"), "out.mkv", "--strict");
        }

        assertThat(playlistRequests).hasValue(4);
        assertThat(framesRecorded()).isEqualTo(SEGMENTS * FRAMES_A_SEGMENT);
    }

    @Test
    void aMissingSegmentIsNamedOrFailsAStrictJob() throws IOException {
        Files.delete(file("2.ts"));

        try (WebServer server = serve(request -> playlist(SEGMENTS, 1))) {
            assertThat(copy(server.url("all.m3u8"), "out.mkv")).contains("2.ts is missing");
            tryCopy(server.url("all.m3u8"), "strict.mkv", "--strict").assertRefused(1, "2.ts is missing");
        }

        assertThat(framesRecorded()).isEqualTo((SEGMENTS - 1) * FRAMES_A_SEGMENT);
    }

    @Test
    void aPlaylistThatStopsWithoutItsEndTagFailsAStrictJobAndKeepsItsFrames() throws IOException {
        try (WebServer server = serve(request -> playlist(3, 1))) {
            tryCopy(server.url("live.m3u8"), "out.mkv", "--timeout", "2s", "--reconnect", 0, "--strict")
                    .assertRefused(
                            1, "no end tag (--strict); the frames before that are in " + file("out.partial.mkv"));
        }

        assertThat(Probed.of(file("out.partial.mkv")).video().millis().size()).isEqualTo(3 * FRAMES_A_SEGMENT);
    }
}
