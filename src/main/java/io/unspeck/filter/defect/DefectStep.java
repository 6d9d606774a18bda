package io.unspeck.filter.defect;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.DamageModel;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Repairs defects that are wider than a pixel, such as dropouts, snow and dirt, with a small U-Net that sees the
 * motion-compensated frames on both sides.
 */
public final class DefectStep implements Step {
    private final Step source;
    private final Workers workers;
    private final PixelLayout layout;
    private final int guide;
    private final RepairSettings settings;
    private final DamageModel model;
    private final InputAligner aligner;
    private final ProbeSchedule schedule = new ProbeSchedule();
    private final List<PlaneRepair> planes = new ArrayList<>();

    /** A frame has the same diagnosis before and after the input steps, so that stands for it. */
    private final Map<Diagnosis, Surveyed> surveyed = new HashMap<>();

    private @Nullable DefectDetector latestShot;

    /** @param examined whether the frame's evidence is in; amid impulses, it has to wait for their removal */
    private record Surveyed(DefectDetector shot, boolean examined) {}

    /** @param like planes of the sizes to come */
    public DefectStep(
            Step source,
            Workers workers,
            MotionCache motion,
            PixelLayout layout,
            List<Plane> like,
            Preset preset,
            double strength,
            double dust,
            DamageModel model) {
        this.source = source;
        this.workers = workers;
        this.layout = layout;
        this.guide = motion.guide();
        this.settings = new RepairSettings(preset == Preset.BEST, strength, dust);
        this.model = model;
        this.aligner = new InputAligner(workers, layout, like);
        for (int p = 0; p < like.size(); p++) {
            planes.add(new PlaneRepair(source, workers, motion, p, layout.isChroma(p), like.get(p), settings));
        }
    }

    @Override
    public void survey(Frame frame) {
        if (settings.isOff() || settings.removesDust()) {
            return;
        }
        if (latestShot == null || frame.diagnosis().startsShot()) {
            latestShot = new DefectDetector(workers, model, schedule, frame.plane(guide));
        }
        boolean amidImpulses = frame.diagnosis().ofPlane(guide).isSureOf(DamageKind.IMPULSES);
        if (!amidImpulses) {
            latestShot.examine(
                    frame,
                    () -> SpikeDetector.energiesWithoutMotion(frame, guide, null, workers),
                    () -> aligner.align(frame),
                    false);
            aligner.release();
        }
        frame.diagnosis().assess(DamageKind.DEFECTS, latestShot.logOdds(), 0);
        surveyed.put(frame.diagnosis(), new Surveyed(latestShot, !amidImpulses));
    }

    private boolean isCalledFor(Frame frame) {
        if (settings.removesDust()) {
            return frame.diagnosis().callsForRepair(DamageKind.DEFECTS, Double.POSITIVE_INFINITY);
        }
        Surveyed seen = surveyed.get(frame.diagnosis());
        if (seen != null && !seen.examined) {
            seen.shot.examine(
                    frame,
                    () -> SpikeDetector.energiesWithoutMotion(frame, guide, source.finished(frame, guide), workers),
                    () -> planes.get(guide).aligned(frame),
                    true);
            frame.diagnosis().assess(DamageKind.DEFECTS, seen.shot.logOdds(), 0);
        }
        return frame.diagnosis().callsForRepair(DamageKind.DEFECTS, settings.strength());
    }

    /**
     * Colour is repaired only in frames whose luma is. Without that, its flickering specks are more likely to be
     * aliased detail.
     */
    private PlaneRepair.Result result(Frame frame, int plane) {
        PlaneRepair.Result guided = planes.get(guide).result(frame, () -> isCalledFor(frame), settings.removesDust());
        if (plane == guide) {
            frame.diagnosis()
                    .setAmount(
                            DamageKind.DEFECTS,
                            guided.defects().streaks() + guided.defects().spots());
            return guided;
        }
        return layout.isChroma(plane)
                ? planes.get(plane).result(frame, () -> guided.repaired() != null, true)
                : planes.get(plane)
                        .result(
                                frame,
                                () -> frame.diagnosis().callsForRepair(DamageKind.DEFECTS, settings.strength()),
                                settings.removesDust());
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        return source.changes(frame, plane) || result(frame, plane).repaired() != null;
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        WordPlane repaired = result(frame, plane).repaired();
        return repaired == null ? source.finished(frame, plane) : repaired;
    }

    @Override
    public WordPlane draft(Frame frame, int plane) {
        return source.draft(frame, plane);
    }

    @Override
    public NoiseProfile report(Frame frame, int plane, NoiseProfile found) {
        return found.with(result(frame, plane).defects());
    }

    @Override
    public double mostGrain(Frame frame, int plane) {
        return source.mostGrain(frame, plane);
    }

    @Override
    public void forget(Frame frame) {
        planes.forEach(plane -> plane.forget(frame));
        surveyed.remove(frame.diagnosis());
    }
}
