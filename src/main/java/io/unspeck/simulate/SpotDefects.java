package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import java.util.SplittableRandom;

/** Radiation hits and film dirt: marks that last for one frame and have no direction. All constants are chosen. */
final class SpotDefects {
    private static final double HAIR_SHARE = 0.2;
    private static final double BRIGHT_DIRT_SHARE = 0.35;
    private static final double DIRT_BLUR_PIXELS = 0.6;

    private SpotDefects() {}

    /**
     * Particles leave charge along a track through the sensor, and it spreads to the sites around.
     *
     * @param charge the mean for each pixel of a track, in grey levels
     * @param track the mean length
     */
    static SignalNoise snow(double density, double charge, double size, double track, double darkShare) {
        return (picture, random, fixedRandom) -> {
            FloatPlane hits = picture.luma().blank();
            for (long n = SignalNoise.randomCount(density * hits.values().length, random); n > 0; n--) {
                double x = random.nextDouble(hits.width());
                double y = random.nextDouble(hits.height());
                double angle = random.nextDouble(2 * Math.PI);
                double left = charge * random.nextExponential() * (random.nextDouble() < darkShare ? -1 : 1);
                do {
                    hits.add((int) x, (int) y, left);
                    x += Math.cos(angle);
                    y += Math.sin(angle);
                } while (random.nextDouble() * track > 1);
            }
            return Signal.ofLuma(hits.blurred(size, size));
        };
    }

    /** Ragged flecks and curled hairs: dark if they lay on the print, and bright if on the negative. */
    static SignalNoise dirt(double density, double size) {
        return (picture, random, fixedRandom) -> {
            FloatPlane cover = picture.luma().blank();
            double left = density * cover.values().length;
            double meanArea = size * size / 8;
            for (long n = SignalNoise.randomCount(left / meanArea, random); n > 0; n--) {
                fleck(cover, 1 + (size - 1) * Math.pow(random.nextDouble(), 2), random);
            }
            FloatPlane soft = cover.blurred(DIRT_BLUR_PIXELS, DIRT_BLUR_PIXELS);
            FloatPlane hidden = Signal.halfOf(soft, soft.map(Math::abs));
            return new Signal(
                    soft.with(picture.luma(), (share, level) -> Math.abs(share) * ((share > 0 ? 240 : 12) - level)),
                    hidden.with(picture.blue(), (share, level) -> -share * level),
                    hidden.with(picture.red(), (share, level) -> -share * level));
        };
    }

    /** Discs along a random walk; the cover is negative for dark dirt. */
    private static void fleck(FloatPlane cover, double size, SplittableRandom random) {
        boolean hair = random.nextDouble() < HAIR_SHARE;
        double opacity = random.nextDouble(0.3, 1) * (random.nextDouble() < BRIGHT_DIRT_SHARE ? 1 : -1);
        double x = random.nextDouble(cover.width());
        double y = random.nextDouble(cover.height());
        double angle = random.nextDouble(2 * Math.PI);
        for (double walked = 0; walked < (hair ? 3 * size : size); ) {
            double radius = hair ? 0.8 : 0.6 + size * random.nextDouble(0.1, 0.35);
            for (int row = (int) (y - radius - 1); row <= y + radius + 1; row++) {
                for (int column = (int) (x - radius - 1); column <= x + radius + 1; column++) {
                    double inside = Math.min(1, radius + 0.5 - Math.hypot(column - x, row - y));
                    if (inside * Math.abs(opacity) > Math.abs(cover.get(column, row))) {
                        cover.add(column, row, inside * opacity - cover.get(column, row));
                    }
                }
            }
            angle += random.nextGaussian() * (hair ? 0.15 : 1);
            x += radius * Math.cos(angle);
            y += radius * Math.sin(angle);
            walked += radius;
        }
    }
}
