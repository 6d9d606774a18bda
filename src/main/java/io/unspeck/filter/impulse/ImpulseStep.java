package io.unspeck.filter.impulse;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageModel;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds impulses that are still single pixels, and replaces exactly those. It is a switching filter with a soft,
 * Bayesian switch, and works on the samples as the input steps left them.
 */
public final class ImpulseStep implements Step {
    private final Step source;
    private final MotionCache motion;
    private final List<ImpulseSurvey> surveys = new ArrayList<>();
    private final List<ImpulseRepair> repairs = new ArrayList<>();

    /** @param like planes of the sizes to come */
    public ImpulseStep(
            Step source,
            Workers workers,
            MotionCache motion,
            List<Plane> like,
            Preset preset,
            double strength,
            DamageModel model) {
        this.source = source;
        this.motion = motion;
        for (int p = 0; p < like.size(); p++) {
            surveys.add(new ImpulseSurvey(workers, model, p));
            repairs.add(new ImpulseRepair(workers, this, surveys.get(p), motion, p, like.get(p), preset, strength));
        }
    }

    @Override
    public void survey(Frame frame) {
        surveys.forEach(survey -> survey.survey(frame));
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        return source.changes(frame, plane) || repairs.get(plane).needsRepair(frame);
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        finishedPlane(frame, motion.guide());
        return finishedPlane(frame, plane);
    }

    private WordPlane finishedPlane(Frame frame, int plane) {
        ImpulseRepair repair = repairs.get(plane);
        return repair.needsRepair(frame) ? repair.repair(frame, Integer.MAX_VALUE) : source.finished(frame, plane);
    }

    @Override
    public WordPlane draft(Frame frame, int plane) {
        draftPlane(frame, motion.guide());
        return draftPlane(frame, plane);
    }

    private WordPlane draftPlane(Frame frame, int plane) {
        ImpulseRepair repair = repairs.get(plane);
        return repair.needsRepair(frame) ? repair.guess(frame) : source.draft(frame, plane);
    }

    @Override
    public NoiseProfile report(Frame frame, int plane, NoiseProfile none) {
        Impulses found = repairs.get(plane).impulsesIn(frame);
        return new NoiseProfile(
                found.peaks(),
                found.randomValued() * (1 - found.peaks().density()),
                found.stuck().density(),
                found.sigma());
    }

    @Override
    public void forget(Frame frame) {
        repairs.forEach(repair -> repair.forget(frame));
        surveys.forEach(survey -> survey.forget(frame));
    }

    @Override
    public double mostGrain(Frame frame, int plane) {
        Impulses found = repairs.get(plane).impulsesIn(frame);
        return found.hasImpulses() && !changes(frame, plane) ? found.sigma() : Double.POSITIVE_INFINITY;
    }
}
