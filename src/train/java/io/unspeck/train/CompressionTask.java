package io.unspeck.train;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.PictureFilter;
import io.unspeck.filter.compression.NetworkInput;
import io.unspeck.filter.compression.NetworkInput.Cleaning;
import io.unspeck.filter.compression.NetworkInput.Coding;
import io.unspeck.filter.compression.NetworkInput.OtherFrame;
import io.unspeck.filter.compression.TileFeatures;
import io.unspeck.filter.compression.TileRestorer;
import io.unspeck.filter.compression.Yuv420;
import io.unspeck.filter.net.Network;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns one damaged clip into samples for the compression network. The network as it is now restores the clip first,
 * frame after frame as in the product, so that it learns from its own earlier output.
 */
final class CompressionTask {
    /** Long enough for a second key frame, and for an encoder to favour what later frames are predicted from. */
    private static final int FRAMES = 16;

    /** Noise with a σ above about this share of the quantiser step comes through a codec, and the grain step takes it. */
    private static final double SURVIVING_NOISE = 0.3;

    /** What the network is shown of other frames. */
    private enum Horizon {
        STILL,
        LIVE,
        LOOKING_AHEAD
    }

    private final Network network;
    private final Workers workers;
    private final CodedClip clip;
    private final Horizon horizon;
    private final ClipPlanes motion;
    private final List<Yuv420> decoded;

    private CompressionTask(Network network, Workers workers, CodedClip clip, Horizon horizon, List<Picture> seen) {
        this.network = network;
        this.workers = workers;
        this.clip = clip;
        this.horizon = horizon;
        this.motion = new ClipPlanes(seen, workers);
        this.decoded = seen.stream().map(this::words).toList();
    }

    static List<CompressionSample> drawn(TrainingData footage, Network network, Workers workers, SeededRandom random) {
        boolean large = TileFeatures.references(network.shape()) > 2;
        CleanScene scene = footage.scene(FRAMES, random);
        double kind = random.between(0, large ? 1 : 0.8);
        Horizon horizon = random.chance(large ? 0.1 : 0.4)
                ? Horizon.LIVE
                : random.chance(0.03) ? Horizon.STILL : Horizon.LOOKING_AHEAD;
        double blur = random.chance(0.35) ? random.between(0.3, 0.8) : 0;
        if (kind >= 0.8) {
            boolean blotchy = kind >= 0.95;
            CodedClip noisy = blotchy
                    ? CodedClip.blotchy(scene.softened(blur, blur), random)
                    : fromDamage(
                            kind < 0.84 ? DamagedClip.starved(scene, random) : DamagedClip.grainy(scene, random),
                            random);
            horizon = random.chance(blotchy ? 0.7 : 0.08) ? Horizon.STILL : Horizon.LOOKING_AHEAD;
            return afterGrainRemoval(network, workers, noisy, horizon, Preset.BEST);
        }
        List<Picture> clean = scene.softened(blur, blur);
        CodedClip clip = kind < 0.1 ? CodedClip.twice(clean, random) : CodedClip.once(clean, kind >= 0.45, random);
        double step = clip.decoded().get(1).quantisation().step();
        if (!clip.olderGrid() && clip.noise() > SURVIVING_NOISE * step * random.scale(0.7, 2)) {
            Preset preset = horizon == Horizon.LIVE ? Preset.LIVE : Preset.DEFAULT;
            return afterGrainRemoval(network, workers, clip, horizon, preset);
        }
        CompressionTask task = new CompressionTask(network, workers, clip, horizon, clip.decoded());
        List<CompressionSample> samples = new ArrayList<>();
        List<Yuv420> firstPass = task.restore(task.decoded, task.decoded, Cleaning.NOTHING, samples);
        if (large && horizon == Horizon.LOOKING_AHEAD && random.chance(0.4)) {
            task.restore(firstPass, firstPass, Cleaning.FIRST_PASS, samples);
        }
        return samples;
    }

    private static CodedClip fromDamage(DamagedClip damage, SeededRandom random) {
        List<Picture> seen = random.chance(0.6) ? CodedClip.withoutQuantisers(damage.noisy()) : damage.noisy();
        return new CodedClip(damage.clean(), seen, 0, false, false);
    }

    /** Runs the product's earlier steps over the clip, and learns to take what they leave. */
    private static List<CompressionSample> afterGrainRemoval(
            Network network, Workers workers, CodedClip clip, Horizon horizon, Preset preset) {
        Settings settings =
                Settings.defaults().with(preset).with(FieldOrder.PROGRESSIVE).with(Parameter.COMPRESSION, 0);
        List<Picture> input = clip.decoded();
        List<Picture> grainy = new ArrayList<>();
        List<Picture> cleaned = new ArrayList<>();
        PictureFilter filter = new PictureFilter(settings, workers);
        int reach = horizon == Horizon.STILL ? 0 : PictureFilter.lookahead(settings);
        // Stills of one scene are much alike, and each takes as long as the start of a stream.
        for (int t = 0; t < (horizon == Horizon.STILL ? input.size() / 2 : input.size()); t++) {
            grainy.add(new Picture(input.get(t).format()));
            cleaned.add(new Picture(input.get(t).format()));
            filter = horizon == Horizon.STILL ? new PictureFilter(settings, workers) : filter;
            filter.filter(input.subList(t, Math.min(input.size(), t + 1 + reach)), cleaned.get(t), grainy.get(t));
        }
        CompressionTask task = new CompressionTask(network, workers, clip, horizon, grainy);
        boolean removed = IntStream.range(0, cleaned.size())
                .anyMatch(
                        t -> !cleaned.get(t).plane(0).sameSamples(grainy.get(t).plane(0)));
        List<CompressionSample> samples = new ArrayList<>();
        task.restore(
                cleaned.stream().map(task::words).toList(),
                task.decoded,
                removed ? Cleaning.GRAIN_REMOVED : Cleaning.NOTHING,
                samples);
        return samples;
    }

    private Yuv420 words(Picture picture) {
        return new Yuv420(
                motion.words(picture.plane(0)), motion.words(picture.plane(1)), motion.words(picture.plane(2)));
    }

    /** Returns the restored frames, and adds a sample for each of their tiles. */
    private List<Yuv420> restore(
            List<Yuv420> pictures, List<Yuv420> later, Cleaning cleaning, List<CompressionSample> samples) {
        List<Yuv420> restored = new ArrayList<>();
        Plane luma = clip.clean().get(0).plane(0);
        for (int t = 0; t < pictures.size(); t++) {
            int now = t;
            int end = horizon == Horizon.LOOKING_AHEAD ? Math.min(pictures.size(), t + 3) : t;
            NetworkInput seen = new NetworkInput(
                    pictures.get(t),
                    decoded.get(t),
                    cleaning,
                    new Coding(clip.decoded().get(t).quantisation(), clip.olderGrid(), clip.fields()),
                    t == 0 || horizon == Horizon.STILL ? null : otherFrame(restored, t, t - 1),
                    IntStream.range(t + 1, end)
                            .mapToObj(next -> otherFrame(later, now, next))
                            .toList());
            Yuv420 result = Yuv420.blank(luma.width(), luma.height());
            workers.forEachTile(luma, worker -> TileRestorer.of(worker).restore(worker, network, seen, 1, 1, result));
            restored.add(result);
            Yuv420 truth = words(clip.clean().get(t));
            IntStream.range(0, TileGrid.count(luma))
                    .forEach(tile -> samples.add(new CompressionSample(seen, truth, luma, tile)));
        }
        return restored;
    }

    private OtherFrame otherFrame(List<Yuv420> pictures, int from, int to) {
        return new OtherFrame(
                pictures.get(to),
                motion.motion(0, from, to),
                clip.decoded().get(to).quantisation());
    }
}
