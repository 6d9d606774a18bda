package io.unspeck.simulate;

import io.unspeck.picture.Plane;
import java.util.function.DoubleSupplier;

/** Noise that is added to every pixel. Levels are in grey levels. */
final class AdditiveNoise {
    private AdditiveNoise() {}

    static PlaneNoise gaussian(double sigma) {
        return canvas -> add(canvas.plane(), () -> sigma * canvas.random().nextGaussian());
    }

    static PlaneNoise uniform(double amplitude) {
        return canvas ->
                add(canvas.plane(), () -> amplitude * (2 * canvas.random().nextDouble() - 1));
    }

    private static void add(Plane plane, DoubleSupplier noise) {
        int grey = plane.valuesPerLevel();
        int peak = plane.peak();
        for (int y = 0; y < plane.height(); y++) {
            for (int x = 0; x < plane.width(); x++) {
                int value = plane.get(x, y) + (int) Math.rint(grey * noise.getAsDouble());
                plane.set(x, y, Math.max(0, Math.min(peak, value)));
            }
        }
    }
}
