package io.unspeck.simulate;

import io.unspeck.picture.Plane;
import java.util.SplittableRandom;

/** Damage that covers several touching pixels. Its density is the share of the picture covered, before overlaps. */
final class ShapedNoise {
    private static final int SHORTEST_STREAK_PIXELS = 8;
    private static final int BLACK_LEVEL = 16;
    private static final int WHITE_LEVEL = 235;

    private ShapedNoise() {}

    /** Tape dropouts and FM sparkle: one line high, a solid head, and a comet tail that fades. */
    static PlaneNoise streaks(double density, int longest, double tail) {
        return canvas -> {
            SplittableRandom random = canvas.random();
            for (long n = randomCount(canvas, density, (SHORTEST_STREAK_PIXELS + longest) / 2.0); n > 0; n--) {
                int left = random.nextInt(canvas.plane().width());
                int y = random.nextInt(canvas.plane().height());
                int length = random.nextInt(SHORTEST_STREAK_PIXELS, longest + 1);
                int level = random.nextInt(3) == 0 ? BLACK_LEVEL : WHITE_LEVEL;
                for (int i = 0; i < Math.min(length, canvas.plane().width() - left); i++) {
                    canvas.tint(left + i, y, level, Math.min(1, (length - i) / (tail * length)));
                }
            }
        };
    }

    /** Film dirt: soft-edged ellipses, mostly dark, up to {@code size} pixels across. */
    static PlaneNoise dust(double density, double size) {
        double least = Math.min(1, size / 4);
        double meanRadius = (least + size / 2) / 2;
        return canvas -> {
            SplittableRandom random = canvas.random();
            for (long n = randomCount(canvas, density, Math.PI * meanRadius * meanRadius); n > 0; n--) {
                blotch(canvas, random.nextDouble(least, size / 2), random.nextDouble(least, size / 2));
            }
        };
    }

    private static void blotch(PlaneNoise.Canvas canvas, double length, double breadth) {
        SplittableRandom random = canvas.random();
        Plane plane = canvas.plane();
        int centreX = random.nextInt(plane.width());
        int centreY = random.nextInt(plane.height());
        double angle = random.nextDouble(Math.PI);
        int level = random.nextInt(4) == 0 ? WHITE_LEVEL : BLACK_LEVEL;
        int reach = (int) Math.max(length, breadth);
        for (int y = Math.max(0, centreY - reach); y <= Math.min(plane.height() - 1, centreY + reach); y++) {
            for (int x = Math.max(0, centreX - reach); x <= Math.min(plane.width() - 1, centreX + reach); x++) {
                double along = (x - centreX) * Math.cos(angle) + (y - centreY) * Math.sin(angle);
                double across = (y - centreY) * Math.cos(angle) - (x - centreX) * Math.sin(angle);
                double inside = 1 - Math.hypot(along / length, across / breadth);
                if (inside > 0) {
                    canvas.tint(x, y, level, Math.min(1, 0.3 + inside * Math.min(length, breadth)));
                }
            }
        }
    }

    private static long randomCount(PlaneNoise.Canvas canvas, double density, double meanArea) {
        return SignalNoise.randomCount(density * canvas.area() / meanArea, canvas.random());
    }
}
