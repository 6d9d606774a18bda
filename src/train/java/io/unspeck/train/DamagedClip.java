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
 * A clip at three points of a signal chain that is drawn at random. All ranges and chances here are chosen.
 *
 * @param withDefects the clean clip with its defects
 * @param noisy with grain and a codec after those
 */
record DamagedClip(List<Picture> clean, List<Picture> withDefects, List<Picture> noisy, boolean coded) {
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

        static Defect drawn(SeededRandom random) {
            int left = random.below(100);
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
    static DamagedClip drawn(CleanScene scene, boolean dust, SeededRandom random) {
        return drawn(scene, dust && random.chance(0.85) ? Defect.DIRT : Defect.drawn(random), dust, 0, random);
    }

    /** For the quick network, which gets little dirt and few impulses: where they abound, the large one takes over. */
    static DamagedClip forQuickNetwork(CleanScene scene, SeededRandom random) {
        Defect defect = Defect.drawn(random);
        boolean replaced = defect == Defect.IMPULSES && random.chance(0.75);
        return drawn(scene, replaced ? Defect.SNOW : defect, false, 0, random);
    }

    /** For the diagnosis: no defects, and perhaps grain and a codec. */
    static DamagedClip none(CleanScene scene, SeededRandom random) {
        List<Picture> clean = scene.softened(0, 0);
        List<Picture> noisy = random.chance(0.3) ? simulated(clean, List.of(grain(false, 0, random)), random) : clean;
        boolean coded = random.chance(0.5);
        return new DamagedClip(clean, clean, coded ? compressed(noisy, random) : noisy, coded);
    }

    /** For the diagnosis: defects that are wider than a pixel, down to one in several frames. */
    static DamagedClip smeared(CleanScene scene, SeededRandom random) {
        Defect defect = random.oneOf(List.of(
                Defect.SPARKLE,
                Defect.DROPOUTS,
                Defect.DROPOUTS,
                Defect.STREAKS,
                Defect.SNOW,
                Defect.DIRT,
                Defect.DIRT,
                Defect.IMPULSES));
        double rarity = random.chance(0.5) ? 1 : random.logUniform(0.04, 1);
        double scale = defect == Defect.IMPULSES || random.chance(0.1) ? random.logUniform(1.15, 2.4) : 0;
        return chained(
                scene, defect, new ArrayList<>(layersOf(defect, scene, false, rarity, random)), scale, 0, random);
    }

    /** For the diagnosis: a print of film, whose dirt only takes light away, and is often faint. */
    static DamagedClip dustyPrint(CleanScene scene, SeededRandom random) {
        double blur = random.between(0, 1);
        List<Picture> clean = scene.softened(blur, blur);
        List<String> dirt = layersOf(Defect.DIRT, scene, false, random.logUniform(0.1, 1), random);
        List<Picture> dusty = DefectReshaping.darkOnly(clean, simulated(clean, dirt, random), random);
        List<Picture> noisy = simulated(dusty, List.of(grain(false, 0, random)), random);
        boolean coded = random.chance(0.5);
        return new DamagedClip(clean, dusty, coded ? compressed(noisy, random) : noisy, coded);
    }

    /** For the diagnosis: impulses that are still single pixels, at any density, perhaps over streaks or behind a codec. */
    static DamagedClip impulses(CleanScene scene, boolean withStreaks, SeededRandom random) {
        List<Picture> clean = scene.softened(0, 0);
        boolean coded = !withStreaks && random.chance(0.15);
        boolean saltAndPepper = random.chance(0.45);
        double density = coded || withStreaks
                ? random.logUniform(0.002, 0.1)
                : random.chance(0.4)
                        ? random.logUniform(2e-5, 0.02)
                        : random.logUniform(0.02, saltAndPepper ? 0.95 : 0.65);
        List<String> layers = new ArrayList<>();
        if (withStreaks) {
            layers.addAll(layersOf(random.chance(0.5) ? Defect.STREAKS : Defect.DROPOUTS, scene, false, 1, random));
        }
        if (random.chance(0.35)) {
            layers.add(random.chance(0.5) ? layer("gaussian:%f", random.logUniform(2, 20)) : grain(false, 0, random));
        }
        layers.add(
                saltAndPepper
                        ? layer("salt-pepper:%f:salt=%f", density, random.chance(0.8) ? 0.5 : random.below(2))
                        : layer("random:%f", density));
        List<Picture> withDefects = simulated(clean, layers, random);
        return new DamagedClip(clean, withDefects, coded ? compressed(withDefects, random) : withDefects, coded);
    }

    /** A clip with so many impulses that its codec has too few bits for the picture between them. */
    static DamagedClip starved(CleanScene scene, SeededRandom random) {
        List<String> defects = new ArrayList<>(List.of(
                random.chance(0.1)
                        ? layer("snow:%f", random.logUniform(2e-3, 8e-3))
                        : layer(random.chance(0.75) ? "random:%f" : "salt-pepper:%f", random.logUniform(0.008, 0.08))));
        double scale = random.chance(0.8) ? random.logUniform(1.15, 2.4) : 0;
        if (scale > 0) {
            defects.add(layer("scale:%f", scale));
        }
        double soft = scale * random.between(0.1, 0.45);
        List<Picture> clean = scene.softened(soft, soft);
        List<Picture> withDefects = simulated(clean, defects, random);
        return new DamagedClip(clean, withDefects, compressed(withDefects, random), true);
    }

    /** A clip with enough grain for the grain step to act. */
    static DamagedClip grainy(CleanScene scene, SeededRandom random) {
        Defect defect = random.chance(0.7) ? Defect.NONE : Defect.drawn(random);
        return drawn(scene, defect, false, defect == Defect.NONE ? 3 : 1.6, random);
    }

    /** @param leastGrain a σ, or 0 if there need be none */
    private static DamagedClip drawn(
            CleanScene scene, Defect defect, boolean dust, double leastGrain, SeededRandom random) {
        List<String> defects = new ArrayList<>(layersOf(defect, scene, dust, 1, random));
        if (defect != Defect.NONE && random.chance(0.15)) {
            defects.addAll(layersOf(Defect.drawn(random), scene, dust, 1, random));
        }
        double chanceOfScaling = defect == Defect.IMPULSES ? 0.5 : defect == Defect.STREAKS ? 0.04 : 0.12;
        double scale = random.chance(chanceOfScaling) ? random.logUniform(1.15, 2.4) : 0;
        return chained(scene, defect, defects, scale, leastGrain, random);
    }

    /** @param scale by how much the defects are enlarged, or 0 */
    private static DamagedClip chained(
            CleanScene scene,
            Defect defect,
            List<String> defects,
            double scale,
            double leastGrain,
            SeededRandom random) {
        boolean hard = defect == Defect.STREAKS && scale == 0 && random.chance(0.73);
        if (scale > 0) {
            defects.add(layer("scale:%f", scale));
        }
        boolean tape = (defect == Defect.DROPOUTS && random.chance(0.7)) || random.chance(0.08);
        double soft = scale > 0 ? scale * random.between(0.2, 0.5) : random.chance(0.3) ? random.between(0.3, 1) : 0;
        List<Picture> clean = scene.softened(tape ? random.between(0.6, 1.5) : soft, soft);
        List<Picture> withDefects = simulated(clean, defects, random);
        if (defect == Defect.SPARKLE && random.chance(0.35)) {
            withDefects = DefectReshaping.ringing(clean, withDefects, random);
        }
        if ((defect == Defect.SPARKLE || defect == Defect.DROPOUTS) && random.chance(0.2)) {
            withDefects = DefectReshaping.inBands(clean, withDefects, random);
        }
        if ((defect == Defect.DIRT || defect == Defect.SNOW) && random.chance(0.3)) {
            withDefects = DefectReshaping.fainter(clean, withDefects, random);
        }
        boolean grainy = leastGrain > 0
                || random.chance(hard ? 0.2 : defect == Defect.IMPULSES ? 0.35 : defect == Defect.NONE ? 0.6 : 0.85);
        List<Picture> noisy =
                grainy ? simulated(withDefects, List.of(grain(tape, leastGrain, random)), random) : withDefects;
        boolean coded = !hard && random.chance(defect == Defect.IMPULSES ? (scale > 0 ? 0.8 : 1) : 0.5);
        return new DamagedClip(clean, withDefects, coded ? compressed(noisy, random) : noisy, coded);
    }

    /** @param rarity multiplies the usual density */
    private static List<String> layersOf(
            Defect defect, CleanScene scene, boolean dust, double rarity, SeededRandom random) {
        return switch (defect) {
            case NONE -> List.of();
            case SPARKLE ->
                List.of(layer(
                        "sparkle:%f:tail=%f:strength=%f:soft=%f:colour=%f",
                        rarity * random.logUniform(1e-4, 8e-3),
                        random.logUniform(1.5, 12),
                        random.logUniform(80, 320),
                        random.between(0.2, 1.5),
                        random.chance(0.3) ? random.between(0, 1) : 0));
            case DROPOUTS ->
                List.of(layer(
                        "dropouts:%f:length=%f:lines=%f:soft=%f:colour=%f",
                        rarity * random.logUniform(2e-3, 3e-2),
                        random.logUniform(30, 300),
                        random.logUniform(1, 6),
                        random.between(0.2, 1.8),
                        random.chance(0.5) ? random.between(0, 1) : 0));
            case STREAKS ->
                List.of(layer(
                        "streaks:%f:length=%f:tail=%f",
                        rarity * random.logUniform(2e-3, 5e-2), random.logUniform(16, 160), random.between(0, 1)));
            case SNOW ->
                List.of(layer(
                        "snow:%f:charge=%f:size=%f:track=%f:dark=%f",
                        rarity * random.logUniform(1e-4, 6e-3),
                        random.logUniform(80, 600),
                        random.logUniform(0.35, 1.2),
                        random.logUniform(1, 6),
                        random.chance(0.2) ? random.between(0, 1) : 0));
            case IMPULSES ->
                List.of(layer(
                        random.chance(0.7) ? "random:%f" : "salt-pepper:%f",
                        rarity * (random.chance(0.7) ? random.logUniform(0.01, 0.12) : random.logUniform(5e-4, 0.01))));
            case HOT_SITES ->
                scene.panning()
                        ? List.of(
                                layer("hot-sites:%f:sharpen=%f", random.logUniform(1e-4, 2e-3), random.between(0, 1.2)))
                        : List.of();
            case DIRT ->
                List.of(layer(
                        dust && random.chance(0.4) ? "dust:%f:size=%f" : "film-dirt:%f:size=%f",
                        rarity * random.logUniform(5e-4, 1e-2),
                        dust ? random.logUniform(5, 40) : random.logUniform(3, 8)));
        };
    }

    private static String grain(boolean tape, double least, SeededRandom random) {
        double sigma = least > 0
                ? random.logUniform(least, 5 * least)
                : random.chance(0.7) ? random.logUniform(1.5, 8) : random.logUniform(0.7, 16);
        if (tape || random.chance(0.2)) {
            return layer("tape:%f:size=%f:colour=%f", sigma, random.between(0.4, 1.6), random.between(0, 1.2));
        }
        if (random.chance(0.5)) {
            return layer("camera:%f:read=%f:sharpen=%f", sigma, random.between(0, 1.2), random.between(0, 1.2));
        }
        return layer("film:%f:size=%f:colour=%f", sigma, random.between(0.2, 1.2), random.between(0, 0.7));
    }

    private static List<Picture> compressed(List<Picture> clip, SeededRandom random) {
        CodecLoop.Codec codec =
                random.oneOf(List.of(CodecLoop.Codec.MJPEG, CodecLoop.Codec.MPEG2, CodecLoop.Codec.H264));
        double quantiser = codec == CodecLoop.Codec.H264 ? random.between(15, 28) : random.logUniform(1.8, 8);
        List<Picture> decoded = new ArrayList<>();
        try (CodecLoop loop =
                new CodecLoop(codec, quantiser, random.chance(0.6), clip.get(0).format())) {
            clip.forEach(picture -> decoded.addAll(loop.pass(picture)));
            decoded.addAll(loop.pass(null));
        }
        return decoded;
    }

    private static List<Picture> simulated(List<Picture> clip, List<String> layers, SeededRandom random) {
        return Simulator.damaged(
                clip, Simulation.parse(layers, random.seed(), random.chance(0.25) ? Planes.ALL : Planes.LUMA));
    }

    private static String layer(String pattern, double... numbers) {
        return String.format(
                Locale.ROOT, pattern, Arrays.stream(numbers).boxed().toArray());
    }
}
