package io.unspeck.pipeline;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.VideoInfo;
import io.unspeck.simulate.Simulator;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The stages that damage frames on request and filter them, with their threads. Every pipeline begins with these. */
final class CleaningStages implements AutoCloseable {
    private final JobPlan plan;
    private final JobControls controls;
    private final Workers workers;
    private final Simulator simulator = new Simulator();

    CleaningStages(JobPlan plan, JobControls controls, int threads, Consumer<String> warnings) {
        this.plan = plan;
        this.controls = controls;
        if (controls.settings().filter() != Filter.NONE) {
            Kernels.obstacle().ifPresent(reason -> warnings.accept(reason + ", so the filters run many times slower"));
        }
        this.workers = new Workers(threads, Kernels.best());
    }

    Pipeline pipeline(Pipeline.Source source, VideoInfo video, List<Stage> afterTheFilter) {
        boolean deepOutput =
                plan.outputOptions().mayBeDeeperThan(video.format().layout().depth());
        List<Stage> stages = new ArrayList<>();
        if (plan.adjustable() || !controls.simulation().isEmpty()) {
            stages.add(Stage.of("simulate", this::simulate));
        }
        stages.add(new FilterStage(controls::settings, video, deepOutput, workers));
        stages.addAll(afterTheFilter);
        Settings longestLookahead = plan.adjustable() ? Settings.defaults().with(Preset.BEST) : controls.settings();
        return new Pipeline(
                source,
                stages,
                FilterStage.framesAhead(longestLookahead, video),
                // A strict job would sooner fall behind than lose a picture.
                video.live() && !plan.inputOptions().strict());
    }

    private void simulate(Slot slot) {
        slot.simulation = controls.simulation();
        if (!slot.simulation.isEmpty()) {
            slot.noisy().copyFrom(slot.decoded());
            simulator.apply(slot.simulation, slot.noisy(), slot.struck(), slot.source.index());
        }
    }

    @Override
    public void close() {
        simulator.close();
        workers.close();
    }
}
