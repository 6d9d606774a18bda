package io.unspeck.filter.grain;

import static io.unspeck.picture.Ramp.ramp;

import io.unspeck.diagnosis.Grain;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Removes the grain of one plane, frame after frame. It keeps that plane's grain estimate and temporal average. */
final class PlaneDenoiser {
    /**
     * Rounding to 8 bits alone gives a σ of 0.29, so a plane with less than the first σ has no grain and is copied. The
     * removal is faded in from there to the second, so that the result never jumps. Both are chosen, in grey levels.
     */
    private static final double NO_GRAIN_SIGMA = 0.5;

    private static final double SURE_GRAIN_SIGMA = 1.2;

    /** A single picture has higher limits, because its fine texture can pass for faint grain. Both are chosen. */
    private static final double NO_GRAIN_SIGMA_IN_A_STILL = 1.2;

    private static final double SURE_GRAIN_SIGMA_IN_A_STILL = 3.2;

    private final Step source;
    private final Workers workers;
    private final MotionCache motion;
    private final PixelLayout layout;
    private final int plane;
    private final GrainTracker tracker;

    private final Pool<TemporalHistory> averages;
    private @Nullable ShrinkageTuning shrinkage;
    private @Nullable TemporalHistory past;
    private @Nullable WordPlane ownResult;
    private @Nullable WordPlane result;
    private int framesCleaned;

    PlaneDenoiser(Step source, Workers workers, MotionCache motion, PixelLayout layout, int plane, Plane like) {
        int width = like.width();
        int height = like.height();
        this.source = source;
        this.workers = workers;
        this.motion = motion;
        this.layout = layout;
        this.plane = plane;
        this.tracker = new GrainTracker(workers);

        this.averages = new Pool<>(() -> new TemporalHistory(width, height));
    }

    Grain grain() {
        return tracker.grain();
    }

    boolean isUnsure() {
        return tracker.isUnsure();
    }

    boolean isSettled() {
        return tracker.isSettled();
    }

    /** The latest frame's cleaned plane; null if its grain was left. */
    @Nullable
    WordPlane result() {
        return result;
    }

    void measure(Frame frame, double mostSigma) {
        List<Supplier<ReferencePlane>> others = Stream.of(frame.before(), frame.after())
                .filter(Objects::nonNull)
                .<Supplier<ReferencePlane>>map(other ->
                        () -> new ReferencePlane(source.finished(other, plane), motion.between(frame, other, plane)))
                .toList();
        tracker.measure(source.finished(frame, plane), brightness(frame), frame.visible(), others);
        tracker.limit(mostSigma);
    }

    private BrightnessMap brightness(Frame frame) {
        return plane == 0 ? BrightnessMap.OWN : brightness(source.finished(frame, 0));
    }

    private BrightnessMap brightness(WordPlane luma) {
        return new BrightnessMap(luma, layout.chromaShiftX(), layout.chromaShiftY());
    }

    /**
     * @param strength 0 leaves the plane as it is
     * @param cleanedLuma this frame's luma without its grain, which gives the brightness and proves that a colour plane's
     *     grain is real; null for the luma itself, or if that had no grain
     */
    void clean(Frame frame, GrainPlan plan, double strength, @Nullable WordPlane cleanedLuma) {

        result = null;
        TemporalHistory latest = null;
        double excess = Math.max(1, strength);
        boolean fromOnePicture = tracker.isFromOnePicture() && cleanedLuma == null;
        double least = fromOnePicture ? NO_GRAIN_SIGMA_IN_A_STILL : NO_GRAIN_SIGMA;
        double sure = fromOnePicture ? SURE_GRAIN_SIGMA_IN_A_STILL : SURE_GRAIN_SIGMA;
        double share = Math.min(1, strength) * ramp(excess * grain().sigma(), least, sure);
        if (share > 0) {
            shrinkage = shrinkage == null ? new ShrinkageTuning(grain(), excess) : shrinkage.renewed(grain(), excess);
            latest = plan.isTemporal() ? averages.take() : null;
            TileDenoiser denoiser = new TileDenoiser(inputsOf(frame, plan, cleanedLuma), shrinkage, plan, latest);
            if (latest != null && plan.history() == GrainPlan.History.OUTPUT && share == 1) {
                // The history is then the result itself, which need not be stored twice.
                workers.forEachTile(frame.plane(plane), denoiser::run);
                result = latest.mean();
            } else {
                ownResult = ownResult == null
                        ? new WordPlane(
                                frame.plane(plane).width(), frame.plane(plane).height())
                        : ownResult;
                run(frame, denoiser, share, ownResult);
                result = ownResult;
            }
        }
        averages.give(past);
        past = latest;
    }

    private TileDenoiser.Inputs inputsOf(Frame frame, GrainPlan plan, @Nullable WordPlane luma) {
        BiConsumer<Worker, float[]> own = source.loader(frame, plane, plan.margin());
        List<ReferencePlane> later = new ArrayList<>();
        for (Frame next = frame.after(); next != null && later.size() < plan.later(); next = next.after()) {
            // The last frame to have come in cannot be repaired well yet.
            boolean ready = next.after() != null || next.isLast();
            later.add(new ReferencePlane(
                    ready ? source.finished(next, plane) : source.draft(next, plane),
                    motion.between(frame, next, plane, plan.motion())));
        }
        Frame before = frame.before();
        return new TileDenoiser.Inputs(
                framesCleaned++,
                own,
                luma == null ? brightness(frame) : brightness(luma),
                past == null || before == null || !plan.isTemporal()
                        ? null
                        : new TileDenoiser.Past(past, motion.between(frame, before, plane, plan.motion())),
                later);
    }

    /** @param share of the grain that is removed, if less than 1 */
    private void run(Frame frame, TileDenoiser denoiser, double share, WordPlane out) {
        workers.forEachTile(frame.plane(plane), worker -> {
            float[] tile = denoiser.run(worker);
            if (share < 1) {
                float[] noisy = SpareTiles.tile(worker, 1);
                denoiser.inputs().own().accept(worker, noisy);
                int from = worker.from(0);
                int count = worker.to(0) - from;
                worker.kernels().network().addMultiple(noisy, from, tile, from, -1, count);
                worker.kernels().network().addMultiple(tile, from, noisy, from, (float) (1 - share), count);
            }
            worker.store(tile, WordCoding.LEVELS, out);
        });
    }
}
