package io.unspeck.train;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.auto.ChainSource;
import io.unspeck.filter.defect.DefectStep;
import io.unspeck.filter.impulse.ImpulseStep;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.step.Frame;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.simulate.Signal;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One shot, clean or damaged, put through the product's own survey to record the features that its models would be
 * given.
 */
final class SurveyedShot {
    private final boolean hasImpulses;
    private final boolean hasDefects;
    private final DamagedClip clip;
    private final boolean live;
    private final List<ShotFrame> frames = new ArrayList<>();
    private final List<LabelledFeatures> examples = new ArrayList<>();
    private int current;

    /** The features after some frames of a shot, and whether the shot has the damage. */
    record LabelledFeatures(DamageKind kind, boolean damaged, double[] features) {}

    /** Half of the shots are clean, and most of those have something that looks like damage. */
    SurveyedShot(DiagnosisScenes scenes, SeededRandom random) {
        CleanScene scene = scenes.drawn(random);
        boolean clean = random.chance(0.5);
        hasImpulses = !clean && random.chance(0.28);
        hasDefects = !clean && (!hasImpulses || random.chance(0.15));
        if (clean && random.chance(0.55)) {
            scene = withTransients(scene, random);
        } else if (random.chance(0.6)) {
            scene = scene.withLookAlikes(clean ? 2 : 0.5, random);
        }
        if (random.chance(0.2)) {
            scene = scene.flickering(random);
        }
        clip = clean
                ? DamagedClip.none(scene, random)
                : hasImpulses
                        ? DamagedClip.impulses(scene, hasDefects, random)
                        : random.chance(0.15)
                                ? DamagedClip.dustyPrint(scene, random)
                                : DamagedClip.smeared(scene, random);
        live = random.chance(0.3);
    }

    private static CleanScene withTransients(CleanScene scene, SeededRandom random) {
        CleanScene lit = random.chance(0.3) ? scene.byNight(random) : scene;
        new TransientLookAlikes(lit.frames().stream().map(Signal::luma).toList(), random).addOne();
        // In a negative, lights and flakes are as dark as birds and insects are.
        if (random.chance(0.1)) {
            lit.invert();
        }
        return random.chance(0.3) ? lit.withLookAlikes(1, random) : lit;
    }

    List<LabelledFeatures> examples(Workers workers) {
        for (Picture picture : clip.noisy()) {
            frames.add(new ShotFrame(frames.size(), picture.plane(0)));
        }
        List<Plane> like = frames.get(0).planes();
        MotionCache motion = new MotionCache(workers, PixelLayout.GREY8, like);
        // Impulses are answered truly, so that the defects are probed after their removal, as in use.
        ImpulseStep impulses =
                new ImpulseStep(new ChainSource(workers, like), workers, motion, like, Preset.LIVE, 1, features -> {
                    label(DamageKind.IMPULSES, hasImpulses, features);
                    return hasImpulses ? Diagnosis.HIGHEST_LOG_ODDS : Diagnosis.PRIOR_LOG_ODDS;
                });
        // Even odds keep the probes going, and start no repair.
        DefectStep defects =
                new DefectStep(impulses, workers, motion, PixelLayout.GREY8, like, Preset.LIVE, 1, 0, features -> {
                    label(DamageKind.DEFECTS, hasDefects, features);
                    return 0;
                });
        for (current = 0; current < frames.size(); current++) {
            Frame frame = frames.get(current);
            impulses.survey(frame);
            defects.survey(frame);
            if (hasImpulses) {
                defects.changes(frame, 0);
            }
        }
        return examples;
    }

    /** Rare damage may not have occurred yet, and such a shot is of use neither way. */
    private void label(DamageKind kind, boolean damaged, double[] features) {
        boolean shown = false;
        for (int t = 0; t <= current; t++) {
            shown |= !clip.withDefects()
                    .get(t)
                    .plane(0)
                    .sameSamples(clip.clean().get(t).plane(0));
        }
        if (shown || !damaged) {
            examples.add(new LabelledFeatures(kind, damaged, features));
        }
    }

    private final class ShotFrame implements Frame {
        private final int number;
        private final List<Plane> planes;
        private final Diagnosis diagnosis;

        ShotFrame(int number, Plane luma) {
            this.number = number;
            this.planes = List.of(luma);
            this.diagnosis = new Diagnosis(number == 0 ? null : frames.get(number - 1).diagnosis, false);
        }

        @Override
        public List<Plane> planes() {
            return planes;
        }

        @Override
        public Diagnosis diagnosis() {
            return diagnosis;
        }

        @Override
        public @Nullable Frame before() {
            return number == 0 ? null : frames.get(number - 1);
        }

        @Override
        public @Nullable Frame after() {
            return isLast() || (live && number >= current) ? null : frames.get(number + 1);
        }

        @Override
        public boolean isLast() {
            return number == frames.size() - 1;
        }
    }
}
