package io.unspeck.train;

import io.unspeck.picture.FloatPlane;
import java.util.List;

/**
 * Draws real things that look like defects, such as balls, stars and print, into the luma of a clip, so that the
 * network learns to leave them. All ranges and chances here are chosen.
 */
final class LookAlikes {
    private static final int WIRE_PIECES = 8;

    private final List<FloatPlane> frames;
    private final SeededRandom random;
    private final int sceneWidth;
    private final int sceneHeight;

    LookAlikes(List<FloatPlane> frames, SeededRandom random) {
        this.frames = frames;
        this.random = random;
        this.sceneWidth = frames.get(0).width();
        this.sceneHeight = frames.get(0).height();
    }

    /** Draws a ball that is round or drawn out by the shutter, and often too fast for the motion search. */
    void ball() {
        double radius = random.logUniform(2.5, 10);
        double speed = random.between(2, 34);
        double heading = random.angle();
        double shutter = random.chance(0.5) ? 0 : random.between(0, 0.5);
        double softness = random.logUniform(0.15, 2);
        double level = contrasting();
        double x = random.between(20, sceneWidth - 20);
        double y = random.between(20, sceneHeight - 20);
        double right = speed * Math.cos(heading);
        double down = speed * Math.sin(heading);
        for (int t = 0; t < frames.size(); t++) {
            double time = t - frames.size() / 2.0;
            new Stroke(x + time * right, y + time * down, shutter * right, shutter * down, radius, softness)
                    .paint(frames.get(t), level, 1 / (1 + shutter * speed / (4 * radius)));
        }
    }

    /** Draws rain. Each drop is seen once, as a faint streak, and all fall the same way. */
    void rain() {
        double slant = random.normal(0.25);
        double length = random.logUniform(8, 80);
        double opacity = random.between(0.1, 0.7);
        int drops = (int) (random.logUniform(6, 120) * areas());
        for (FloatPlane frame : frames) {
            for (int n = 0; n < drops; n++) {
                double down = length * random.between(0.7, 1.3);
                new Stroke(
                                random.between(0, sceneWidth),
                                random.between(-length, sceneHeight),
                                down * slant,
                                down,
                                random.between(0.4, 1),
                                1)
                        .paint(frame, 235, opacity * random.between(0.4, 1));
            }
        }
    }

    /** Draws stars that twinkle and drift. With more speed they are flakes, sparks or far birds. */
    void stars(double drift) {
        double heading = random.angle();
        double twinkle = random.between(0, 0.2);
        double scatter = random.chance(0.5) ? 0 : 0.15;
        boolean crisp = random.chance(0.35);
        double size = crisp ? 0.3 : random.between(0.5, 1.5);
        for (int n = (int) (random.logUniform(5, 150) * areas()); n > 0; n--) {
            double x = random.between(0, sceneWidth);
            double y = random.between(0, sceneHeight);
            double light = random.logUniform(crisp ? 80 : 10, 300);
            double right = drift * (Math.cos(heading) + random.normal(scatter));
            double down = drift * (Math.sin(heading) + random.normal(scatter));
            for (int t = 0; t < frames.size(); t++) {
                double atX = x + t * right;
                double atY = y + t * down;
                glow(
                        frames.get(t),
                        crisp ? Math.rint(atX) : atX,
                        crisp ? Math.rint(atY) : atY,
                        size,
                        light * (1 + random.normal(twinkle)));
            }
        }
    }

    static void glow(FloatPlane frame, double x, double y, double size, double light) {
        for (int row = (int) y - 4; row <= y + 5; row++) {
            for (int column = (int) x - 4; column <= x + 5; column++) {
                double squared = (column - x) * (column - x) + (row - y) * (row - y);
                frame.add(column, row, light * Math.exp(-squared / (2 * size * size)));
            }
        }
    }

    /** Draws a meteor, whose streak in each frame starts about where the last one ended. */
    void meteor() {
        double speed = random.between(3, 22);
        double heading = random.angle();
        double right = speed * Math.cos(heading);
        double down = speed * Math.sin(heading);
        double x = random.between(40, sceneWidth - 40) - 3 * right;
        double y = random.between(30, sceneHeight - 30) - 3 * down;
        double width = random.between(0.8, 3);
        for (int t = 0; t < frames.size(); t++) {
            new Stroke(x + t * right, y + t * down, right, down, width, 2 * width)
                    .paint(frames.get(t), 255, random.between(0.6, 1));
        }
    }

    /** Lines of made-up letters, which stand, roll, or change at one frame. */
    void caption(int lines) {
        double height = random.logUniform(5, 22);
        double level = contrasting();
        double right = random.chance(0.25) ? random.between(-8, 0) : 0;
        double down = random.chance(0.25) ? -random.below(12) : 0;
        int change = random.chance(0.5) ? random.below(frames.size()) : 0;
        double left = random.between(-20, 100);
        double top = lines > 3 ? 0 : random.between(0, sceneHeight - height);
        double weight = Math.max(0.5, height * random.between(0.01, 0.09));
        boolean crisp = random.chance(0.6);
        List<Long> texts = List.of(random.seed(), random.seed());
        for (int t = random.chance(0.5) ? change : 0; t < frames.size(); t++) {
            SeededRandom text = new SeededRandom(texts.get(t < change ? 0 : 1));
            for (int line = 0; line < lines; line++) {
                for (int letter = text.below(sceneWidth / 6); letter >= 0; letter--) {
                    double x = left + t * right + letter * 0.75 * height;
                    double y = top + t * down + line * 1.5 * height;
                    for (int stroke = text.below(5); stroke > 0; stroke--) {
                        letterStroke(crisp ? Math.rint(x) : x, crisp ? Math.rint(y) : y, height, weight, text)
                                .paint(frames.get(t), level, 1);
                    }
                }
            }
        }
    }

    /** From one point of a 3x3 grid to another, which may be the same. */
    private static Stroke letterStroke(double x, double y, double height, double weight, SeededRandom text) {
        double across = Math.rint(height / 4);
        double down = Math.rint(height / 2);
        int column = text.below(3);
        int row = text.below(3);
        return new Stroke(
                x + column * across,
                y + row * down,
                (text.below(3) - column) * across,
                (text.below(3) - row) * down,
                weight,
                1);
    }

    /** A rule along the rows, or a wire that slants and sags; it may move up or down. */
    void line() {
        boolean wire = random.chance(0.5);
        double length = wire ? random.logUniform(100, 600) : random.logUniform(15, 600);
        double x = random.between(0, sceneWidth) - length / 2;
        double y = random.below(sceneHeight);
        double right = random.chance(0.5) ? 0 : random.normal(6);
        double down = random.chance(0.3) ? 0 : wire ? random.normal(2) : Math.rint(random.normal(3));
        double slope = wire ? random.normal(0.06) : 0;
        double sag = wire ? random.normal(5e-4) : 0;
        double level = contrasting();
        double opacity = Math.min(1, random.between(0.4, 1.6));
        double weight = wire ? random.between(0.3, 1.1) : random.chance(0.7) ? 0.5 : 1;
        double piece = length / WIRE_PIECES;
        for (int t = 0; t < frames.size(); t++) {
            for (double along = -length / 2; along < length / 2 - 1; along += piece) {
                double drop = (slope + sag * (2 * along + piece)) * piece;
                new Stroke(
                                x + length / 2 + along + t * right,
                                y + t * down + (slope + sag * along) * along,
                                piece,
                                drop,
                                weight,
                                1)
                        .paint(frames.get(t), level, opacity);
            }
        }
    }

    /** A screen's boxes, rules, dashes and dots, exact to the pixel; a few come or go at one frame. */
    void widgets() {
        int scroll = random.chance(0.2) ? random.below(40) : 0;
        for (int n = (int) (random.logUniform(3, 40) * areas()); n > 0; n--) {
            int x = random.below(sceneWidth);
            int y = random.below(sceneHeight);
            int width = (int) random.logUniform(1, 150);
            int height = random.chance(0.4) ? 1 : (int) random.logUniform(1, 40);
            int dash = random.chance(0.15) ? 1 + random.below(4) : sceneWidth;
            double level = random.chance(0.5) ? contrasting() : random.between(0, 255);
            double fill = random.chance(0.5) ? 0 : random.between(0, 1);
            int from = random.chance(0.1) ? random.below(frames.size() - 1) : 0;
            int to = from == 0 && random.chance(0.1) ? 2 + random.below(frames.size() - 2) : frames.size();
            for (int t = from; t < to; t++) {
                for (int k = 0; k < width * height; k++) {
                    int right = k % width;
                    int down = k / width;
                    boolean rim = right == 0 || down == 0 || right == width - 1 || down == height - 1;
                    if (x + right < sceneWidth && (right + down) / dash % 2 == 0) {
                        CleanScene.blend(
                                frames.get(t),
                                x + right,
                                Math.floorMod(y + down - t * scroll, sceneHeight),
                                level,
                                rim ? 1 : fill);
                    }
                }
            }
        }
    }

    /** How many times larger the frames are than those that a network is trained on. */
    private double areas() {
        return (double) sceneWidth * sceneHeight / (CleanScene.WIDTH * CleanScene.HEIGHT);
    }

    private double contrasting() {
        return random.chance(0.6) ? random.between(180, 255) : random.between(0, 70);
    }
}
