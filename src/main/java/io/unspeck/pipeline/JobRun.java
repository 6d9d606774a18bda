package io.unspeck.pipeline;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.StagedFile;
import io.unspeck.filter.auto.AutoFilter;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.VideoInfo;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.write.OutputClosedException;
import io.unspeck.report.JobReport;
import io.unspeck.report.LogColumns;
import io.unspeck.report.TableLog;
import io.unspeck.simulate.Simulator;
import io.unspeck.tile.Workers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One run of a job: opens its ends, builds the pipeline between them, and leaves the files in order whatever happens. */
public final class JobRun {
    private final JobPlan plan;
    private final Controls controls;
    private final List<Observer> observers;
    private final Set<String> warnings = new LinkedHashSet<>();
    private final long startNanos = System.nanoTime();
    private volatile @Nullable Pipeline pipeline;

    private JobRun(JobPlan plan, Controls controls, List<Observer> observers) {
        this.plan = plan;
        this.controls = controls;
        this.observers = new CopyOnWriteArrayList<>(observers);
    }

    public static JobSummary run(JobPlan plan, Controls controls, List<Observer> observers) {
        plan.checkTargets();
        try {
            return new JobRun(plan, controls, observers).open();
        } catch (OutOfMemoryError e) {
            throw UnspeckException.failure("out of memory; raise the Java heap with -Xmx in UNSPECK_JAVA_OPTS", e);
        }
    }

    private void warn(String message) {
        synchronized (warnings) {
            // A live job can run for months, so the list is bounded.
            if (warnings.size() < 200 && warnings.add(message)) {
                observers.forEach(observer -> observer.warning(message));
            }
        }
    }

    private boolean isStopping() {
        Pipeline running = pipeline;
        return controls.isCancelled() || (running != null && running.isStopped());
    }

    private JobSummary open() {
        if (controls.settings().filter() != Filter.NONE) {
            Kernels.obstacle().ifPresent(reason -> warn(reason + ", so the filters run many times slower"));
        }
        if (controls.settings().filter() == Filter.AUTO) {
            AutoFilter.warmUp();
        }
        Grabber grabber =
                new Grabber(plan.input(), plan.inputOptions(), plan.output() != null, this::isStopping, this::warn);
        grabber.overrideFieldOrder(controls.settings().fieldOrder());
        VideoInfo video = grabber.info();
        if (video.live() && controls.settings().preset().isEmpty()) {
            controls.change(controls.settings().with(Preset.LIVE), controls.simulation());
        }
        try (Workers workers = new Workers(plan.threads(), Kernels.best());
                Simulator simulator = new Simulator();
                Measurer measurer = new Measurer(plan, video, observers, this::warn);
                Outputs outputs = new Outputs(plan, controls.settings().view(), grabber, this::isGivingUp, this::warn);
                TableLog<FrameReport> log = openLog()) {
            if (log != null) {
                observers.add(0, (record, slot) -> log.write(record));
            }
            JobReport report = plan.report() == null ? null : new JobReport(video.fullRange());
            if (report != null) {
                observers.add((record, slot) -> report.add(record, slot.noisy(), slot.result()));
            }
            observers.forEach(observer -> observer.started(video));
            JobSummary summary = process(grabber, stages(video, simulator, workers, measurer, outputs), measurer, outputs);
            if (report != null) {
                StagedFile.write(
                        requireNonNull(plan.report()),
                        report.html(summary.facts(), summary.warnings()),
                        plan.outputOptions().overwrite());
            }
            return summary;
        } finally {
            if (pipeline == null) {
                grabber.close();
            }
        }
    }

    /** A cancelled job still sends its last frames; only a failed one breaks a network write off. */
    private boolean isGivingUp() {
        Pipeline running = pipeline;
        return running == null ? controls.isCancelled() : running.wasAborted();
    }

    private @Nullable TableLog<FrameReport> openLog() {
        boolean scored = plan.reference() != null || !controls.simulation().isEmpty();
        return plan.log() == null ? null : new TableLog<>(plan.log(), LogColumns.of(scored));
    }

    private List<Stage> stages(VideoInfo video, Simulator simulator, Workers workers, Measurer measurer, Outputs outputs) {
        List<Stage> stages = new ArrayList<>();
        if (plan.adjustable() || !controls.simulation().isEmpty()) {
            stages.add(Stage.of("simulate", slot -> simulate(simulator, slot)));
        }
        stages.add(new FilterStage(controls::settings, video, workers));
        stages.add(Stage.of("measure", measurer::measure));
        if (plan.output() != null) {
            stages.add(Stage.of("encode", outputs::write));
        }
        return stages;
    }

    private void simulate(Simulator simulator, Slot slot) {
        slot.simulation = controls.simulation();
        if (!slot.simulation.isEmpty()) {
            slot.noisy().copyFrom(slot.decoded());
            simulator.apply(slot.simulation, slot.noisy(), slot.struck(), slot.source.index());
        }
    }

    private JobSummary process(Grabber grabber, List<Stage> stages, Measurer measurer, Outputs outputs) {
        Settings hungriest = plan.adjustable() ? Settings.defaults().with(Preset.BEST) : controls.settings();
        Pipeline running = new Pipeline(
                sourceOf(grabber),
                stages,
                FilterStage.framesAhead(hungriest, grabber.info()),
                // A strict job would sooner fall behind than lose a picture.
                grabber.info().live() && !plan.inputOptions().strict());
        pipeline = running;
        controls.onCancel(running::stop);
        Optional<String> output;
        try {
            running.run();
            output = outputs.finish(running.reachedEnd());
        } catch (OutputClosedException readerLeft) {
            return summarise(grabber, measurer, outputs, Optional.empty(), false);
        } catch (UnspeckException e) {
            boolean inputFailed = !running.isStopped() && !running.reachedEnd();
            Optional<String> saved =
                    inputFailed && !plan.inputOptions().strict() ? outputs.finish(false) : Optional.empty();
            throw saved.map(name ->
                            UnspeckException.failure(e.getMessage() + "; the frames before that are in " + name, e))
                    .orElse(e);
        }
        if (running.reachedEnd()) {
            measurer.checkReferenceLength();
        }
        return summarise(grabber, measurer, outputs, output, !running.reachedEnd());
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

    private JobSummary summarise(
            Grabber grabber, Measurer measurer, Outputs outputs, Optional<String> output, boolean cancelled) {
        grabber.damage().describe().ifPresent(this::warn);
        if (measurer.totals().dropped() > 0 && plan.output() != null) {
            warn("frames dropped to keep up with the live input: "
                    + measurer.totals().dropped() + "; --strict drops none");
        }
        synchronized (warnings) {
            return new JobSummary(
                    plan.input().toString(),
                    grabber.info(),
                    grabber.programs(),
                    output,
                    outputs.codec(),
                    measurer.describeSettings(),
                    cancelled,
                    Duration.ofNanos(System.nanoTime() - startNanos),
                    measurer.totals(),
                    List.copyOf(warnings));
        }
    }
}
