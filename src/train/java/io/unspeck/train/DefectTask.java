package io.unspeck.train;

import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.ReferenceCount;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Workers;
import io.unspeck.train.DefectSample.Target;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Turns one damaged clip into samples for a defect network. The network as it is now repairs the clip first, frame
 * after frame as in the product, so that it learns from its own earlier output.
 */
final class DefectTask {
    /** Chosen: real shots have true motion, and photographs the finer detail. */
    private static final double SHARE_OF_REAL_SHOTS = 0.3;

    /** Chosen: a squared error below this, in squared grey levels, hardly counts. */
    private static final double ERROR_FLOOR = 0.3;

    /** Chosen: the share of the grain's variance that its removal leaves. */
    private static final double GRAIN_LEFT_SHARE = 0.12;

    /** Chosen: a defect's mask is blurred with this σ, and with the second if a codec has spread the defect. */
    private static final double MASK_BLUR_PIXELS = 0.6;

    private static final double CODED_MASK_BLUR_PIXELS = 1.8;

    private final Workers workers;
    private final Network network;
    private final SeededRandom random;
    private final boolean quick;
    private final boolean dust;
    private final boolean live;
    private final boolean secondPass;
    private final DamagedClip clip;
    private final ClipPlanes noisy;
    private final List<DefectSample> examples = new ArrayList<>();

    private DefectTask(TrainingData footage, Network network, Workers workers, SeededRandom random) {
        this.workers = workers;
        this.network = network;
        this.random = random;
        this.quick = network.shape().equals(TrainedNetwork.DEFECTS_QUICK.shape());
        this.dust = !quick && random.chance(0.11);
        this.live = !quick && random.chance(0.3);
        this.secondPass = !quick && !live && random.chance(0.2);
        double lookAlikes = dust ? 0.3 : 1;
        CleanScene scene = !footage.videos().isEmpty() && random.chance(SHARE_OF_REAL_SHOTS)
                ? footage.realShot(CleanScene.FRAMES, random).withLookAlikes(lookAlikes, random)
                : CleanScene.drawn(footage.photos(), lookAlikes, random);
        this.clip = quick ? DamagedClip.forQuickNetwork(scene, random) : DamagedClip.drawn(scene, dust, random);
        this.noisy = new ClipPlanes(clip.noisy(), workers);
    }

    static List<DefectSample> drawn(TrainingData footage, Network network, Workers workers, SeededRandom random) {
        DefectTask task = new DefectTask(footage, network, workers, random);
        task.addSamples(0);
        int colour = 1 + random.below(2);
        boolean damaged = !task.clip
                .withDefects()
                .get(1)
                .plane(colour)
                .sameSamples(task.clip.clean().get(1).plane(colour));
        if (random.chance(damaged ? 0.6 : 0.1)) {
            task.addSamples(colour);
        }
        return task.examples;
    }

    private void addSamples(int p) {
        List<WordPlane> inputs = noisy.planes(p);
        List<WordPlane> later = secondPass ? pass(p, inputs, inputs, false) : inputs;
        pass(p, inputs, later, true);
    }

    private List<WordPlane> pass(int p, List<WordPlane> inputs, List<WordPlane> later, boolean keep) {
        List<WordPlane> outputs = new ArrayList<>();
        for (int t = 0; t < CleanScene.FRAMES; t++) {
            List<ReferencePlane> others;
            ReferenceCount references;
            if (t == 0) {
                references = live ? ReferenceCount.NO_REFERENCE : ReferenceCount.TWO_REFERENCES;
                others = live
                        ? List.of()
                        : List.of(
                                new ReferencePlane(later.get(2), noisy.motion(p, 0, 2)),
                                new ReferencePlane(later.get(1), noisy.motion(p, 0, 1)));
            } else {
                MotionField backward = noisy.motion(p, t, t - 1);
                boolean ahead = !live && t + 1 < CleanScene.FRAMES;
                references = ahead ? ReferenceCount.TWO_REFERENCES : ReferenceCount.ONE_REFERENCE;
                others = List.of(
                        new ReferencePlane(outputs.get(t - 1), backward),
                        ahead
                                ? new ReferencePlane(later.get(t + 1), noisy.motion(p, t, t + 1))
                                : new ReferencePlane(inputs.get(t - 1), backward));
            }
            // A clip's last frame is far commoner here than in use.
            boolean kept = keep && (live || references == ReferenceCount.TWO_REFERENCES || random.chance(0.3));
            outputs.add(repair(p, t, inputs.get(t), others, references, kept));
        }
        return outputs;
    }

    private WordPlane repair(
            int p, int t, WordPlane input, List<ReferencePlane> others, ReferenceCount references, boolean keep) {
        WordPlane output = new WordPlane(input.width(), input.height());
        // A real thing that is lost in one frame must come back in the next.
        float addedLogOdds = random.chance(references == ReferenceCount.NO_REFERENCE ? 0.4 : 0.08)
                ? (float) random.between(1, 6)
                : 0;
        // As in the product, a picture with fewer than two others is for the large network.
        boolean handedOver = quick && references != ReferenceCount.TWO_REFERENCES;
        Network used = handedOver ? TrainedNetwork.DEFECTS.network() : network;
        Target target = keep && !handedOver ? target(p, t) : null;
        workers.forEachTile(clip.noisy().get(t).plane(p), worker -> {
            TileRepair tile = TileRepair.of(worker);
            DefectInput seen = tile.load(worker, input, others, references, dust);
            tile.run(worker, new TileRepair.RunOptions(used, addedLogOdds, false, 1), seen);
            worker.storeWithBorder(tile.repaired(), WordCoding.LEVELS, output);
            if (target != null) {
                DefectSample example = DefectSample.of(worker, seen, target);
                // Stills are the hardest case, and only a live clip's first frame is one.
                examples.addAll(Collections.nCopies(references == ReferenceCount.NO_REFERENCE ? 3 : 1, example));
            }
        });
        return output;
    }

    private Target target(int p, int t) {
        FloatPlane clean = FloatPlane.of(clip.clean().get(t).plane(p));
        FloatPlane withDefects = FloatPlane.of(clip.withDefects().get(t).plane(p));
        FloatPlane grain = FloatPlane.of(clip.noisy().get(t).plane(p)).plus(-1, withDefects);
        FloatPlane defects = withDefects.plus(-1, clean);
        double variance = grain.meanSquare();
        double reach = clip.coded() ? CODED_MASK_BLUR_PIXELS : variance > 0 ? MASK_BLUR_PIXELS : 0;
        FloatPlane energy = defects.map(d -> d * d).blurred(reach, reach);
        FloatPlane mask = energy.map(e -> e / (e + 1 + variance));
        return new Target(clean.plus(1, grain.with(mask, (noise, m) -> noise * (1 - m))), mask, (float)
                (ERROR_FLOOR + GRAIN_LEFT_SHARE * variance));
    }
}
