package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.unspeck.cli.Cli;
import io.unspeck.support.Clips;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class DamageTest {
    private static final int DAMAGED_COPIES = 20;

    @TempDir
    Path folder;

    private Path write(String name) {
        Fixture fixture = Fixture.small(25);
        return (name.endsWith(".ts")
                        ? fixture.broadcast()
                        : fixture.codec(name.endsWith(".avi") ? "ffv1" : "libx264")
                                .sound("mp2", "eng"))
                .write(folder.resolve(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"in.ts", "in.mkv", "in.mp4", "in.avi"})
    void noDamageCrashesOrHangs(String name) throws IOException {
        byte[] whole = Files.readAllBytes(write(name));
        for (int seed = 0; seed < DAMAGED_COPIES; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            byte[] bytes = seed % 3 == 0 ? Arrays.copyOf(whole, random.nextInt(1, whole.length)) : whole.clone();
            for (int hit = 0; hit < seed % 3 * 20; hit++) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
            }
            Path output = folder.resolve(seed + (seed % 2 == 0 ? ".mkv" : ".mp4"));
            Cli.Outcome outcome = Cli.run(
                    "denoise",
                    Files.write(folder.resolve("damaged-" + name), bytes),
                    "-o",
                    output,
                    "--encoder-option",
                    "preset=ultrafast");
            if (outcome.status() == 0) {
                assertThat(Clips.read(output)).as("seed " + seed).isNotEmpty();
            } else {
                assertThat(outcome.err())
                        .as("seed " + seed)
                        .containsPattern("no video|not a video|no decoder|cannot decode|outside the limit");
                assertThat(output).doesNotExist();
            }
        }
    }

    @Test
    void lostPacketsAreCountedOrFailAStrictJob() throws IOException {
        byte[] whole = Files.readAllBytes(write("in.ts"));
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        IntStream.range(0, whole.length / 188)
                .filter(packet -> packet < 60 || packet % 40 > 0)
                .forEach(packet -> kept.write(whole, 188 * packet, 188));
        Path damaged = Files.write(folder.resolve("damaged.ts"), kept.toByteArray());
        assertThat(Cli.succeed("denoise", damaged, "-o", folder.resolve("out.mkv"))
                        .err())
                .contains("is damaged; lost or garbled packets: ");
        assertThat(Clips.read(folder.resolve("out.mkv"))).hasSizeGreaterThan(20);
        Cli.run("denoise", damaged, "-o", folder.resolve("strict.mkv"), "--strict")
                .assertRefused(1, "is damaged");
        assertThat(Cli.namesIn(folder)).containsExactly("damaged.ts", "in.ts", "out.mkv");
    }

    @Test
    void aTruncatedFileIsReported() throws IOException {
        byte[] whole = Files.readAllBytes(write("in.mkv"));
        assertThat(Cli.succeed(
                                "denoise",
                                Files.write(folder.resolve("cut.mkv"), Arrays.copyOf(whole, whole.length / 2)),
                                "-o",
                                folder.resolve("out.mkv"))
                        .err())
                .contains("truncated");
    }

    @Test
    void aReadErrorIsNotTheEndOfTheFile() throws IOException {
        byte[] whole = Files.readAllBytes(Fixture.small(100).write(folder.resolve("in.mkv")));
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, whole.length);
            exchange.getResponseBody().write(whole, 0, whole.length / 2);
            exchange.close();
        });
        server.start();
        try {
            Cli.Outcome outcome = Cli.run(
                    "denoise",
                    "http://user:secret@127.0.0.1:" + server.getAddress().getPort() + "/in.mkv?key=secret",
                    "-o",
                    folder.resolve("out.mkv"));
            outcome.assertRefused(1, "the frames before that are in");
            assertThat(outcome.err()).doesNotContain("secret");
            assertThat(Cli.namesIn(folder)).containsExactly("in.mkv", "out.partial.mkv");
        } finally {
            server.stop(0);
        }
    }
}
