package io.unspeck.pipeline;

import io.unspeck.files.TargetGuard;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.read.PlaylistFiles;
import io.unspeck.media.write.Recorder;
import io.unspeck.parts.KeptWork;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job reads and writes.
 *
 * @param output null to write no video
 * @param mask a second video that shows where simulated noise struck
 * @param adjustable whether the settings and the simulated noise may change while it runs
 * @param inParts whether a long job keeps its work in parts
 * @param keepsPartial whether a cancelled job leaves the video that it has done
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
        boolean adjustable,
        boolean inParts,
        boolean keepsPartial) {

    JobPlan withoutPartial() {
        return new JobPlan(
                input,
                inputOptions,
                output,
                outputOptions,
                mask,
                reference,
                log,
                report,
                threads,
                adjustable,
                inParts,
                false);
    }

    /** Where the parts would be; empty unless the output is a file. */
    Optional<KeptWork> keptWork() {
        return Optional.ofNullable(output)
                .filter(target -> target.kind() == Location.Kind.FILE)
                .map(Location::path)
                .filter(file -> !TargetGuard.isSpecial(file) && !Files.isDirectory(file))
                .map(KeptWork::new);
    }

    /**
     * Refuses a job that would write over its own input, or over another file without leave.
     *
     * @param isOwn whether a log or a report is that of a stopped run of this job, and needs no leave
     */
    void checkTargets(Predicate<Path> isOwn) {
        TargetGuard targets = new TargetGuard(outputOptions.overwrite());
        filesOf(input).forEach(file -> targets.protect("input", file));
        if (input.kind() == Location.Kind.PIPE && Files.isRegularFile(Path.of("/dev/stdin"))) {
            targets.protect("input", Path.of("/dev/stdin"));
        }
        if (reference != null) {
            filesOf(reference).forEach(file -> targets.protect("reference", file));
        }
        if (output != null) {
            Recorder.claim(targets, "output", output, outputOptions);
        }
        if (mask != null) {
            Recorder.claim(targets, "mask", mask, OutputOptions.lossless(outputOptions.overwrite()));
        }
        if (log != null) {
            targets.claim("log", log, isOwn.test(log));
        }
        if (report != null) {
            targets.claim("report", report, isOwn.test(report));
        }
    }

    private Stream<Path> filesOf(Location location) {
        return switch (location.kind()) {
            case FILE ->
                Stream.concat(
                        Stream.of(location.path()),
                        inputOptions.followPlaylists() ? PlaylistFiles.in(location.path()).stream() : Stream.empty());
            case SEQUENCE -> location.members().existing().stream();
            default -> Stream.empty();
        };
    }
}
