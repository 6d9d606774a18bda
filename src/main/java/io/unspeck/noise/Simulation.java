package io.unspeck.noise;

import io.unspeck.api.model.Planes;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import java.util.List;
import java.util.SplittableRandom;

/** Layers of noise, applied in order. The same seed, frame number and picture always give the same result. */
public record Simulation(List<NoiseSpec> layers, long seed, Planes planes) {
    public static final Simulation NONE = new Simulation(List.of(), 0, Planes.LUMA);

    public static Simulation parse(List<String> layers, long seed, Planes planes) {
        return new Simulation(layers.stream().map(NoiseSpec::parse).toList(), seed, planes);
    }

    public boolean isEmpty() {
        return layers.isEmpty();
    }

    /** Damages the picture in place, and draws into the mask which pixels were struck. */
    public void apply(Picture picture, Picture mask, long frame) {
        PixelLayout layout = picture.layout();
        for (int p = 0; p < layout.colourPlanes(); p++) {
            mask.plane(p).fill(0);
            if (planes == Planes.ALL || p < layout.detailPlanes()) {
                for (int layer = 0; layer < layers.size(); layer++) {
                    long lasting = mix(mix(seed, layer), p);
                    layers.get(layer)
                            .model()
                            .apply(new NoiseModel.Canvas(
                                    picture.plane(p),
                                    mask.plane(p),
                                    frame,
                                    new SplittableRandom(mix(lasting, frame)),
                                    new SplittableRandom(lasting)));
                }
            }
        }
    }

    private static long mix(long seed, long part) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + part).nextLong();
    }
}
