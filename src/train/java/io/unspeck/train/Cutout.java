package io.unspeck.train;

import io.unspeck.picture.FloatPlane;
import io.unspeck.simulate.Signal;

/** A piece of a photograph that moves, turns, bends and changes its shade: the background, or a thing before it. */
final class Cutout {
    /** Chosen: the piece is so much larger than what shows, to leave room for its motion. */
    private static final int MARGIN_PIXELS = 48;

    private final Signal texture;
    private final double[] xs;
    private final double[] ys;
    private final double speed;
    private final double radius;
    private final double zoom;
    private final double squash;
    private final double turning;
    private final double growing;
    private final double edge;
    private final Wave bending;
    private final Wave outline;
    private final Wave shading;

    /** A ripple that travels in one direction. */
    private record Wave(double height, double perPixel, double perFrame, double phase) {
        static Wave drawn(double height, SeededRandom random) {
            return new Wave(height, random.logUniform(0.02, 0.25), random.normal(0.8), random.angle());
        }

        float[] along(int length, int frame, int turn) {
            float[] values = new float[length];
            for (int i = 0; i < length; i++) {
                values[i] = (float) (height * Math.sin(perPixel * i + perFrame * frame + phase * turn));
            }
            return values;
        }
    }

    /** @param squash 2 for a field, which skips every other row */
    Cutout(Photos photos, boolean background, double squash, int frames, SeededRandom random) {
        this.xs = new double[frames];
        this.ys = new double[frames];
        boolean still = background && random.chance(0.35);
        this.speed = still ? 0 : background ? random.logUniform(0.1, 10) : random.logUniform(0.5, 24);
        this.radius = background ? Double.POSITIVE_INFINITY : random.logUniform(8, 70);
        this.zoom = random.between(0.7, 1.1);
        this.squash = squash;
        double restless = still ? 0 : background ? random.logUniform(0.03, 1) : random.logUniform(0.3, 6);
        this.turning = random.normal(0.012 * restless);
        this.growing = random.normal(0.008 * restless);
        this.edge = random.logUniform(0.8, 1.5 + speed / 3);
        this.bending = Wave.drawn(random.chance(0.5) ? Math.min(3, restless * random.between(0, 2)) : 0, random);
        this.outline = Wave.drawn(background ? 0 : random.between(0, 0.35) * radius, random);
        this.shading = Wave.drawn(random.chance(0.3) ? restless * random.between(0, 0.02) : 0, random);

        double heading = random.angle();
        int side = 2 * (MARGIN_PIXELS + (int) Math.min(CleanScene.WIDTH / 2.0, radius));
        Signal piece =
                photos.piece(side, background ? (int) (squash * CleanScene.HEIGHT) + 2 * MARGIN_PIXELS : side, random);
        double smear = random.chance(0.6) ? speed * random.between(0.03, 0.2) : 0;
        this.texture = smear < 0.3
                ? piece
                : new Signal(
                        piece.luma()
                                .blurred(
                                        smear * Math.abs(Math.cos(heading)) + 0.1,
                                        smear * Math.abs(Math.sin(heading)) + 0.1),
                        piece.blue(),
                        piece.red());
        double x = background ? CleanScene.WIDTH / 2.0 : random.between(0, CleanScene.WIDTH);
        double y = background ? CleanScene.HEIGHT / 2.0 : random.between(0, CleanScene.HEIGHT);
        double shake = speed * random.between(0, 0.25);
        for (int t = 0; t < frames; t++) {
            xs[t] = x + (t - frames / 2.0) * speed * Math.cos(heading) + random.normal(shake);
            ys[t] = y + (t - frames / 2.0) * speed * Math.sin(heading) / squash + random.normal(shake);
        }
    }

    /** In pixels a frame. */
    double speed() {
        return speed;
    }

    void paint(Signal canvas, int t) {
        double size = zoom * (1 + growing * t);
        double cos = size * Math.cos(turning * t);
        double sin = size * Math.sin(turning * t);
        float[] rowBend = bending.along(CleanScene.HEIGHT, t, 1);
        float[] columnBend = bending.along(CleanScene.WIDTH, t, 2);
        float[] rowOutline = outline.along(CleanScene.HEIGHT, t / 3, 1);
        float[] columnOutline = outline.along(CleanScene.WIDTH, t / 3, 2);
        float[] rowShade = shading.along(CleanScene.HEIGHT, t, 1);
        float[] columnShade = shading.along(CleanScene.WIDTH, t, 2);
        FloatPlane luma = texture.luma();
        for (int y = 0; y < CleanScene.HEIGHT; y++) {
            for (int x = 0; x < CleanScene.WIDTH; x++) {
                double right = x - xs[t] + rowBend[y];
                double down = (y - ys[t]) * squash + columnBend[x];
                double inside =
                        (radius + rowOutline[y] + columnOutline[x] - Math.sqrt(right * right + down * down)) / edge;
                if (inside <= 0) {
                    continue;
                }
                double cover = inside < 1 ? inside : 1;
                double u = luma.width() / 2.0 + cos * right - sin * down;
                double v = luma.height() / 2.0 + sin * right + cos * down;
                CleanScene.blend(canvas.luma(), x, y, luma.sample(u, v) * (1 + rowShade[y] + columnShade[x]), cover);
                if ((x | y) % 2 == 0) {
                    CleanScene.blend(canvas.blue(), x / 2, y / 2, texture.blue().sample(u / 2, v / 2), cover);
                    CleanScene.blend(canvas.red(), x / 2, y / 2, texture.red().sample(u / 2, v / 2), cover);
                }
            }
        }
    }
}
