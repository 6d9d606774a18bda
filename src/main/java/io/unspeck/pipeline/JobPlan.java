package io.unspeck.pipeline;

import io.unspeck.files.Targets;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.OutputOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job reads and writes.
 *
 * @param output null to write no video
 * @param mask a second video that shows where simulated noise struck
 * @param adjustable whether the settings and the simulated noise may change while it runs
 */
public record JobPlan(
        Location input,
        InputOptions inputOptions,
        @Nullable Location output,
        OutputOptions outputOptions,
        @Nullable Location mask,
        @Nullable Location reference,
        @Nullable Path log,
        @Nullable Path report,
        int threads,
        boolean adjustable) {

    /** Refuses a job that would write over its own input, or over another file without leave. */
    void checkTargets() {
        Targets targets = new Targets(outputOptions.overwrite());
        filesOf(input).forEach(file -> targets.protect("input", file));
        if (input.kind() == Location.Kind.PIPE && Files.isRegularFile(Path.of("/dev/stdin"))) {
            targets.protect("input", Path.of("/dev/stdin"));
        }
        if (reference != null) {
            filesOf(reference).forEach(file -> targets.protect("reference", file));
        }
        claim(targets, "output", output);
        claim(targets, "mask", mask);
        if (log != null) {
            targets.claim("log", log);
        }
        if (report != null) {
            targets.claim("report", report);
        }
    }

    private static void claim(Targets targets, String role, @Nullable Location video) {
        if (video != null && video.isOnDisk()) {
            Stream.concat(Stream.of(video.numbered(1)), filesOf(video))
                    .distinct()
                    .forEach(file -> targets.claim(role, file));
        }
    }

    private static Stream<Path> filesOf(Location location) {
        return switch (location.kind()) {
            case FILE -> Stream.of(location.path());
            case SEQUENCE -> Arrays.stream(location.existingNumbers()).mapToObj(location::numbered);
            default -> Stream.empty();
        };
    }
}
