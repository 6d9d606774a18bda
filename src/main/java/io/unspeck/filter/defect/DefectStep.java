package io.unspeck.filter.defect;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.noise.Defects;
import io.unspeck.noise.NoiseProfile;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;

/** The second step: repairs what a tape, a scaler or a codec has made of impulses, with a small network. */
public final class DefectStep implements Step {
    private final Step source;
    private final PixelLayout layout;
    private final List<PlaneRepair> planes = new ArrayList<>();

    /** @param like planes of the sizes to come */
    public DefectStep(
            Step source,
            Workers workers,
            Motion motion,
            PixelLayout layout,
            List<Plane> like,
            Preset preset,
            double eagerness,
            double dust) {
        this.source = source;
        this.layout = layout;
        for (int p = 0; p < like.size(); p++) {
            planes.add(new PlaneRepair(
                    source, workers, motion, p, like.get(p), new Manner(preset == Preset.BEST, eagerness, dust)));
        }
    }

    /** Colour is struck with its luma. Alone, its flickering specks are more likely to be aliased detail. */
    private PlaneRepair.Result result(Frame frame, int plane) {
        PlaneRepair.Result first = planes.get(0).result(frame, false, true);
        return plane == 0 ? first : planes.get(plane).result(frame, first.repaired() != null, !layout.isChroma(plane));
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
        Defects defects = found(frame, plane);
        if (plane == 0) {
            double share = defects.streaks() + defects.spots();
            frame.diagnosis().enter(DamageKind.DEFECTS, share, share > 0);
        }
        return found.with(defects);
    }

    @Override
    public double mostGrain(Frame frame, int plane) {
        return source.mostGrain(frame, plane);
    }

    public Defects found(Frame frame, int plane) {
        return result(frame, plane).defects();
    }

    @Override
    public void forget(Frame frame) {
        planes.forEach(plane -> plane.forget(frame));
    }
}
