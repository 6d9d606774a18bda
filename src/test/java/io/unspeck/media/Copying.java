package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.cli.Cli;
import io.unspeck.media.read.Grabber;
import io.unspeck.picture.Picture;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.junit.jupiter.api.io.TempDir;

/** What the tests share that send a file through without filtering it. */
abstract class Copying {
    @TempDir
    Path folder;

    Cli.Outcome tryCopy(Object input, String output, Object... options) {
        return Cli.run(Stream.concat(
                        Stream.of("denoise", "-i", input, "-o", file(output), "--filter", "none", "--overwrite", "-q"),
                        Stream.of(options))
                .toArray());
    }

    /** Returns the warnings. */
    String copy(Object input, String output, Object... options) {
        Cli.Outcome outcome = tryCopy(input, output, options);
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return outcome.err();
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    static InputOptions repairing(LossRepair repair) {
        return new InputOptions(
                null,
                Map.of(),
                null,
                Duration.ZERO,
                null,
                false,
                repair,
                false,
                false,
                false,
                Duration.ofSeconds(30),
                Duration.ZERO);
    }

    /** Something of each decoded frame's properties. */
    static <T> List<T> ofEachFrame(Path file, Function<AVFrame, T> property) {
        List<T> found = new ArrayList<>();
        try (Grabber grabber = new Grabber(Location.of(file), InputOptions.DEFAULTS, () -> false, warning -> {});
                VideoFrame frame = new VideoFrame()) {
            while (grabber.read(frame)) {
                found.add(property.apply(frame.properties()));
            }
        }
        return found;
    }

    /** Serves a file over HTTP while the action runs, and returns how often it was asked for. */
    static int serve(Path file, boolean withLength, Consumer<String> action) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        AtomicInteger requests = new AtomicInteger();
        try (WebServer server = new WebServer(exchange -> {
            requests.incrementAndGet();
            exchange.sendResponseHeaders(200, withLength ? bytes.length : 0);
            exchange.getResponseBody().write(bytes);
            exchange.close();
        })) {
            action.accept(server.url(String.valueOf(file.getFileName())));
        }
        return requests.get();
    }

    /** The mean error of bands of rows in the worst plane, in which a codec's noise cancels and a wrong colour does not. */
    static double colourError(List<Picture> a, List<Picture> b) {
        return IntStream.range(0, 3)
                .mapToDouble(p -> {
                    int[] errors = Clips.differences(a.get(0).plane(p), b.get(0).plane(p))
                            .toArray();
                    return IntStream.range(0, 16)
                                    .map(band -> Math.abs(Arrays.stream(errors, band * 4 * 96, (band + 1) * 4 * 96)
                                            .sum()))
                                    .sum()
                            / (double) errors.length;
                })
                .max()
                .orElseThrow();
    }
}
