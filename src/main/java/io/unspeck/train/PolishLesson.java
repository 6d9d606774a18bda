package io.unspeck.train;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.PictureFilter;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.noise.NoiseProfile;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Turns one noisy clip into examples of what the product's other steps leave in it. */
final class PolishLesson {
    /** Asked to leave any grain at all, the product does not polish. */
    private static final Settings UNPOLISHED =
            Settings.defaults().with(Preset.BEST).with(Parameter.GRAIN, 0.999);

    private static final float FLOOR = 0.5f;

    private PolishLesson() {}

    /** @param starved whether it is for the network that takes a codec's ringing, and not for the one that follows grain */
    static List<Example> drawn(Photos photos, boolean starved, Workers workers, Dice dice) {
        Scene scene = Scene.drawn(photos, 1, dice);
        Damage damage = starved ? Damage.starved(scene, dice) : Damage.grainy(scene, dice);
        List<Picture> input = damage.noisy().subList(0, dice.chance(starved ? 0.05 : 0.2) ? 1 : Scene.FRAMES);
        List<Picture> noisy = new ArrayList<>();
        List<Picture> grainy = new ArrayList<>();
        List<Picture> cleaned = new ArrayList<>();
        PictureFilter filter = new PictureFilter(UNPOLISHED, workers);
        for (int t = 0; t < input.size(); t++) {
            grainy.add(new Picture(input.get(t).format()));
            cleaned.add(new Picture(input.get(t).format()));
            List<Picture> window =
                    input.subList(t, Math.min(input.size(), t + 1 + PictureFilter.lookahead(UNPOLISHED)));
            NoiseProfile found =
                    filter.filter(window, cleaned.get(t), grainy.get(t)).noise().get(0);
            // In the product the network never sees exact impulses.
            noisy.add(found.peaks().isPresent() || found.randomValued() > 0 ? grainy.get(t) : input.get(t));
        }
        Clip clip = new Clip(noisy, workers);
        List<Example> examples = new ArrayList<>();
        for (int p : starved ? List.of(0, 1 + dice.below(2)) : List.of(0)) {
            List<WordPlane> others =
                    grainy.stream().map(picture -> clip.words(picture.plane(p))).toList();
            for (int t = 0; t < input.size(); t++) {
                int now = t;
                List<Neighbour> around = IntStream.of(t - 1, t + 1)
                        .filter(n -> n >= 0 && n < input.size())
                        .mapToObj(n -> new Neighbour(others.get(n), clip.motion(p, now, n)))
                        .toList();
                WordPlane own = clip.words(cleaned.get(t).plane(p));
                WordPlane before = clip.words(noisy.get(t).plane(p));
                FloatPlane truth = FloatPlane.of(damage.clean().get(t).plane(p));
                Example.Answer answer = new Example.Answer(truth, truth.map(level -> 1), FLOOR);
                boolean changed =
                        !cleaned.get(t).plane(p).sameSamples(input.get(t).plane(p));
                if (changed || (p > 0 && dice.chance(0.4))) {
                    workers.forEachTile(
                            input.get(t).plane(p),
                            worker -> examples.add(Example.of(
                                    worker, TileRepair.of(worker).loadCleaned(worker, own, before, around), answer)));
                }
            }
        }
        return examples;
    }
}
