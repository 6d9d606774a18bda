package io.unspeck.batch;

import io.unspeck.api.Job;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The log and the report that each output of a folder gets. While an earlier output stands, they are written beside the
 * receipt, so that an attempt which is stopped or fails leaves that output its own.
 *
 * @param log the name that follows each output's own to give its log, as for {@code report}
 */
public record Sidecars(@Nullable String log, @Nullable String report) implements Serializable {
    void addTo(Job job, FileTask task, boolean staged) {
        String stem = (staged ? task.receipt() : task.output()) + ".";
        if (log != null) {
            job.log(Path.of(stem + log));
        }
        if (report != null) {
            job.report(Path.of(stem + report));
        }
    }

    /** Puts the staged files beside the output. */
    void commit(FileTask task) throws IOException {
        for (String name : names()) {
            Files.move(
                    Path.of(task.receipt() + "." + name),
                    Path.of(task.output() + "." + name),
                    StandardCopyOption.REPLACE_EXISTING);
        }
    }

    void removeStaged(FileTask task) throws IOException {
        for (String name : names()) {
            Files.deleteIfExists(Path.of(task.receipt() + "." + name));
        }
    }

    private List<String> names() {
        return Stream.of(log, report).filter(Objects::nonNull).toList();
    }

    /** For a receipt. */
    public String describe() {
        return (log == null ? "" : " log " + log) + (report == null ? "" : " report " + report);
    }
}
