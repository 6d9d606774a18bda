package io.unspeck.batch;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.report.Column;
import io.unspeck.report.TableFormat;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What became of one file.
 *
 * @param fps of the frames that this run cleaned; 0 if there were none
 * @param note what was found, or why it was not cleaned
 */
public record FileResult(String name, Status status, long frames, double fps, String note) implements Serializable {
    public enum Status {
        CLEANED,
        UP_TO_DATE,
        SKIPPED,
        FAILED,
        INTERRUPTED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /** A failure that is not an {@link UnspeckException} is a fault of the program, and is named by its class. */
    public static FileResult failure(String name, Throwable cause) {
        return of(
                name,
                Status.FAILED,
                cause instanceof UnspeckException ? String.valueOf(cause.getMessage()) : cause.toString());
    }

    public static FileResult of(String name, Status status, String note) {
        return new FileResult(name, status, 0, 0, note);
    }

    /** A line for each file, by name, and a line of totals. */
    public static String table(List<FileResult> results) {
        List<Column<FileResult>> columns = List.of(
                Column.text("file", FileResult::name),
                Column.text("result", FileResult::status),
                Column.number("frames", 0, result -> result.frames > 0 ? result.frames : Double.NaN),
                Column.number("fps", 1, result -> result.fps > 0 ? result.fps : Double.NaN),
                Column.text("note", FileResult::note));
        String totals = results.stream()
                .collect(groupingBy(FileResult::status, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(entry -> entry.getValue() + " " + entry.getKey())
                .collect(joining(", "));
        return TableFormat.aligned(
                        columns,
                        results.stream()
                                .sorted(Comparator.comparing(FileResult::name))
                                .toList())
                + totals;
    }
}
