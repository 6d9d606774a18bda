package io.unspeck.train;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.net.Network;
import io.unspeck.picture.Picture;
import io.unspeck.tile.Workers;
import io.unspeck.train.ClipRestorer.Horizon;
import java.util.List;

/** Draws the clips that the residue network learns from: heavy grain or dense defects, after the steps of {@code best}. */
final class ResidueTask {
    /** Long enough for the temporal average of the grain step to settle. */
    private static final int FRAMES = 10;

    private ResidueTask() {}

    static List<CompressionSample> drawn(TrainingData data, Network network, Workers workers, SeededRandom random) {
        CleanScene scene = data.scene(FRAMES, random);
        double kind = random.between(0, 1);
        boolean blotchy = kind < 0.12;
        CodedClip clip;
        if (blotchy) {
            clip = CodedClip.blotchy(ClipRestorer.throughALens(scene, random), random);
        } else if (kind < 0.2) {
            clip = CodedClip.once(ClipRestorer.throughALens(scene, random), true, random);
        } else {
            CleanScene shot = random.chance(0.5) ? ClipRestorer.sharpened(scene, random) : scene;
            DamagedClip damage = kind < 0.48
                    ? DamagedClip.starved(shot, random)
                    : kind < 0.6 ? DamagedClip.drawn(shot, false, random) : DamagedClip.grainy(shot, random);
            List<Picture> seen = random.chance(0.6) ? CodedClip.withoutQuantisers(damage.noisy()) : damage.noisy();
            clip = new CodedClip(damage.clean(), seen, 0, false, false);
        }
        Horizon horizon = random.chance(blotchy ? 0.7 : 0.06) ? Horizon.STILL : Horizon.LOOKING_AHEAD;
        return new ClipRestorer(network, workers, clip, horizon, random).afterEarlierSteps(Preset.BEST);
    }
}
