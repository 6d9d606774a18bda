package io.unspeck.simulate;

import io.unspeck.api.model.Planes;
import io.unspeck.media.CodecLoop;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Damages the frames of one stream. The same seed and the same frames always give the same result. */
public final class Simulator implements AutoCloseable {
    /** Chosen: the mask shows a pixel that a defect changes by this many grey levels. */
    private static final int LEAST_MARKED_LEVELS = 4;

    /** Each layer's codec is kept, since it remembers earlier frames. */
    private final Map<Integer, CodecLoop> codecs = new HashMap<>();

    private Simulation simulation = Simulation.NONE;
    private PictureFormat format = new PictureFormat(1, 1, PixelLayout.GREY8);

    /** Damaged copies of a whole clip. */
    public static List<Picture> damaged(List<Picture> clip, Simulation simulation) {
        List<Picture> noisy = clip.stream().map(Picture::copy).toList();
        try (Simulator simulator = new Simulator()) {
            for (int t = 0; t < noisy.size(); t++) {
                simulator.apply(
                        simulation, noisy.get(t), new Picture(noisy.get(t).format()), t);
            }
        }
        return noisy;
    }

    /** Damages the picture in place, and draws into the mask which pixels were corrupted. */
    public void apply(Simulation wanted, Picture picture, Picture mask, long frame) {
        if (!wanted.equals(simulation) || !picture.format().equals(format)) {
            close();
            simulation = wanted;
            format = picture.format();
        }
        for (int p = 0; p < picture.layout().colourPlanes(); p++) {
            mask.plane(p).fill(0);
        }
        applyUpTo(simulation.layers().size() - 1, picture, mask, frame);
    }

    private void applyUpTo(int layer, Picture picture, Picture mask, long frame) {
        if (layer < 0) {
            return;
        }
        NoiseSpec spec = simulation.layers().get(layer);
        if (spec.effect() instanceof LayerEffect.Enlarge enlarge) {
            applySmaller(layer - 1, enlarge.factor(), picture, mask, frame);
            return;
        }
        applyUpTo(layer - 1, picture, mask, frame);
        long seed = mix(simulation.seed(), layer);
        if (spec.effect() instanceof LayerEffect.OnPlanes noise) {
            PixelLayout layout = picture.layout();
            for (int p = 0;
                    p < (simulation.planes() == Planes.ALL ? layout.colourPlanes() : layout.detailPlanes());
                    p++) {
                long lasting = mix(seed, p);
                noise.model()
                        .apply(new PlaneNoise.Canvas(
                                picture.plane(p),
                                mask.plane(p),
                                frame,
                                new SplittableRandom(mix(lasting, frame)),
                                new SplittableRandom(lasting)));
            }
        } else if (spec.effect() instanceof LayerEffect.OnSignal noise) {
            Signal change = noise.chain()
                    .change(Signal.of(picture), new SplittableRandom(mix(seed, frame)), new SplittableRandom(seed));
            change.addTo(picture);
            if (spec.kind().isSparse()) {
                mark(change.luma(), LEAST_MARKED_LEVELS, mask);
            }
        } else if (spec.effect() instanceof LayerEffect.Lasting damage) {
            damage.model()
                    .change(
                            Signal.of(picture),
                            frame,
                            new SplittableRandom(mix(seed, frame)),
                            new SplittableRandom(seed))
                    .addTo(picture);
        } else if (spec.effect() instanceof LayerEffect.Compress compress) {
            compress(layer, compress, picture);
        }
    }

    /** Only the damage is enlarged, so that the clean picture stays the truth to score against. */
    private void applySmaller(int layer, double factor, Picture picture, Picture mask, long frame) {
        int width = picture.format().width();
        int height = picture.format().height();
        Picture small = resized(picture, (int) Math.ceil(width / factor), (int) Math.ceil(height / factor));
        Picture clean = small.copy();
        Picture smallMask = new Picture(small.format());
        applyUpTo(layer, small, smallMask, frame);
        for (int p = 0; p < picture.layout().colourPlanes(); p++) {
            Plane plane = picture.plane(p);
            FloatPlane.of(small.plane(p))
                    .plus(-1, FloatPlane.of(clean.plane(p)))
                    .resized(plane.width(), plane.height())
                    .addTo(plane);
        }
        mark(FloatPlane.of(smallMask.plane(0)).resized(width, height), 64, mask);
    }

    public static Picture resized(Picture picture, int width, int height) {
        Picture result = new Picture(new PictureFormat(width, height, picture.layout()));
        for (int p = 0; p < picture.layout().colourPlanes(); p++) {
            Plane plane = result.plane(p);
            FloatPlane.of(picture.plane(p))
                    .resized(plane.width(), plane.height())
                    .addTo(plane);
        }
        return result;
    }

    private static void mark(FloatPlane change, int least, Picture mask) {
        for (int p = 0; p < mask.layout().detailPlanes(); p++) {
            change.map(value -> Math.abs(value) >= least ? 256 : 0).addTo(mask.plane(p));
        }
    }

    /** The codec sees 8-bit 4:2:0 of an even size, whatever the picture is; its error is added to the picture. */
    private void compress(int layer, LayerEffect.Compress how, Picture picture) {
        Signal signal = Signal.of(picture);
        Picture sent = signal.toYuv420();
        CodecLoop codec =
                codecs.computeIfAbsent(layer, key -> new CodecLoop(how.codec(), how.quantiser(), false, sent.format()));
        Signal error = Signal.of(codec.pass(sent).get(0)).minus(Signal.of(sent));
        new Signal(error.luma().cropped(signal.luma().width(), signal.luma().height()), error.blue(), error.red())
                .addTo(picture);
    }

    private static long mix(long seed, long part) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + part).nextLong();
    }

    @Override
    public void close() {
        codecs.values().forEach(CodecLoop::close);
        codecs.clear();
    }
}
