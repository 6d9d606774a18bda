package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Grain;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.motion.MotionCache;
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

/**
 * Measures each plane's grain and removes it in proportion, with a motion-compensated filter on overlapping 8x8 cosine
 * transforms. It takes frames in order.
 */
public final class GrainStep implements Step {
    /**
     * Chosen. For this many frames after a repair of impulses or defects, grain is measured more often and its removal
     * gets less time.
     */
    private static final int FRAMES_AFTER_REPAIR = 100;

    /**
     * The compression network is trained to take grain up to this σ in grey levels, or up to the share of the quantiser
     * step below.
     */
    private static final double FAINT_GRAIN_SIGMA = 2.6;

    private static final double SIGMA_PER_QUANTISER_STEP = 0.2;

    /**
     * Chosen. Once this step has begun, it goes on down to this share of those limits, so that it does not take turns
     * with the network.
     */
    private static final double HYSTERESIS = 0.85;

    private final Step source;
    private final Preset preset;
    private final int guide;
    private final double strength;
    private final Supplier<LiveEffort> effort;
    private final @Nullable OpponentColourTransform opponentColours;
    private final MeasurementSchedule schedule = new MeasurementSchedule();
    private final List<PlaneDenoiser> denoisers = new ArrayList<>();
    private @Nullable Frame current;
    private int framesSinceRepair = FRAMES_AFTER_REPAIR;

    /** @param like planes of the sizes to come */
    public GrainStep(
            Step source,
            Workers workers,
            MotionCache motion,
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
        this.opponentColours = layout.family() == PixelLayout.Family.RGB
                ? new OpponentColourTransform(source, workers, like.get(0))
                : null;
        for (int p = 0; p < like.size(); p++) {
            denoisers.add(new PlaneDenoiser(
                    opponentColours == null ? source : opponentColours, workers, motion, layout, p, like.get(p)));
        }
    }

    private void clean(Frame frame) {
        if (frame.equals(current)) {
            return;
        }
        current = frame;
        framesSinceRepair = source.changes(frame, guide) ? 0 : Math.min(FRAMES_AFTER_REPAIR, framesSinceRepair + 1);
        boolean recentlyRepaired = framesSinceRepair < FRAMES_AFTER_REPAIR;
        if (schedule.isDue(
                        frame.plane(guide),
                        recentlyRepaired,
                        isRemoving(),
                        denoisers.get(0).isSettled())
                || denoisers.get(0).isUnsure()) {
            for (int p = 0; p < denoisers.size(); p++) {
                denoisers.get(p).measure(frame, source.mostGrain(frame, p));
            }
        }
        double wanted = isLeftToTheNetwork(frame) ? 0 : strength;
        LiveEffort now = effort.get();
        for (int p = 0; p < denoisers.size(); p++) {
            GrainPlan plan = GrainPlan.of(
                    frame.effectivePreset(preset), now, p > 0, recentlyRepaired && !frame.isAlone(), frame.isLarge());
            WordPlane cleanedLuma = p > 0 ? denoisers.get(0).result() : null;
            denoisers.get(p).clean(frame, plan, p > 0 && now == LiveEffort.LEAST ? 0 : wanted, cleanedLuma);
        }
        if (opponentColours != null && isRemoving()) {
            opponentColours.restore(
                    frame,
                    IntStream.range(0, denoisers.size())
                            .mapToObj(p -> resultOf(opponentColours, frame, p))
                            .toList());
        }
    }

    /**
     * A coarse codec's own errors differ from frame to frame and read as grain, and it freezes most of the real grain.
     * The compression step knows both, so this step takes only grain that stands well above the quantiser.
     */
    private boolean isLeftToTheNetwork(Frame frame) {
        double step = frame.diagnosis().amountRepaired(DamageKind.COMPRESSION);
        double least = Math.max(FAINT_GRAIN_SIGMA, SIGMA_PER_QUANTISER_STEP * step) * (isRemoving() ? HYSTERESIS : 1);
        return step > 0 && denoisers.get(0).grain().sigma() * Math.max(1, strength) < least;
    }

    @Override
    public WordPlane withGrain(Frame frame, int plane) {
        return source.finished(frame, plane);
    }

    private boolean isRemoving() {
        return denoisers.stream().anyMatch(denoiser -> denoiser.result() != null);
    }

    private WordPlane resultOf(Step input, Frame frame, int plane) {
        WordPlane result = denoisers.get(plane).result();
        return result == null ? input.finished(frame, plane) : result;
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        return removes(frame, plane) || source.changes(frame, plane);
    }

    public boolean removes(Frame frame, int plane) {
        clean(frame);
        return opponentColours == null ? denoisers.get(plane).result() != null : isRemoving();
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        clean(frame);
        return opponentColours != null && isRemoving()
                ? opponentColours.restored(plane)
                : resultOf(source, frame, plane);
    }

    @Override
    public WordPlane draft(Frame frame, int plane) {
        return source.draft(frame, plane);
    }

    public Grain found(Frame frame, int plane) {
        clean(frame);
        return opponentColours == null
                ? denoisers.get(plane).grain()
                : OpponentColourTransform.grainOf(
                        plane, denoisers.stream().map(PlaneDenoiser::grain).toList());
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
        if (opponentColours != null) {
            opponentColours.forget(frame);
        }
    }
}
