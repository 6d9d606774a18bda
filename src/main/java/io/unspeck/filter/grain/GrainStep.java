package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.noise.Grain;
import io.unspeck.noise.NoiseProfile;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The third step: measures the grain by its spectrum, and removes it where it is noticeable. Takes frames in order. */
public final class GrainStep implements Step {
    /** A picture counts as noisy for this many frames after a defect, or faint grain would come and go with them. */
    private static final int STRUCK_FOR = 100;

    private final Step source;
    private final Preset preset;
    private final int guide;
    private final double strength;
    private final ToDoubleBiFunction<Frame, Integer> mostSigma;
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
            ToDoubleBiFunction<Frame, Integer> mostSigma) {
        this.source = source;
        this.preset = preset;
        this.guide = motion.guide();
        this.strength = strength;
        this.mostSigma = mostSigma;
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
                removers.get(p).measure(frame, mostSigma.applyAsDouble(frame, p));
            }
        }
        for (Remover remover : removers) {
            boolean harmed =
                    struck || (remover != removers.get(0) && removers.get(0).result() != null);
            remover.clean(frame, frame.presetInPlaceOf(preset), strength, harmed);
        }
        if (opponents != null && isRemoving()) {
            opponents.restore(
                    frame,
                    IntStream.range(0, removers.size())
                            .mapToObj(p -> resultOf(opponents, frame, p))
                            .toList());
        }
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
