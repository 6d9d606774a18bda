package io.unspeck.filter.auto;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.FittedModel;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.Field;
import io.unspeck.filter.FieldFilter;
import io.unspeck.filter.compression.CompressionStep;
import io.unspeck.filter.defect.DefectStep;
import io.unspeck.filter.flicker.FlickerStep;
import io.unspeck.filter.grain.GrainStep;
import io.unspeck.filter.impulse.ImpulseStep;
import io.unspeck.filter.jitter.JitterStep;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.pattern.HerringboneStep;
import io.unspeck.filter.pattern.SensorPatternStep;
import io.unspeck.filter.scratch.ScratchStep;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.InputStep;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.filter.step.Step;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The {@code auto} filter: runs the diagnosis and the list of repair steps on each frame. docs/methods.md explains the
 * steps.
 */
public final class AutoFilter implements FieldFilter {
    private static final AtomicBoolean WARMED = new AtomicBoolean();

    /** The steps that rewrite the input's samples, in the order in which they run. */
    private static final List<Function<StepContext, InputStep>> INPUT_STEPS = List.of(
            with -> new JitterStep(with.workers(), with.layout(), with.preset(), with.strength(Parameter.JITTER, 1)),
            with -> new SensorPatternStep(with.workers(), with.layout(), with.strength(Parameter.PATTERNS, 1)),
            with -> new HerringboneStep(with.workers(), with.layout(), with.strength(Parameter.PATTERNS, 1)),
            with -> new FlickerStep(with.workers(), with.layout(), with.strength(Parameter.FLICKER, 1)),
            with -> new ScratchStep(with.workers(), with.layout(), with.like(), with.strength(Parameter.SCRATCHES, 1)));

    /** The steps that follow those, in order. Each is made from the step before it. */
    private static final List<BiFunction<Step, StepContext, Step>> STEPS = List.of(
            (source, with) -> new ImpulseStep(
                    source,
                    with.workers(),
                    with.motion(),
                    with.like(),
                    with.preset(),
                    with.strength(Parameter.IMPULSES, 1),
                    FittedModel.shipped(DamageKind.IMPULSES)),
            (source, with) -> new DefectStep(
                    source,
                    with.workers(),
                    with.motion(),
                    with.layout(),
                    with.like(),
                    with.preset(),
                    with.strength(Parameter.IMPULSES, 1),
                    with.strength(Parameter.DUST, 0),
                    FittedModel.shipped(DamageKind.DEFECTS)),
            (source, with) -> new GrainStep(
                    source,
                    with.workers(),
                    with.motion(),
                    with.layout(),
                    with.like(),
                    with.preset(),
                    with.strength(Parameter.GRAIN, 1),
                    with.effort()),
            (source, with) -> new CompressionStep(
                    source,
                    with.workers(),
                    with.motion(),
                    with.layout(),
                    with.like(),
                    with.preset(),
                    with.strength(
                            Parameter.COMPRESSION,
                            Math.min(1, with.settings().get(Parameter.GRAIN).orElse(1))),
                    with.effort()));

    private final MotionCache motion;
    private final List<InputStep> inputSteps;
    private final List<Step> steps = new ArrayList<>();
    private final FrameWindow window;
    private final OutputWriter outputWriter;
    private final int framesAhead;
    private final String defaultsNote;

    /**
     * @param like planes of the sizes and depth to come
     * @param framesAhead how many later pictures each call is given, at least {@link #lookahead}; those beyond it are only surveyed, that is, searched for evidence of damage
     */
    public AutoFilter(
            Settings settings,
            Workers workers,
            PixelLayout layout,
            List<Plane> like,
            int framesAhead,
            Supplier<LiveEffort> effort) {
        motion = new MotionCache(workers, layout, like);
        StepContext context = new StepContext(settings, workers, motion, layout, like, effort);
        inputSteps = INPUT_STEPS.stream().map(maker -> maker.apply(context)).toList();
        steps.add(new ChainSource(workers, like));
        STEPS.forEach(maker -> steps.add(maker.apply(steps.get(steps.size() - 1), context)));

        window = new FrameWindow(workers, like, inputSteps, lookahead(settings));
        outputWriter = new OutputWriter(workers);
        this.framesAhead = framesAhead;
        defaultsNote = settings.preset().isEmpty() ? "default preset" : "";
    }

    /** Even a clean clip is shown to the network at first. Its kernels get ready on another thread, once. */
    public static void warmUp() {
        if (!WARMED.getAndSet(true)) {
            Thread thread = new Thread(() -> TileRepair.warmUp(Kernels.best()), "unspeck-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    public static int lookahead(Settings settings) {
        return switch (settings.preset().orElse(Preset.DEFAULT)) {
            case LIVE -> 0;
            case DEFAULT -> 2;
            case BEST -> 4;
        };
    }

    @Override
    public Outcome filter(List<Field> pictures, List<Plane> out, @Nullable List<Plane> withGrain) {
        InputStage frame = window.advance(pictures, pictures.size() <= framesAhead, this::survey);
        outputWriter.write(steps.get(steps.size() - 1), frame, pictures.get(0).planes(), out);
        if (withGrain != null) {
            outputWriter.write(lastStepWithGrain(), frame, pictures.get(0).planes(), withGrain);
        }
        List<NoiseProfile> noise =
                IntStream.range(0, out.size()).mapToObj(p -> report(frame, p)).toList();
        Frame before = frame.before();
        if (before != null) {
            steps.forEach(step -> step.forget(before));
            motion.forget(before);
        }
        window.leave();
        return new Outcome(noise, defaultsNote, frame.diagnosis().findings());
    }

    private Step lastStepWithGrain() {
        return steps.stream()
                .takeWhile(step -> !(step instanceof GrainStep))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    private void survey(Frame frame) {
        steps.forEach(step -> step.survey(frame));
    }

    private NoiseProfile report(Frame frame, int plane) {
        NoiseProfile found = NoiseProfile.CLEAN;
        for (Step step : steps) {
            found = step.report(frame, plane, found);
        }
        return found;
    }
}
