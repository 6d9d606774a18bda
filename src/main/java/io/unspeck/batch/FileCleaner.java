package io.unspeck.batch;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.unspeck.api.Job;
import io.unspeck.api.model.Summary;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.files.StagedFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/**
 * Cleans one file of a folder unless that has been done. It is safe to run twice, even at once: each attempt writes
 * under a name of its own and renames a whole file.
 *
 * @param settings everything that shapes the output, as text
 * @param overwrite whether a file that Unspeck did not write may be replaced
 * @param setUp applies the settings to a job that writes the given output
 */
public record FileCleaner(String settings, boolean overwrite, BiConsumer<Job, Path> setUp) {
    public Result clean(Task task) {
        try {
            return attempt(task, Path.of(task.input()), Path.of(task.output()), Path.of(task.receipt()));
        } catch (IOException e) {
            return Result.of(
                    task.name(),
                    Result.Status.FAILED,
                    String.valueOf(FileProblems.explain("cannot clean", Path.of(task.name()), e)
                            .getMessage()));
        } catch (RuntimeException e) {
            return Result.of(
                    task.name(),
                    Result.Status.FAILED,
                    e instanceof UnspeckException ? String.valueOf(e.getMessage()) : e.toString());
        }
    }

    private Result attempt(Task task, Path input, Path output, Path receiptFile) throws IOException {
        String source = task.name() + " " + Files.size(input) + " "
                + Files.getLastModifiedTime(input).toMillis() + " " + settings;
        Optional<Receipt> earlier = Receipt.read(receiptFile);
        if (Files.exists(output, LinkOption.NOFOLLOW_LINKS)) {
            boolean intact = earlier.isPresent() && earlier.get().output().equals(Receipt.fingerprint(output));
            if (intact && earlier.get().source().equals(source)) {
                return new Result(
                        task.name(), Result.Status.UP_TO_DATE, earlier.get().frames(), 0, "");
            }
            if (!overwrite && !intact && earlier.map(Receipt::isFinished).orElse(true)) {
                throw UnspeckException.failure(
                        output + " exists and is not as Unspeck left it; --overwrite replaces it");
            }
        }
        Files.createDirectories(output.getParent());
        Files.createDirectories(receiptFile.getParent());
        new Receipt(source, "", 0).write(receiptFile);
        Job job = Job.from(input).to(output).overwrite(true);
        setUp.accept(job, output);
        Summary summary;
        try {
            summary = job.run();
        } catch (UnspeckException e) {
            restore(earlier, receiptFile);
            throw e;
        }
        if (summary.cancelled()) {
            // The next run starts the file again, so a part of it is of no use.
            if (summary.output().isPresent()) {
                Path part = Path.of(summary.output().get());
                // A playlist's part is a folder of its own, in which the index keeps its name.
                Path folder = part.getParent();
                boolean ownFolder = folder != null
                        && !Files.isSameFile(folder, output.getParent())
                        && String.valueOf(folder.getFileName()).matches("(?s).*\\.partial(-\\d+)?")
                        && part.endsWith(output.getFileName());
                if (ownFolder) {
                    StagedFolder.remove(requireNonNull(folder));
                } else {
                    Files.delete(part);
                }
            }
            restore(earlier, receiptFile);
            return Result.of(task.name(), Result.Status.INTERRUPTED, "");
        }
        new Receipt(source, Receipt.fingerprint(output), summary.frames()).write(receiptFile);
        String note = Stream.concat(Stream.of(summary.noise().get(0).toString()), summary.warnings().stream())
                .collect(joining("; "));
        return new Result(
                task.name(),
                Result.Status.CLEANED,
                summary.frames(),
                summary.elapsed().toNanos() / 1e9,
                note);
    }

    /** Gives up the claim to the output, unless another attempt has finished it meanwhile. */
    private static void restore(Optional<Receipt> earlier, Path receiptFile) throws IOException {
        if (Receipt.read(receiptFile).filter(Receipt::isFinished).isPresent()) {
            return;
        }
        if (earlier.isPresent()) {
            earlier.get().write(receiptFile);
        } else {
            Files.deleteIfExists(receiptFile);
        }
    }
}
