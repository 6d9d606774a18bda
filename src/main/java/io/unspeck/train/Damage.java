package io.unspeck.train;

import io.unspeck.api.model.Planes;
import io.unspeck.media.CodecLoop;
import io.unspeck.picture.Picture;
import io.unspeck.simulate.Simulation;
import io.unspeck.simulate.Simulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A clip at three points of a chain that is drawn at random.
 *
 * @param struck with its defects
 * @param noisy with grain and a codec after those
 */
record Damage(List<Picture> clean, List<Picture> struck, List<Picture> noisy, boolean coded) {
    private enum Defect {
        NONE(11),
        SPARKLE(14),
        DROPOUTS(17),
        STREAKS(13),
        SNOW(15),
        IMPULSES(24),
        HOT_SITES(3),
        DIRT(3);

        /** In percent of the clips. */
        private final int share;

        Defect(int share) {
            this.share = share;
        }

        static Defect drawn(Dice dice) {
            int left = dice.below(100);
            for (Defect defect : values()) {
                left -= defect.share;
                if (left < 0) {
                    return defect;
                }
            }
            return NONE;
        }
    }

    /** @param dust whether the user would have asked for dirt to be removed */
    static Damage drawn(Scene scene, boolean dust, Dice dice) {
        return drawn(scene, dust && dice.chance(0.85) ? Defect.DIRT : Defect.drawn(dice), dust, 0, dice);
    }

    /** For the quick network, which is spared dirt and most impulses: where they abound, the large one takes over. */
    static Damage light(Scene scene, Dice dice) {
        Defect defect = Defect.drawn(dice);
        boolean spared = defect == Defect.IMPULSES && dice.chance(0.75);
        return drawn(scene, spared ? Defect.SNOW : defect, false, 0, dice);
    }

    /** For the diagnosis: no defects, and perhaps grain and a codec. */
    static Damage none(Scene scene, Dice dice) {
        List<Picture> clean = scene.softened(0, 0);
        List<Picture> noisy = dice.chance(0.3) ? simulated(clean, List.of(grain(false, 0, dice)), dice) : clean;
        boolean coded = dice.chance(0.5);
        return new Damage(clean, clean, coded ? compressed(noisy, dice) : noisy, coded);
    }

    /** For the diagnosis: defects that are wider than a pixel, down to one in several frames. */
    static Damage smeared(Scene scene, Dice dice) {
        Defect defect = dice.oneOf(List.of(
                Defect.SPARKLE,
                Defect.DROPOUTS,
                Defect.DROPOUTS,
                Defect.STREAKS,
                Defect.SNOW,
                Defect.DIRT,
                Defect.DIRT,
                Defect.IMPULSES));
        double rarity = dice.chance(0.5) ? 1 : dice.scale(0.04, 1);
        double scale = defect == Defect.IMPULSES || dice.chance(0.1) ? dice.scale(1.15, 2.4) : 0;
        return chained(scene, defect, new ArrayList<>(layersOf(defect, scene, false, rarity, dice)), scale, 0, dice);
    }

    /** For the diagnosis: impulses that are still single pixels, at any density, perhaps over streaks or behind a codec. */
    static Damage impulses(Scene scene, boolean withStreaks, Dice dice) {
        List<Picture> clean = scene.softened(0, 0);
        boolean coded = !withStreaks && dice.chance(0.15);
        boolean saltAndPepper = dice.chance(0.45);
        double density = coded || withStreaks
                ? dice.scale(0.002, 0.1)
                : dice.chance(0.4) ? dice.scale(2e-5, 0.02) : dice.scale(0.02, saltAndPepper ? 0.95 : 0.65);
        List<String> layers = new ArrayList<>();
        if (withStreaks) {
            layers.addAll(layersOf(dice.chance(0.5) ? Defect.STREAKS : Defect.DROPOUTS, scene, false, 1, dice));
        }
        if (dice.chance(0.35)) {
            layers.add(dice.chance(0.5) ? layer("gaussian:%f", dice.scale(2, 20)) : grain(false, 0, dice));
        }
        layers.add(
                saltAndPepper
                        ? layer("salt-pepper:%f:salt=%f", density, dice.chance(0.8) ? 0.5 : dice.below(2))
                        : layer("random:%f", density));
        List<Picture> struck = simulated(clean, layers, dice);
        return new Damage(clean, struck, coded ? compressed(struck, dice) : struck, coded);
    }

    /** With so many impulses that a codec has harmed everything. */
    static Damage starved(Scene scene, Dice dice) {
        List<String> defects = new ArrayList<>(List.of(
                dice.chance(0.1)
                        ? layer("snow:%f", dice.scale(2e-3, 8e-3))
                        : layer(dice.chance(0.75) ? "random:%f" : "salt-pepper:%f", dice.scale(0.008, 0.08))));
        double scale = dice.chance(0.8) ? dice.scale(1.15, 2.4) : 0;
        if (scale > 0) {
            defects.add(layer("scale:%f", scale));
        }
        double soft = scale * dice.between(0.1, 0.45);
        List<Picture> clean = scene.softened(soft, soft);
        List<Picture> struck = simulated(clean, defects, dice);
        return new Damage(clean, struck, compressed(struck, dice), true);
    }

    /** With grain that will be removed. */
    static Damage grainy(Scene scene, Dice dice) {
        Defect defect = dice.chance(0.7) ? Defect.NONE : Defect.drawn(dice);
        return drawn(scene, defect, false, defect == Defect.NONE ? 3 : 1.6, dice);
    }

    /** @param leastGrain a σ, or 0 if there need be none */
    private static Damage drawn(Scene scene, Defect defect, boolean dust, double leastGrain, Dice dice) {
        List<String> defects = new ArrayList<>(layersOf(defect, scene, dust, 1, dice));
        if (defect != Defect.NONE && dice.chance(0.15)) {
            defects.addAll(layersOf(Defect.drawn(dice), scene, dust, 1, dice));
        }
        double chanceOfScaling = defect == Defect.IMPULSES ? 0.5 : defect == Defect.STREAKS ? 0.04 : 0.12;
        double scale = dice.chance(chanceOfScaling) ? dice.scale(1.15, 2.4) : 0;
        return chained(scene, defect, defects, scale, leastGrain, dice);
    }

    /** @param scale by how much the defects are enlarged, or 0 */
    private static Damage chained(
            Scene scene, Defect defect, List<String> defects, double scale, double leastGrain, Dice dice) {
        boolean hard = defect == Defect.STREAKS && scale == 0 && dice.chance(0.73);
        if (scale > 0) {
            defects.add(layer("scale:%f", scale));
        }
        boolean tape = (defect == Defect.DROPOUTS && dice.chance(0.7)) || dice.chance(0.08);
        double soft = scale > 0 ? scale * dice.between(0.2, 0.5) : dice.chance(0.3) ? dice.between(0.3, 1) : 0;
        List<Picture> clean = scene.softened(tape ? dice.between(0.6, 1.5) : soft, soft);
        List<Picture> struck = simulated(clean, defects, dice);
        if (defect == Defect.SPARKLE && dice.chance(0.35)) {
            struck = Interference.ringing(clean, struck, dice);
        }
        if ((defect == Defect.SPARKLE || defect == Defect.DROPOUTS) && dice.chance(0.2)) {
            struck = Interference.inBands(clean, struck, dice);
        }
        if ((defect == Defect.DIRT || defect == Defect.SNOW) && dice.chance(0.3)) {
            struck = Interference.fainter(clean, struck, dice);
        }
        boolean grainy = leastGrain > 0
                || dice.chance(hard ? 0.2 : defect == Defect.IMPULSES ? 0.35 : defect == Defect.NONE ? 0.6 : 0.85);
        List<Picture> noisy = grainy ? simulated(struck, List.of(grain(tape, leastGrain, dice)), dice) : struck;
        boolean coded = !hard && dice.chance(defect == Defect.IMPULSES ? (scale > 0 ? 0.8 : 1) : 0.5);
        return new Damage(clean, struck, coded ? compressed(noisy, dice) : noisy, coded);
    }

    /** @param rarity multiplies the usual density */
    private static List<String> layersOf(Defect defect, Scene scene, boolean dust, double rarity, Dice dice) {
        return switch (defect) {
            case NONE -> List.of();
            case SPARKLE ->
                List.of(layer(
                        "sparkle:%f:tail=%f:strength=%f:soft=%f:colour=%f",
                        rarity * dice.scale(1e-4, 8e-3),
                        dice.scale(1.5, 12),
                        dice.scale(80, 320),
                        dice.between(0.2, 1.5),
                        dice.chance(0.3) ? dice.between(0, 1) : 0));
            case DROPOUTS ->
                List.of(layer(
                        "dropouts:%f:length=%f:lines=%f:soft=%f:colour=%f",
                        rarity * dice.scale(2e-3, 3e-2),
                        dice.scale(30, 300),
                        dice.scale(1, 6),
                        dice.between(0.2, 1.8),
                        dice.chance(0.5) ? dice.between(0, 1) : 0));
            case STREAKS ->
                List.of(layer(
                        "streaks:%f:length=%f:tail=%f",
                        rarity * dice.scale(2e-3, 5e-2), dice.scale(16, 160), dice.between(0, 1)));
            case SNOW ->
                List.of(layer(
                        "snow:%f:charge=%f:size=%f:track=%f:dark=%f",
                        rarity * dice.scale(1e-4, 6e-3),
                        dice.scale(80, 600),
                        dice.scale(0.35, 1.2),
                        dice.scale(1, 6),
                        dice.chance(0.2) ? dice.between(0, 1) : 0));
            case IMPULSES ->
                List.of(layer(
                        dice.chance(0.7) ? "random:%f" : "salt-pepper:%f",
                        rarity * (dice.chance(0.7) ? dice.scale(0.01, 0.12) : dice.scale(5e-4, 0.01))));
            case HOT_SITES ->
                scene.panning()
                        ? List.of(layer("hot-sites:%f:sharpen=%f", dice.scale(1e-4, 2e-3), dice.between(0, 1.2)))
                        : List.of();
            case DIRT ->
                List.of(layer(
                        dust && dice.chance(0.4) ? "dust:%f:size=%f" : "film-dirt:%f:size=%f",
                        rarity * dice.scale(5e-4, 1e-2),
                        dust ? dice.scale(5, 40) : dice.scale(3, 8)));
        };
    }

    private static String grain(boolean tape, double least, Dice dice) {
        double sigma =
                least > 0 ? dice.scale(least, 5 * least) : dice.chance(0.7) ? dice.scale(1.5, 8) : dice.scale(0.7, 16);
        if (tape || dice.chance(0.2)) {
            return layer("tape:%f:size=%f:colour=%f", sigma, dice.between(0.4, 1.6), dice.between(0, 1.2));
        }
        if (dice.chance(0.5)) {
            return layer("camera:%f:read=%f:sharpen=%f", sigma, dice.between(0, 1.2), dice.between(0, 1.2));
        }
        return layer("film:%f:size=%f:colour=%f", sigma, dice.between(0.2, 1.2), dice.between(0, 0.7));
    }

    private static List<Picture> compressed(List<Picture> clip, Dice dice) {
        CodecLoop.Codec codec = dice.oneOf(List.of(CodecLoop.Codec.MJPEG, CodecLoop.Codec.MPEG2, CodecLoop.Codec.H264));
        double quantiser = codec == CodecLoop.Codec.H264 ? dice.between(15, 28) : dice.scale(1.8, 8);
        List<Picture> decoded = new ArrayList<>();
        try (CodecLoop loop =
                new CodecLoop(codec, quantiser, dice.chance(0.6), clip.get(0).format())) {
            clip.forEach(picture -> decoded.addAll(loop.pass(picture)));
            decoded.addAll(loop.pass(null));
        }
        return decoded;
    }

    private static List<Picture> simulated(List<Picture> clip, List<String> layers, Dice dice) {
        return Simulator.damaged(
                clip, Simulation.parse(layers, dice.seed(), dice.chance(0.25) ? Planes.ALL : Planes.LUMA));
    }

    private static String layer(String pattern, double... numbers) {
        return String.format(
                Locale.ROOT, pattern, Arrays.stream(numbers).boxed().toArray());
    }
}
