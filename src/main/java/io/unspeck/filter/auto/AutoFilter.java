package io.unspeck.filter.auto;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.FieldFilter;
import io.unspeck.filter.defect.DefectStep;
import io.unspeck.filter.grain.GrainStep;
import io.unspeck.filter.impulse.ImpulseStep;
import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.Trained;
import io.unspeck.filter.polish.PolishStep;
import io.unspeck.filter.polish.PolishStep.Dose;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.kernel.Kernels;
import io.unspeck.noise.NoiseProfile;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures the noise and removes what it finds. A plane with none is copied. docs/auto.md explains the steps. */
public final class AutoFilter implements FieldFilter {
    /** Under lighter grain than this σ, the polish takes some real texture too, so only a share of it is used. */
    private static final double HEAVY_GRAIN = 8;

    private static final double LEAST_POLISH = 0.5;

    private static final AtomicBoolean WARMED = new AtomicBoolean();

    private final Motion motion;
    private final ImpulseStep impulses;
    private final DefectStep defects;
    private final GrainStep grain;
    private final PolishStep polish;
    private final List<Step> steps;

    private final Window window;
    private final Renderer renderer;
    private final int lookahead;
    private final String chosen;

    /** @param like planes of the sizes and depth to come */
    public AutoFilter(Settings settings, Workers workers, PixelLayout layout, List<Plane> like) {
        Preset preset = settings.preset().orElse(Preset.DEFAULT);
        double strength = scaled(settings, Parameter.GRAIN, 1);
        double eagerness = scaled(settings, Parameter.IMPULSES, 1);

        motion = new Motion(workers, layout, like);
        impulses = new ImpulseStep(workers, motion, like, preset, eagerness);
        defects = new DefectStep(
                impulses, workers, motion, layout, like, preset, eagerness, scaled(settings, Parameter.DUST, 0));
        grain = new GrainStep(defects, workers, motion, layout, like, preset, strength, impulses::mostGrain);
        polish = new PolishStep(
                new PolishStep.Sources(impulses, defects, grain),
                workers,
                motion,
                (frame, plane) -> strength >= 1 && frame.presetInPlaceOf(preset) == Preset.BEST
                        ? polishFor(frame, plane, layout.isChroma(plane))
                        : Optional.empty());
        steps = List.of(impulses, defects, grain, polish);

        window = new Window(workers, Plane.poolLike(like));
        renderer = new Renderer(workers);
        lookahead = lookahead(settings);
        chosen = settings.preset().isEmpty() ? "default preset" : "";
    }

    private static double scaled(Settings settings, Parameter parameter, double usual) {
        return settings.get(parameter).orElse(usual)
                * settings.get(Parameter.STRENGTH).orElse(1);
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
    public Outcome filter(List<List<Plane>> pictures, List<Plane> out, @Nullable List<Plane> withGrain) {
        Frame frame = window.advance(pictures, pictures.size() <= lookahead);
        renderer.render(polish, frame, pictures.get(0), out);
        if (withGrain != null) {
            renderer.render(defects, frame, pictures.get(0), withGrain);
        }
        List<NoiseProfile> noise =
                IntStream.range(0, out.size()).mapToObj(p -> found(frame, p)).toList();
        Frame before = frame.before();
        if (before != null) {
            steps.forEach(step -> step.forget(before));
            motion.forget(before);
        }
        window.leave();
        return new Outcome(noise, chosen);
    }

    /** After grain, the polish gains nothing in colour, and in video with exact impulses too little for its time. */
    private Optional<Dose> polishFor(Frame frame, int plane, boolean colour) {
        if (grain.removes(frame, plane)) {
            double share =
                    Math.max(LEAST_POLISH, Math.min(1, grain.found(frame, 0).sigma() / HEAVY_GRAIN));
            return colour || (impulses.changes(frame, plane) && !frame.isAlone())
                    ? Optional.empty()
                    : Optional.of(new Dose(Trained.POLISH, share));
        }
        return defects.found(frame, 0).areDense() ? Optional.of(new Dose(Trained.RINGING, 1)) : Optional.empty();
    }

    private NoiseProfile found(Frame frame, int plane) {
        return impulses.found(frame, plane)
                .with(defects.found(frame, plane))
                .with(grain.found(frame, plane), grain.removes(frame, plane));
    }
}
