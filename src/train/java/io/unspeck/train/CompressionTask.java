package io.unspeck.train;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.compression.TileFeatures;
import io.unspeck.filter.net.Network;
import io.unspeck.picture.Picture;
import io.unspeck.tile.Workers;
import io.unspeck.train.ClipRestorer.Horizon;
import java.util.List;

/** Draws the clips that the compression networks learn from: clean or noisy scenes behind an everyday codec. */
final class CompressionTask {
    /** Long enough for a second key frame, and for an encoder to favour what later frames are predicted from. */
    private static final int FRAMES = 16;

    /** Noise with a σ above about this share of the quantiser step comes through a codec, and the grain step takes it. */
    private static final double SURVIVING_NOISE = 0.3;

    private CompressionTask() {}

    static List<CompressionSample> drawn(TrainingData data, Network network, Workers workers, SeededRandom random) {
        boolean large = TileFeatures.references(network.shape()) > 2;
        List<Picture> clean = ClipRestorer.throughALens(data.scene(FRAMES, random), random);
        Horizon horizon = random.chance(large ? 0.1 : 0.4)
                ? Horizon.LIVE
                : random.chance(0.03) ? Horizon.STILL : Horizon.LOOKING_AHEAD;
        CodedClip clip = random.chance(0.1)
                ? CodedClip.twice(clean, random)
                : CodedClip.once(clean, random.chance(0.55), random);
        ClipRestorer restorer = new ClipRestorer(network, workers, clip, horizon, random);
        double step = clip.decoded().get(1).quantisation().step();
        if (!clip.olderGrid() && clip.noise() > SURVIVING_NOISE * step * random.logUniform(0.7, 2)) {
            return restorer.afterEarlierSteps(horizon == Horizon.LIVE ? Preset.LIVE : Preset.DEFAULT);
        }
        return restorer.asDecoded(large && horizon == Horizon.LOOKING_AHEAD && random.chance(0.3));
    }
}
