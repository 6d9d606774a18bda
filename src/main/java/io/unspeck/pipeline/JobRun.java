package io.unspeck.pipeline;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.LockFile;
import io.unspeck.files.StagedFile;
import io.unspeck.filter.auto.AutoFilter;
import io.unspeck.media.VideoInfo;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.read.InputSeeker;
import io.unspeck.media.write.OutputClosedException;
import io.unspeck.parts.KeptWork;
import io.unspeck.report.JobReport;
import io.unspeck.report.LogColumns;
import io.unspeck.report.TableLog;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a job: opens its ends, cleans the video between them in one go or as a {@link LongJob}, and leaves the
 * files in order whatever happens.
 */
public final class JobRun {
    private final JobPlan plan;
    private final JobControls controls;
    private final List<JobObserver> observers;
    private final DistinctWarnings warnings;
    private final @Nullable KeptWork kept;
    private final long startNanos = System.nanoTime();
    private final boolean replacesReport;
    private volatile @Nullable Pipeline pipeline;
    private boolean holdsTheLock;
    private volatile boolean worksInParts;

    /** What is done once the input and the outputs are open. */
    private interface OpenedWork<T> {
        /** @param inParts null if the job must be done in one go */
        T with(Grabber grabber, JobOutputs outputs, @Nullable LongJob inParts);
    }

    private JobRun(JobPlan plan, JobControls controls, List<JobObserver> observers) {
        this.plan = plan;
        this.controls = controls;
        this.observers = new CopyOnWriteArrayList<>(observers);
        this.warnings = new DistinctWarnings(message -> this.observers.forEach(observer -> observer.warning(message)));
        KeptWork earlier = plan.keptWork().orElse(null);
        this.kept = earlier;
        plan.checkTargets(file -> earlier != null && earlier.hasWritten(file));
        this.replacesReport =
                plan.outputOptions().overwrite() || (plan.report() != null && Files.exists(plan.report()));
    }

    public static JobSummary run(JobPlan plan, JobControls controls, List<JobObserver> observers) {
        JobRun run = new JobRun(plan, controls, observers);
        return guarded(controls, () -> run.open(run::clean));
    }

    /** Readies the kept work for other processes, and returns the numbers of the parts that they may clean. */
    public static List<Integer> prepareParts(JobPlan plan, JobControls controls, List<JobObserver> observers) {
        JobRun run = new JobRun(plan, controls, observers);
        return guarded(
                controls,
                () -> run.open((grabber, outputs, inParts) -> inParts == null ? List.of() : inParts.partsToShare()));
    }

    /** Explains a lack of memory, and gives an interrupted caller its flag back once the files are in order. */
    static <T> T guarded(JobControls controls, Supplier<T> work) {
        try {
            return work.get();
        } catch (OutOfMemoryError e) {
            throw UnspeckException.failure("out of memory; raise the Java heap with -Xmx in UNSPECK_JAVA_OPTS", e);
        } finally {
            if (controls.wasInterrupted()) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** A long job reads its other streams, and writes its output, only when it joins its parts: also after a stop. */
    private boolean isCancelled() {
        return controls.isCancelled() && !worksInParts;
    }

    private boolean isStopping() {
        Pipeline running = pipeline;
        return isCancelled() || (running != null && running.isStopped());
    }

    /** A cancelled job still sends its last frames; only a failed one breaks a network write off. */
    private boolean isGivingUp() {
        Pipeline running = pipeline;
        return running == null ? isCancelled() : running.wasAborted();
    }

    private <T> T open(OpenedWork<T> work) {
        if (controls.settings().filter() == Filter.AUTO) {
            AutoFilter.warmUp();
        }
        Grabber grabber =
                new Grabber(plan.input(), plan.inputOptions(), plan.output() != null, this::isStopping, warnings);
        try {
            grabber.overrideFieldOrder(controls.settings().fieldOrder());
            if (grabber.info().live() && controls.settings().preset().isEmpty()) {
                controls.change(controls.settings().with(Preset.LIVE), controls.simulation());
            }
            InputSeeker seeker = new InputSeeker(grabber);
            KeptWork parts = kept != null && PartsContext.isWorthParts(plan, seeker) ? kept : null;
            try (LockFile lock = kept != null && (parts != null || kept.exists()) ? kept.lock() : null;
                    JobOutputs outputs =
                            new JobOutputs(plan, controls.settings().view(), grabber, this::isGivingUp, warnings)) {
                holdsTheLock = lock != null;
                if (parts != null && outputs.recorder().encoderSignature().isPresent()) {
                    worksInParts = true;
                    PartsContext job = PartsContext.of(plan, controls, parts, warnings);
                    try {
                        return work.with(
                                grabber, outputs, new LongJob(job, grabber, seeker, outputs.recorder(), observers));
                    } catch (UnspeckException e) {
                        if (parts.hasParts()) {
                            parts.removeUnfinishedFiles();
                        } else {
                            parts.remove();
                        }
                        throw e;
                    }
                }
                return work.with(grabber, outputs, null);
            }
        } finally {
            if (pipeline == null) {
                grabber.close();
            }
        }
    }

    private JobSummary clean(Grabber grabber, JobOutputs outputs, @Nullable LongJob inParts) {
        KeptWork ours = holdsTheLock ? kept : null;
        if (inParts == null && ours != null && ours.hasParts()) {
            warnings.accept(KeptWork.startingAfresh(
                    "with this input and these settings the job is short, or cannot work in parts"));
        }
        JobOutcome outcome = inParts == null ? cleanInOneGo(grabber, outputs) : cleanInParts(grabber.info(), inParts);
        JobSummary summary = summarise(grabber, outputs, outcome);
        if (ours != null && !outcome.cancelled()) {
            ours.remove();
        } else if (ours != null) {
            ours.removeUnfinishedFiles();
        }
        JobReport report = outcome.report();
        if (report != null) {
            StagedFile.write(
                    requireNonNull(plan.report()), report.html(summary.facts(), summary.warnings()), replacesReport);
        }
        return summary;
    }

    private JobOutcome cleanInParts(VideoInfo video, LongJob job) {
        try (FrameRecordFeed feed =
                new FrameRecordFeed(job.chain(), this::openLog, () -> newReport(video), observers, warnings)) {
            observers.forEach(observer -> observer.started(video));
            return job.run(feed);
        }
    }

    private JobOutcome cleanInOneGo(Grabber grabber, JobOutputs outputs) {
        VideoInfo video = grabber.info();
        try (CleaningStages cleaning = new CleaningStages(plan, controls, plan.threads(), warnings);
                FrameMeasurer measurer = new FrameMeasurer(plan, video, observers, warnings);
                TableLog<FrameReport> log = openLog()) {
            if (log != null) {
                observers.add(0, (record, slot) -> log.write(record));
            }
            JobReport report = newReport(video);
            if (report != null) {
                observers.add((record, slot) -> report.add(record, slot.noisy(), slot.result()));
            }
            observers.forEach(observer -> observer.started(video));
            List<Stage> stages = new ArrayList<>(List.of(Stage.of("measure", measurer::measure)));
            if (plan.output() != null) {
                stages.add(Stage.of("encode", outputs::write));
            }
            Pipeline running = cleaning.pipeline(sourceOf(grabber), video, stages);
            pipeline = running;
            controls.onCancel(running::stop);
            Optional<String> output = Optional.empty();
            boolean cancelled = false;
            try {
                output = runAndFinish(running, outputs, grabber.isIrreplaceable());
                cancelled = !running.reachedEnd();
                if (!cancelled) {
                    measurer.checkReferenceLength();
                }
            } catch (OutputClosedException readerLeft) {
                // The program at the other end of the pipe has all that it wants.
            }
            return new JobOutcome(output, cancelled, measurer.describeSettings(), measurer.totals(), 0, report);
        }
    }

    /** @param irreplaceable whether the input cannot be read again, so that even a strict job keeps its frames */
    private Optional<String> runAndFinish(Pipeline running, JobOutputs outputs, boolean irreplaceable) {
        try {
            running.run();
            return running.reachedEnd() || plan.keepsPartial()
                    ? outputs.finish(running.reachedEnd())
                    : Optional.empty();
        } catch (UnspeckException e) {
            boolean inputFailed = !running.isStopped() && !running.reachedEnd();
            boolean keeps = irreplaceable || !plan.inputOptions().strict();
            throw withSavedFrames(e, inputFailed && keeps ? outputs.finish(false) : Optional.empty());
        }
    }

    static UnspeckException withSavedFrames(UnspeckException failure, Optional<String> saved) {
        return saved.map(name -> UnspeckException.failure(
                        failure.getMessage() + "; the frames before that are in " + name, failure))
                .orElse(failure);
    }

    private @Nullable TableLog<FrameReport> openLog() {
        Path file = plan.log();
        boolean scored = plan.reference() != null || !controls.simulation().isEmpty();
        return file == null ? null : new TableLog<>(file, LogColumns.of(scored));
    }

    private @Nullable JobReport newReport(VideoInfo video) {
        return plan.report() == null ? null : new JobReport(video.fullRange());
    }

    private static Pipeline.Source sourceOf(Grabber grabber) {
        return new Pipeline.Source() {
            @Override
            public boolean read(Slot slot) {
                return grabber.read(slot.source);
            }

            @Override
            public void close() {
                grabber.close();
            }
        };
    }

    private JobSummary summarise(Grabber grabber, JobOutputs outputs, JobOutcome outcome) {
        grabber.damage().describe().ifPresent(warnings);
        if (outcome.totals().dropped() > 0 && plan.output() != null) {
            warnings.accept("frames dropped to keep up with the live input: "
                    + outcome.totals().dropped() + "; --strict drops none");
        }
        return new JobSummary(
                plan.input().toString(),
                grabber.info(),
                grabber.programs(),
                outcome.output(),
                outputs.codec(),
                outcome.settings(),
                outcome.cancelled(),
                Duration.ofNanos(System.nanoTime() - startNanos),
                outcome.totals(),
                outcome.keptFrames(),
                warnings.list());
    }
}
