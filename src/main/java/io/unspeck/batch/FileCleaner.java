package io.unspeck.batch;

import static java.util.stream.Collectors.joining;

import io.unspeck.api.Job;
import io.unspeck.api.Listener;
import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Summary;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.files.LockFile;
import io.unspeck.files.StagedFile;
import io.unspeck.parts.KeptWork;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Cleans one file of a folder unless that has been done. It is safe to run twice, even at once: the second attempt waits
 * for the first, and then finds the file up to date.
 *
 * @param settings everything that shapes the output, as text
 * @param overwrite whether a file that Unspeck did not write may be replaced
 * @param setUp applies the settings to a job
 */
public record FileCleaner(
        String settings,
        boolean overwrite,
        Sidecars sidecars,
        UnaryOperator<Job> setUp,
        Cancellation cancellation,
        Notices notices) {
    private static final long NANOS_BETWEEN_TRIES_OF_A_LOCK = 200_000_000;

    /** Takes what a user should know before a file is done. */
    public interface Notices {
        default void waiting(FileTask task) {}

        default void resumed(FileTask task, long keptFrames, Duration at) {}

        /** Only {@link #prepare} calls it. The warnings of {@link #clean} are in its result. */
        default void warning(FileTask task, String message) {}
    }

    /** What is done to a file that is not up to date, while no other attempt is at work on it. */
    private interface Work {
        FileResult on(String source, Optional<OutputReceipt> earlier) throws IOException;
    }

    public FileResult clean(FileTask task) {
        return guarded(task, (source, earlier) -> attempt(task, source, earlier));
    }

    /**
     * Readies a file to be shared out; see {@link Job#prepareParts}.
     *
     * @param parts takes the numbers of the parts that are to be cleaned
     * @return empty if the file is still to be cleaned
     */
    public Optional<FileResult> prepare(FileTask task, Consumer<List<Integer>> parts) {
        FileResult prepared = FileResult.of(task.name(), FileResult.Status.CLEANED, "");
        FileResult result = guarded(task, (source, earlier) -> {
            Job job = jobFor(task).listener(new Listener() {
                @Override
                public void frame(FrameReport report) {}

                @Override
                public void warning(String message) {
                    notices.warning(task, message);
                }
            });
            parts.accept(cancellation.run(job, Job::prepareParts));
            return prepared;
        });
        return result.equals(prepared) ? Optional.empty() : Optional.of(result);
    }

    public Job jobFor(FileTask task) {
        // The parts of a long file are kept, and the next run goes on with them. Its partial video is of no use.
        return setUp.apply(Job.from(Path.of(task.input()))
                .to(Path.of(task.output()))
                .overwrite(true)
                .keepPartial(false));
    }

    private FileResult guarded(FileTask task, Work work) {
        try {
            return unlessDone(task, work);
        } catch (IOException e) {
            return FileResult.failure(task.name(), FileProblems.explain("cannot clean", Path.of(task.name()), e));
        } catch (RuntimeException e) {
            return FileResult.failure(task.name(), e);
        }
    }

    private FileResult unlessDone(FileTask task, Work work) throws IOException {
        Path input = Path.of(task.input());
        Path output = Path.of(task.output());
        Path receiptFile = Path.of(task.receipt());
        Path lockFile = Path.of(task.receipt() + ".lock");
        String source = task.name() + " " + Files.size(input) + " "
                + Files.getLastModifiedTime(input).toMillis() + " " + settings;
        KeptWork kept = new KeptWork(output);
        boolean begun = Files.exists(lockFile);
        // A run that finds all up to date writes nothing, so the folder may be read-only.
        Optional<FileResult> done = begun || kept.exists() ? Optional.empty() : upToDate(task, source);
        if (done.isPresent()) {
            return done.get();
        }
        Files.createDirectories(output.getParent());
        Files.createDirectories(receiptFile.getParent());
        try (LockFile lock = awaitLock(task, lockFile).orElse(null)) {
            if (lock == null) {
                return FileResult.of(task.name(), FileResult.Status.INTERRUPTED, "");
            }
            Optional<OutputReceipt> earlier = OutputReceipt.read(receiptFile);
            if (begun || earlier.filter(receipt -> !receipt.isFinished()).isPresent()) {
                StagedFile.removeLeftovers(List.of(output, receiptFile));
            }
            done = upToDate(task, source);
            if (done.isPresent()) {
                kept.removeUnderLock();
                return done.get();
            }
            if (!overwrite
                    && Files.exists(output, LinkOption.NOFOLLOW_LINKS)
                    && earlier.map(OutputReceipt::isFinished).orElse(true)
                    && !isIntact(output, earlier)) {
                throw UnspeckException.failure(
                        output + " exists and is not as Unspeck left it; --overwrite replaces it");
            }
            return work.on(source, earlier);
        }
    }

    private static Optional<FileResult> upToDate(FileTask task, String source) throws IOException {
        Optional<OutputReceipt> earlier = OutputReceipt.read(Path.of(task.receipt()))
                .filter(receipt -> receipt.source().equals(source));
        return isIntact(Path.of(task.output()), earlier)
                ? earlier.map(
                        receipt -> new FileResult(task.name(), FileResult.Status.UP_TO_DATE, receipt.frames(), 0, ""))
                : Optional.empty();
    }

    private static boolean isIntact(Path output, Optional<OutputReceipt> receipt) throws IOException {
        return receipt.isPresent()
                && Files.exists(output, LinkOption.NOFOLLOW_LINKS)
                && receipt.get().output().equals(OutputReceipt.fingerprint(output));
    }

    /** Empty if the run is cancelled first. */
    private Optional<LockFile> awaitLock(FileTask task, Path file) {
        Optional<LockFile> lock = LockFile.tryAcquire(file);
        if (lock.isEmpty()) {
            notices.waiting(task);
        }
        while (lock.isEmpty() && !cancellation.isCancelled()) {
            LockSupport.parkNanos(NANOS_BETWEEN_TRIES_OF_A_LOCK);
            lock = LockFile.tryAcquire(file);
        }
        return lock;
    }

    private FileResult attempt(FileTask task, String source, Optional<OutputReceipt> earlier) throws IOException {
        Path output = Path.of(task.output());
        Path receiptFile = Path.of(task.receipt());
        boolean replacing = Files.exists(output);
        KeptFrames kept = new KeptFrames(task, notices);
        Job job = jobFor(task).listener(kept);
        sidecars.addTo(job, task, replacing);
        new OutputReceipt(source, "", 0).write(receiptFile);
        Summary summary;
        try {
            summary = cancellation.run(job, Job::run);
        } catch (UnspeckException e) {
            giveUp(task, earlier);
            throw e;
        }
        if (summary.cancelled()) {
            giveUp(task, earlier);
            return FileResult.of(task.name(), FileResult.Status.INTERRUPTED, "");
        }
        if (replacing) {
            sidecars.commit(task);
        }
        new OutputReceipt(source, OutputReceipt.fingerprint(output), summary.frames()).write(receiptFile);
        String note = Stream.concat(Stream.of(summary.noise().get(0).toString()), summary.warnings().stream())
                .collect(joining("; "));
        long cleaned = summary.frames() - kept.count;
        double fps = cleaned / (summary.elapsed().toNanos() / 1e9);
        return new FileResult(task.name(), FileResult.Status.CLEANED, summary.frames(), fps, note);
    }

    /** Gives up the claim to the output. */
    private void giveUp(FileTask task, Optional<OutputReceipt> earlier) throws IOException {
        sidecars.removeStaged(task);
        if (earlier.isPresent()) {
            earlier.get().write(Path.of(task.receipt()));
        } else {
            Files.deleteIfExists(Path.of(task.receipt()));
        }
    }

    /** Hears how many of a file's frames were done before this attempt. */
    private static final class KeptFrames implements Listener {
        private final FileTask task;
        private final Notices notices;
        private long count;

        KeptFrames(FileTask task, Notices notices) {
            this.task = task;
            this.notices = notices;
        }

        @Override
        public void frame(FrameReport report) {}

        @Override
        public void resumed(long keptFrames, Duration at) {
            count = keptFrames;
            notices.resumed(task, keptFrames, at);
        }
    }
}
