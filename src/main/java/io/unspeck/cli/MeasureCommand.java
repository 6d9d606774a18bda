package io.unspeck.cli;

import static java.util.stream.Collectors.joining;

import io.unspeck.lab.ClipMeasurement;
import io.unspeck.report.Column;
import io.unspeck.report.TableFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code unspeck measure}: scores a clip against its original. */
@Command(
        name = "measure",
        sortOptions = false,
        abbreviateSynopsis = true,
        header = {
            "Score a clip against its clean original: PSNR, SSIM and correlation.",
            "",
            "Examples:",
            "  unspeck measure original.mkv cleaned.mkv",
            "  unspeck measure original.mkv cleaned.mkv --noisy noisy.mkv --log frames.csv",
            ""
        })
final class MeasureCommand implements IntSupplier {
    private final Terminal terminal;

    @Parameters(index = "0", paramLabel = "CLEAN", description = "The original.")
    String clean = "";

    @Parameters(index = "1", paramLabel = "TEST", description = "The clip to score.")
    String test = "";

    @Option(
            names = "--noisy",
            paramLabel = "NOISY",
            description = "The clip before cleaning; adds the image enhancement factor.")
    @Nullable
    String noisy;

    @Option(names = "--per-frame", description = "Print a row for each frame before the total.")
    boolean perFrame;

    @Option(names = "--json", description = "Print JSON, an object a line.")
    boolean json;

    @Option(names = "--log", paramLabel = "FILE", description = "Write a row a frame, as .csv or .jsonl.")
    @Nullable
    Path log;

    @Option(names = "--overwrite", description = "Replace an existing log.")
    boolean overwrite;

    MeasureCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        ClipMeasurement measurement = new ClipMeasurement(clean, test, noisy);
        List<ClipMeasurement.Row> rows = new ArrayList<>();
        ClipMeasurement.Row total =
                measurement.run(log, overwrite, perFrame ? rows::add : row -> {}, terminal::warning);
        if (perFrame) {
            print(measurement.columns("frame"), rows);
        }
        print(measurement.columns("frames"), List.of(total));
        return 0;
    }

    private void print(List<Column<ClipMeasurement.Row>> columns, List<ClipMeasurement.Row> rows) {
        terminal.out()
                .print(
                        json
                                ? rows.stream()
                                        .map(row -> TableFormat.jsonRow(columns, row))
                                        .collect(joining())
                                : TableFormat.aligned(columns, rows));
    }
}
