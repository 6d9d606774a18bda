package io.unspeck.train;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Finding;
import io.unspeck.filter.PictureFilter;
import io.unspeck.filter.compression.NetworkInput;
import io.unspeck.filter.compression.NetworkInput.Cleaning;
import io.unspeck.filter.compression.NetworkInput.CodecFacts;
import io.unspeck.filter.compression.NetworkInput.OtherFrame;
import io.unspeck.filter.compression.TileRestorer;
import io.unspeck.filter.compression.Yuv420;
import io.unspeck.filter.net.Network;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import io.unspeck.simulate.Signal;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Turns one damaged clip into training samples. The network as it is now restores the clip frame after frame, as in the
 * product, so that it learns from its own earlier output.
 */
final class ClipRestorer {
    /** Chosen. The frames of a clip are much alike, so a few frames of many clips teach more than many of a few. */
    private static final int SAMPLED_FRAMES = 4;

    /** The most later frames that a network is shown. */
    private static final int LATER_FRAMES = 2;

    /** The steps for lasting damage are off, since a scene's own flicker is part of its truth. */
    private static final List<Parameter> LEFT_OUT = List.of(
            Parameter.COMPRESSION, Parameter.FLICKER, Parameter.SCRATCHES, Parameter.PATTERNS, Parameter.JITTER);

    /** What the network is shown of other frames. */
    enum Horizon {
        STILL,
        LIVE,
        LOOKING_AHEAD
    }

    private final Network network;
    private final Workers workers;
    private final CodedClip clip;
    private final Horizon horizon;
    private final int firstSampled;
    private final int endSampled;
    private final List<CompressionSample> samples = new ArrayList<>();

    ClipRestorer(Network network, Workers workers, CodedClip clip, Horizon horizon, SeededRandom random) {
        this.network = network;
        this.workers = workers;
        this.clip = clip;
        this.horizon = horizon;
        int frames = clip.decoded().size();
        int first = horizon == Horizon.STILL ? 0 : random.below(frames - 1) - 1;
        this.firstSampled = Math.max(0, first);
        this.endSampled = Math.min(frames, firstSampled + SAMPLED_FRAMES);
    }

    /** The scene as it is, or softer, or as a camera sharpens it. */
    static List<Picture> throughALens(CleanScene scene, SeededRandom random) {
        double blur = random.chance(0.3) ? random.between(0.3, 0.8) : 0;
        return (random.chance(0.4) ? sharpened(scene, random) : scene).softened(blur, blur);
    }

    /** An unsharp mask. A network that has seen only soft scenes takes crisp texture for a codec's errors. */
    static CleanScene sharpened(CleanScene scene, SeededRandom random) {
        double radius = random.between(0.6, 1.6);
        double amount = random.between(0.3, 1.5);
        UnaryOperator<FloatPlane> mask = plane -> plane.times(1 + amount).plus(-amount, plane.blurred(radius, radius));
        return new CleanScene(
                scene.frames().stream()
                        .map(frame ->
                                new Signal(mask.apply(frame.luma()), mask.apply(frame.blue()), mask.apply(frame.red())))
                        .toList(),
                scene.panning());
    }

    /** Samples of the decoder's own pictures, and if wanted of a second pass over the network's result. */
    List<CompressionSample> asDecoded(boolean twoPasses) {
        ClipPlanes planes = new ClipPlanes(clip.decoded(), workers);
        List<Yuv420> decoded = words(planes, clip.decoded());
        int end = twoPasses ? Math.min(decoded.size(), endSampled + LATER_FRAMES) : endSampled;
        List<Yuv420> firstPass = restore(planes, decoded, decoded, decoded, Cleaning.NOTHING, end);
        if (twoPasses) {
            restore(planes, firstPass, decoded, firstPass, Cleaning.FIRST_PASS, endSampled);
        }
        return samples;
    }

    /** Runs the product's earlier steps over the clip, and gives samples of what they leave. */
    List<CompressionSample> afterEarlierSteps(Preset preset) {
        Settings settings = Settings.defaults().with(preset).with(FieldOrder.PROGRESSIVE);
        for (Parameter step : LEFT_OUT) {
            settings = settings.with(step, 0);
        }
        List<Picture> input = clip.decoded();
        List<Picture> grainy = new ArrayList<>();
        List<Picture> cleaned = new ArrayList<>();
        List<Picture> unrepaired = new ArrayList<>();
        PictureFilter filter = new PictureFilter(settings, workers);
        int reach = horizon == Horizon.STILL ? 0 : PictureFilter.lookahead(settings);
        for (int t = 0; t < Math.min(input.size(), endSampled + Math.min(reach, LATER_FRAMES)); t++) {
            grainy.add(new Picture(input.get(t).format()));
            cleaned.add(new Picture(input.get(t).format()));
            filter = horizon == Horizon.STILL ? new PictureFilter(settings, workers) : filter;
            List<Finding> findings = filter.filter(
                            input.subList(t, Math.min(input.size(), t + 1 + reach)), cleaned.get(t), grainy.get(t))
                    .findings();
            boolean impulses =
                    findings.stream().anyMatch(found -> found.kind() == DamageKind.IMPULSES && found.repaired());
            // Only the residue network, which follows the best preset, is shown the defects.
            unrepaired.add(preset == Preset.BEST && !impulses ? input.get(t) : grainy.get(t));
        }
        boolean removed = IntStream.range(0, cleaned.size())
                .anyMatch(
                        t -> !cleaned.get(t).plane(0).sameSamples(grainy.get(t).plane(0)));
        ClipPlanes planes = new ClipPlanes(grainy, workers);
        Cleaning cleaning = removed ? Cleaning.GRAIN_REMOVED : Cleaning.NOTHING;
        restore(planes, words(planes, cleaned), words(planes, unrepaired), words(planes, grainy), cleaning, endSampled);
        return samples;
    }

    private static List<Yuv420> words(ClipPlanes planes, List<Picture> pictures) {
        return pictures.stream()
                .map(picture -> new Yuv420(
                        planes.words(picture.plane(0)), planes.words(picture.plane(1)), planes.words(picture.plane(2))))
                .toList();
    }

    /** Returns the restored frames up to {@code end}, and adds a sample for each tile of the sampled ones. */
    private List<Yuv420> restore(
            ClipPlanes planes,
            List<Yuv420> pictures,
            List<Yuv420> decoded,
            List<Yuv420> later,
            Cleaning cleaning,
            int end) {
        List<Yuv420> restored = new ArrayList<>();
        Plane luma = clip.clean().get(0).plane(0);
        for (int t = 0; t < end; t++) {
            int now = t;
            int laterEnd = horizon == Horizon.LOOKING_AHEAD ? Math.min(later.size(), t + 1 + LATER_FRAMES) : t;
            NetworkInput seen = new NetworkInput(
                    pictures.get(t),
                    decoded.get(t),
                    cleaning,
                    new CodecFacts(clip.decoded().get(t).quantisation(), clip.olderGrid(), clip.fields()),
                    t == 0 || horizon == Horizon.STILL ? null : otherFrame(planes, restored, t, t - 1),
                    IntStream.range(t + 1, laterEnd)
                            .mapToObj(next -> otherFrame(planes, later, now, next))
                            .toList());
            Yuv420 result = Yuv420.blank(luma.width(), luma.height());
            workers.forEachTile(
                    luma,
                    worker -> TileRestorer.of(worker).restore(worker, network, seen, TileRestorer.Blend.WHOLE, result));
            restored.add(result);
            if (t >= firstSampled && t < endSampled) {
                Yuv420 truth = words(planes, List.of(clip.clean().get(t))).get(0);
                IntStream.range(0, TileGrid.count(luma))
                        .forEach(tile -> samples.add(new CompressionSample(seen, truth, luma, tile)));
            }
        }
        return restored;
    }

    private OtherFrame otherFrame(ClipPlanes planes, List<Yuv420> pictures, int from, int to) {
        return new OtherFrame(
                pictures.get(to),
                planes.motion(0, from, to),
                clip.decoded().get(to).quantisation());
    }
}
