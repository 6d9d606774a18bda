package io.unspeck.lab;

import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.TargetGuard;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.Location;
import io.unspeck.report.Column;
import io.unspeck.report.TableLog;
import io.unspeck.score.Comparison;
import io.unspeck.score.ScorePair;
import io.unspeck.tile.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Scores a clip against its clean original, frame by frame. */
public final class ClipMeasurement {
    private final Location clean;
    private final Location test;
    private final @Nullable Location noisy;

    /** @param frame a frame's number, or for the total the number of frames */
    public record Row(long frame, ScorePair gain) {}

    public ClipMeasurement(String clean, String test, @Nullable String noisy) {
        this.clean = Location.parse(clean);
        this.test = Location.parse(test);
        this.noisy = noisy == null ? null : Location.parse(noisy);
    }

    public List<Column<Row>> columns(String first) {
        List<Column<Row>> columns = new ArrayList<>(List.of(
                Column.number(first, 0, Row::frame),
                Column.number("psnr", 3, row -> row.gain.psnrOut()),
                Column.number("ssim", 5, row -> row.gain.ssimOut()),
                Column.number("correlation", 6, row -> row.gain.correlation())));
        if (noisy != null) {
            columns.add(Column.number("ief", 3, row -> row.gain.ief()));
        }
        return columns;
    }

    private Stream<Location> inputs() {
        return Stream.concat(Stream.of(clean, test), Stream.ofNullable(noisy));
    }

    /**
     * @param log gets a row for each frame, as does {@code each}
     * @return the scores over all frames
     */
    public Row run(@Nullable Path log, boolean overwrite, Consumer<Row> each, Consumer<String> warnings) {
        TargetGuard targets = new TargetGuard(overwrite);
        inputs().filter(Location::isOnDisk).forEach(input -> targets.protect("input", input.path()));
        Optional.ofNullable(log).ifPresent(file -> targets.claim("log", file));
        try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors(), Kernels.best());
                PictureReader original = new PictureReader(clean, warnings);
                PictureReader result = new PictureReader(test, warnings);
                PictureReader damaged = noisy == null ? null : new PictureReader(noisy, warnings);
                TableLog<Row> table = log == null ? null : new TableLog<>(log, columns("frame"))) {
            ScorePair total = ScorePair.EMPTY;
            while (advance(original, result, damaged)) {
                ScorePair gain = ScorePair.of(
                        original.picture(), requireNonNullElse(damaged, result).picture(), result.picture(), workers);
                Row row = new Row(original.count() - 1, gain);
                Optional.ofNullable(table).ifPresent(rows -> rows.write(row));
                each.accept(row);
                total = total.plus(gain);
            }
            return new Row(original.count(), total);
        }
    }

    private static boolean advance(PictureReader original, PictureReader result, @Nullable PictureReader damaged) {
        boolean more = original.next();
        for (PictureReader other : damaged == null ? List.of(result) : List.of(result, damaged)) {
            if (other.next() != more) {
                throw UnspeckException.failure("the clips differ in length: " + original + " has " + original.countAll()
                        + " frames and " + other + " has " + other.countAll());
            }
            if (more
                    && !Comparison.isPossible(
                            original.picture().format(), other.picture().format())) {
                throw UnspeckException.failure("the clips differ in size or depth: " + original + " is "
                        + original.picture().format() + " and " + other + " is "
                        + other.picture().format());
            }
        }
        return more;
    }
}
