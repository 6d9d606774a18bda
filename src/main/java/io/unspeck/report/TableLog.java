package io.unspeck.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** A table written row by row as a job runs: JSON Lines if the file's name ends in .jsonl, otherwise CSV. */
public final class TableLog<T> implements AutoCloseable {
    private final Path file;
    private final List<Column<T>> columns;
    private final boolean json;
    private final OutputStream out;

    public TableLog(Path file, List<Column<T>> columns) {
        this.file = file;
        this.columns = columns;
        this.json = file.toString().toLowerCase(Locale.ROOT).matches("(?s).*\\.(jsonl?|ndjson)");
        try {
            // Unbuffered, so that the log is whole up to the moment of a crash, and can be followed.
            this.out = Files.newOutputStream(file);
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", file, e);
        }
        try {
            append(json ? "" : TableFormat.csvHeader(columns));
        } catch (UnspeckException e) {
            close();
            throw e;
        }
    }

    public void write(T row) {
        append(json ? TableFormat.jsonRow(columns, row) : TableFormat.csvRow(columns, row));
    }

    private void append(String text) {
        try {
            out.write(text.getBytes(UTF_8));
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", file, e);
        }
    }

    @Override
    public void close() {
        try {
            out.close();
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", file, e);
        }
    }
}
