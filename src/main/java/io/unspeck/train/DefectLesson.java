package io.unspeck.train;

import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.net.Evidence;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.Sight;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.Trained;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Workers;
import io.unspeck.train.Example.Answer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Turns one damaged clip into examples, by repairing it as the product would with the network as it is now. */
final class DefectLesson {
    /** Chosen: real shots have true motion, and photographs the finer detail. */
    private static final double SHARE_OF_REAL_SHOTS = 0.3;

    private static final double FLOOR = 0.3;

    /** The share of the grain's variance that its removal leaves. */
    private static final double GRAIN_LEFT = 0.12;

    /** How far a defect's mask reaches, in pixels; a codec spreads it. */
    private static final double REACH = 0.6;

    private static final double REACH_IF_CODED = 1.8;

    private final Workers workers;
    private final Network network;
    private final Dice dice;
    private final boolean quick;
    private final boolean dust;
    private final boolean live;
    private final boolean secondPass;
    private final Damage clip;
    private final Clip noisy;
    private final List<Example> examples = new ArrayList<>();

    private DefectLesson(Footage footage, Network network, Workers workers, Dice dice) {
        this.workers = workers;
        this.network = network;
        this.dice = dice;
        this.quick = network.shape().equals(Trained.QUICK.shape());
        this.dust = !quick && dice.chance(0.11);
        this.live = !quick && dice.chance(0.3);
        this.secondPass = !quick && !live && dice.chance(0.2);
        double subjects = dust ? 0.3 : 1;
        Scene scene = !footage.videos().isEmpty() && dice.chance(SHARE_OF_REAL_SHOTS)
                ? footage.realShot(Scene.FRAMES, dice).withSubjects(subjects, dice)
                : Scene.drawn(footage.photos(), subjects, dice);
        this.clip = quick ? Damage.light(scene, dice) : Damage.drawn(scene, dust, dice);
        this.noisy = new Clip(clip.noisy(), workers);
    }

    static List<Example> drawn(Footage footage, Network network, Workers workers, Dice dice) {
        DefectLesson lesson = new DefectLesson(footage, network, workers, dice);
        lesson.teach(0);
        int colour = 1 + dice.below(2);
        boolean struck = !lesson.clip
                .struck()
                .get(1)
                .plane(colour)
                .sameSamples(lesson.clip.clean().get(1).plane(colour));
        if (dice.chance(struck ? 0.6 : 0.1)) {
            lesson.teach(colour);
        }
        return lesson.examples;
    }

    private void teach(int p) {
        List<WordPlane> inputs = noisy.planes(p);
        List<WordPlane> later = secondPass ? pass(p, inputs, inputs, false) : inputs;
        pass(p, inputs, later, true);
    }

    private List<WordPlane> pass(int p, List<WordPlane> inputs, List<WordPlane> later, boolean keep) {
        List<WordPlane> outputs = new ArrayList<>();
        for (int t = 0; t < Scene.FRAMES; t++) {
            List<Neighbour> others;
            Sight sight;
            if (t == 0) {
                sight = live ? Sight.NO_PICTURE : Sight.TWO_PICTURES;
                others = live
                        ? List.of()
                        : List.of(
                                new Neighbour(later.get(2), noisy.motion(p, 0, 2)),
                                new Neighbour(later.get(1), noisy.motion(p, 0, 1)));
            } else {
                MotionField backward = noisy.motion(p, t, t - 1);
                boolean ahead = !live && t + 1 < Scene.FRAMES;
                sight = ahead ? Sight.TWO_PICTURES : Sight.ONE_PICTURE;
                others = List.of(
                        new Neighbour(outputs.get(t - 1), backward),
                        ahead
                                ? new Neighbour(later.get(t + 1), noisy.motion(p, t, t + 1))
                                : new Neighbour(inputs.get(t - 1), backward));
            }
            // A clip's last frame is far commoner here than in use.
            boolean kept = keep && (live || sight == Sight.TWO_PICTURES || dice.chance(0.3));
            outputs.add(repair(p, t, inputs.get(t), others, sight, kept));
        }
        return outputs;
    }

    private WordPlane repair(int p, int t, WordPlane input, List<Neighbour> others, Sight sight, boolean keep) {
        WordPlane output = new WordPlane(input.width(), input.height());
        // A real thing that is lost in one frame must come back in the next.
        float eagerness = dice.chance(sight == Sight.NO_PICTURE ? 0.4 : 0.08) ? (float) dice.between(1, 6) : 0;
        // As in the product, a picture with fewer than two others is for the large network.
        boolean handedOver = quick && sight != Sight.TWO_PICTURES;
        Network used = handedOver ? Trained.DEFECTS.network() : network;
        Answer answer = keep && !handedOver ? answer(p, t) : null;
        workers.forEachTile(clip.noisy().get(t).plane(p), worker -> {
            TileRepair tile = TileRepair.of(worker);
            Evidence seen = tile.load(worker, input, others, sight, dust);
            tile.run(worker, new TileRepair.Look(used, eagerness, false, 1), seen);
            worker.storeWithBorder(tile.repaired(), Coding.LEVELS, output);
            if (answer != null) {
                Example example = Example.of(worker, seen, answer);
                // Stills are the hardest case, and only a live clip's first frame is one.
                examples.addAll(Collections.nCopies(sight == Sight.NO_PICTURE ? 3 : 1, example));
            }
        });
        return output;
    }

    private Answer answer(int p, int t) {
        FloatPlane clean = FloatPlane.of(clip.clean().get(t).plane(p));
        FloatPlane struck = FloatPlane.of(clip.struck().get(t).plane(p));
        FloatPlane grain = FloatPlane.of(clip.noisy().get(t).plane(p)).plus(-1, struck);
        FloatPlane defects = struck.plus(-1, clean);
        double variance = grain.meanSquare();
        double reach = clip.coded() ? REACH_IF_CODED : variance > 0 ? REACH : 0;
        FloatPlane energy = defects.map(d -> d * d).blurred(reach, reach);
        FloatPlane mask = energy.map(e -> e / (e + 1 + variance));
        return new Answer(clean.plus(1, grain.with(mask, (noise, m) -> noise * (1 - m))), mask, (float)
                (FLOOR + GRAIN_LEFT * variance));
    }
}
