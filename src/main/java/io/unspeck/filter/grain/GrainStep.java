package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Grain;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The third step: measures the grain by its spectrum, and removes it in proportion. Takes frames in order. */
public final class GrainStep implements Step {
    /** For so many frames after a repair of impulses or defects, the grain is measured more often and removed with less effort. */
    private static final int STRUCK_FOR = 100;

    /** The compression network is trained to take grain up to this σ, or up to this share of the quantiser step. */
    private static final double FAINT_GRAIN = 2.6;

    private static final double GRAIN_PER_STEP = 0.2;

    /** Once this step has begun, it goes on down to this share of those limits, so that the two do not take turns. */
    private static final double HYSTERESIS = 0.85;

    private final Step source;
    private final Preset preset;
    private final int guide;
    private final double strength;
    private final Supplier<LiveEffort> effort;
    private final @Nullable Opponents opponents;
    private final Schedule schedule = new Schedule();
    private final List<Remover> removers = new ArrayList<>();
    private @Nullable Frame current;
    private int sinceStruck = STRUCK_FOR;

    /** @param like planes of the sizes to come */
    public GrainStep(
            Step source,
            Workers workers,
            Motion motion,
            PixelLayout layout,
            List<Plane> like,
            Preset preset,
            double strength,
            Supplier<LiveEffort> effort) {
        this.source = source;
        this.preset = preset;
        this.guide = motion.guide();
        this.strength = strength;
        this.effort = effort;
        this.opponents = layout.family() == PixelLayout.Family.RGB ? new Opponents(source, workers, like.get(0)) : null;
        for (int p = 0; p < like.size(); p++) {
            removers.add(new Remover(opponents == null ? source : opponents, workers, motion, layout, p, like.get(p)));
        }
    }

    private void clean(Frame frame) {
        if (frame.equals(current)) {
            return;
        }
        current = frame;
        sinceStruck = source.changes(frame, guide) ? 0 : Math.min(STRUCK_FOR, sinceStruck + 1);
        boolean struck = sinceStruck < STRUCK_FOR;
        if (schedule.isDue(frame.plane(guide), struck, isRemoving())
                || removers.get(0).isUnsure()) {
            for (int p = 0; p < removers.size(); p++) {
                removers.get(p).measure(frame, source.mostGrain(frame, p));
            }
        }
        double wanted = isLeftToTheNetwork(frame) ? 0 : strength;
        LiveEffort now = effort.get();
        for (int p = 0; p < removers.size(); p++) {
            Plan plan = Plan.of(
                    frame.presetInPlaceOf(preset),
                    now,
                    p > 0,
                    struck && !frame.isAlone(),
                    frame.plane(p).area());
            boolean lumaIsGrainy = p > 0 && removers.get(0).result() != null;
            removers.get(p).clean(frame, plan, p > 0 && now == LiveEffort.LEAST ? 0 : wanted, lumaIsGrainy);
        }
        if (opponents != null && isRemoving()) {
            opponents.restore(
                    frame,
                    IntStream.range(0, removers.size())
                            .mapToObj(p -> resultOf(opponents, frame, p))
                            .toList());
        }
    }

    /**
     * A coarse codec's own errors differ from frame to frame and read as grain, and it freezes most of the real grain.
     * The compression step knows both, so this step takes only grain that stands well above the quantiser.
     */
    private boolean isLeftToTheNetwork(Frame frame) {
        double step = frame.diagnosis().amountRepaired(DamageKind.COMPRESSION);
        double least = Math.max(FAINT_GRAIN, GRAIN_PER_STEP * step) * (isRemoving() ? HYSTERESIS : 1);
        return step > 0 && removers.get(0).grain().sigma() * Math.max(1, strength) < least;
    }

    @Override
    public WordPlane withGrain(Frame frame, int plane) {
        return source.finished(frame, plane);
    }

    private boolean isRemoving() {
        return removers.stream().anyMatch(remover -> remover.result() != null);
    }

    private WordPlane resultOf(Step input, Frame frame, int plane) {
        WordPlane result = removers.get(plane).result();
        return result == null ? input.finished(frame, plane) : result;
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        return removes(frame, plane) || source.changes(frame, plane);
    }

    public boolean removes(Frame frame, int plane) {
        clean(frame);
        return opponents == null ? removers.get(plane).result() != null : isRemoving();
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        clean(frame);
        return opponents != null && isRemoving() ? opponents.restored(plane) : resultOf(source, frame, plane);
    }

    @Override
    public WordPlane draft(Frame frame, int plane) {
        return source.draft(frame, plane);
    }

    public Grain found(Frame frame, int plane) {
        clean(frame);
        return opponents == null
                ? removers.get(plane).grain()
                : Opponents.grainOf(plane, removers.stream().map(Remover::grain).toList());
    }

    @Override
    public NoiseProfile report(Frame frame, int plane, NoiseProfile found) {
        if (plane == guide && removes(frame, plane)) {
            frame.diagnosis().enter(DamageKind.GRAIN, found(frame, plane).sigma(), true);
        }
        return found.with(found(frame, plane), removes(frame, plane));
    }

    @Override
    public void forget(Frame frame) {
        if (opponents != null) {
            opponents.forget(frame);
        }
    }
}
