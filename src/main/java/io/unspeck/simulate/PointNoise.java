package io.unspeck.simulate;

import io.unspeck.picture.Plane;
import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.function.LongConsumer;

/** Impulse noise, which corrupts single pixels independently. */
final class PointNoise {
    /** Chosen: the number of a burst's bands, and the share of the picture's height that each covers. */
    private static final int BANDS_IN_A_BURST = 4;

    private static final double BAND_HEIGHT_SHARE = 0.05;

    private PointNoise() {}

    static PlaneNoise saltAndPepper(double density, double saltShare, int low, int high) {
        return canvas -> scatter(
                canvas,
                canvas.random(),
                density,
                0,
                canvas.area(),
                () -> canvas.sample(canvas.random().nextDouble() < saltShare ? high : low));
    }

    static PlaneNoise randomValued(double density) {
        return canvas -> scatterRandomValues(canvas, density, 0, canvas.area());
    }

    /** Each bit of each sample flips with the given probability, as on a digital link without error correction. */
    static PlaneNoise bitErrors(double rate) {
        return canvas -> {
            Plane plane = canvas.plane();
            forEachHit(canvas.random(), rate, 0, canvas.area() * plane.depth(), bit -> {
                int x = (int) (bit / plane.depth() % plane.width());
                int y = (int) (bit / plane.depth() / plane.width());
                canvas.corrupt(x, y, plane.get(x, y) ^ 1 << (int) (bit % plane.depth()));
            });
        };
    }

    /** Ignition or a motor: for a few frames in each period, bands of rows fill with impulses. */
    static PlaneNoise bursts(double density, int period, int frames) {
        return canvas -> {
            if (canvas.frame() % period >= frames) {
                return;
            }
            int width = canvas.plane().width();
            int spacing = Math.max(1, canvas.plane().height() / BANDS_IN_A_BURST);
            int rows = (int) Math.max(1, BAND_HEIGHT_SHARE * canvas.plane().height());
            for (long top = canvas.random().nextInt(spacing);
                    top < canvas.plane().height();
                    top += spacing) {
                scatterRandomValues(canvas, density, top * width, Math.min(canvas.area(), (top + rows) * width));
            }
        };
    }

    static PlaneNoise stuck(double density, double darkShare) {
        return canvas -> scatter(canvas, canvas.fixedRandom(), density, 0, canvas.area(), () -> {
            int fromEnd = canvas.fixedRandom().nextInt(56);
            return canvas.sample(canvas.fixedRandom().nextDouble() < darkShare ? fromEnd : 255 - fromEnd);
        });
    }

    private static void scatterRandomValues(PlaneNoise.Canvas canvas, double density, long from, long to) {
        scatter(
                canvas,
                canvas.random(),
                density,
                from,
                to,
                () -> canvas.random().nextInt(canvas.plane().peak() + 1));
    }

    private static void scatter(
            PlaneNoise.Canvas canvas, SplittableRandom places, double density, long from, long to, IntSupplier value) {
        int width = canvas.plane().width();
        forEachHit(
                places, density, from, to, at -> canvas.corrupt((int) at % width, (int) at / width, value.getAsInt()));
    }

    /** Draws the gaps between hits, so that sparse noise costs little. */
    private static void forEachHit(SplittableRandom random, double probability, long from, long to, LongConsumer hit) {
        if (probability == 0) {
            return;
        }
        double perLog = 1 / Math.log1p(-probability);
        for (long at = from; ; at++) {
            at += (long) Math.min(1e15, Math.log(1 - random.nextDouble()) * perLog);
            if (at >= to) {
                return;
            }
            hit.accept(at);
        }
    }
}
