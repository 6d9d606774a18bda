package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Scratch;
import io.unspeck.filter.step.Step;
import io.unspeck.noise.Grain;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Removes the grain of one plane, frame after frame. */
final class Remover {
    /** Once removal has begun, it goes on down to this share of the threshold, so that it does not flicker. */
    private static final double STILL_NOTICEABLE = 0.85;

    /** Thresholds for σ in a picture that is known to be noisy, and for a single picture, whose texture may mislead. */
    private static final double IN_HARMED_LUMA = 1.3;

    private static final double IN_HARMED_COLOUR = 0.6;
    private static final double IF_GUESSED = 3.2;

    private final Step source;
    private final Workers workers;
    private final Motion motion;
    private final PixelLayout layout;
    private final int plane;
    private final Meter meter;
    private final Pool<WordPlane> planes;
    private final Pool<Average> averages;
    private @Nullable Gains gains;
    private @Nullable Average past;
    private @Nullable WordPlane result;

    Remover(Step source, Workers workers, Motion motion, PixelLayout layout, int plane, Plane like) {
        int width = like.width();
        int height = like.height();
        this.source = source;
        this.workers = workers;
        this.motion = motion;
        this.layout = layout;
        this.plane = plane;
        this.meter = new Meter(workers);
        this.planes = WordPlane.poolLike(like);
        this.averages = new Pool<>(() -> new Average(width, height));
    }

    Grain grain() {
        return meter.grain();
    }

    boolean isUnsure() {
        return meter.isUnsure();
    }

    /** Of the latest frame; null if its grain was left. */
    @Nullable
    WordPlane result() {
        return result;
    }

    void measure(Frame frame, double mostSigma) {
        List<Supplier<Neighbour>> others = Stream.of(frame.before(), frame.after())
                .filter(Objects::nonNull)
                .<Supplier<Neighbour>>map(other ->
                        () -> new Neighbour(source.finished(other, plane), motion.between(frame, other, plane)))
                .toList();
        meter.measure(source.finished(frame, plane), brightness(frame), frame.visible(), others);
        meter.limit(mostSigma);
    }

    private Brightness brightness(Frame frame) {
        return plane == 0
                ? Brightness.OWN
                : new Brightness(source.finished(frame, 0), layout.chromaShiftX(), layout.chromaShiftY());
    }

    /** @param harmed whether the picture is known to be noisy, so that fainter grain is not worth keeping either */
    void clean(Frame frame, Preset preset, double strength, boolean harmed) {
        double threshold = threshold(harmed) * (result == null ? 1 : STILL_NOTICEABLE);
        planes.give(result);
        result = null;
        Average latest = null;
        if (strength > 0 && grain().sigma() * Math.max(1, strength) > threshold) {
            // As far as the strength only lifts faint grain over the threshold, it does not also deepen the removal.
            double excess = Math.max(1, strength * Math.min(1, grain().sigma() / Grain.NOTICEABLE));
            Plan plan = Plan.of(
                    preset,
                    plane > 0,
                    harmed && !frame.isAlone(),
                    frame.plane(plane).area());
            gains = gains == null ? new Gains(grain(), excess) : gains.renewed(grain(), excess);
            latest = averages.take();
            result = run(frame, new Pass(inputsOf(frame, plan.later()), gains, plan, latest), strength);
        }
        averages.give(past);
        past = latest;
    }

    private double threshold(boolean harmed) {
        if (plane > 0) {
            return harmed ? IN_HARMED_COLOUR : meter.isAGuess() ? Double.POSITIVE_INFINITY : Grain.NOTICEABLE;
        }
        return meter.isAGuess() ? IF_GUESSED : harmed ? IN_HARMED_LUMA : Grain.NOTICEABLE;
    }

    private Pass.Inputs inputsOf(Frame frame, int mostLater) {
        WordPlane own = source.finished(frame, plane);
        List<Neighbour> later = new ArrayList<>();
        for (Frame next = frame.after(); next != null && later.size() < mostLater; next = next.after()) {
            // The last frame to have come in cannot be repaired well yet.
            boolean ready = next.after() != null || next.isLast();
            later.add(new Neighbour(
                    ready ? source.finished(next, plane) : source.draft(next, plane),
                    motion.between(frame, next, plane)));
        }
        Frame before = frame.before();
        return new Pass.Inputs(
                own,
                brightness(frame),
                past == null || before == null ? null : new Pass.Past(past, motion.between(frame, before, plane)),
                later);
    }

    /** @param share of the grain that is removed, if less than 1 */
    private WordPlane run(Frame frame, Pass pass, double share) {
        WordPlane out = planes.take();
        workers.forEachTile(frame.plane(plane), worker -> {
            float[] tile = pass.run(worker);
            if (share < 1) {
                float[] noisy = Scratch.tile(worker, 1);
                worker.load(pass.inputs().own(), Coding.LEVELS, noisy, 0);
                for (int i = worker.from(0); i < worker.to(0); i++) {
                    tile[i] = noisy[i] + (float) share * (tile[i] - noisy[i]);
                }
            }
            worker.store(tile, Coding.LEVELS, out);
        });
        return out;
    }
}
