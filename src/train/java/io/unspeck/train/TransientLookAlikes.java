package io.unspeck.train;

import io.unspeck.picture.FloatPlane;
import java.util.List;

/**
 * Draws real things that are new in every frame into the luma of a clip. Each mark alone looks like a defect; what gives
 * them away is that they keep to their part of the scene.
 */
final class TransientLookAlikes {
    private final List<FloatPlane> frames;
    private final SeededRandom random;
    private final int width;
    private final int height;

    TransientLookAlikes(List<FloatPlane> frames, SeededRandom random) {
        this.frames = frames;
        this.random = random;
        this.width = frames.get(0).width();
        this.height = frames.get(0).height();
    }

    void addOne() {
        random.<Runnable>oneOf(List.of(
                        this::lightTrails,
                        this::lightTrails,
                        this::bursts,
                        this::bursts,
                        this::passingLights,
                        this::glitter,
                        this::swayingTexture,
                        this::fallingFlakes))
                .run();
    }

    /** In a time-lapse, each frame has other cars, drawn out along the lanes of a road. */
    private void lightTrails() {
        double heading = random.chance(0.5) ? random.normal(0.12) : random.angle();
        double bend = random.normal(0.4) / width;
        double roadX = width * random.between(0.2, 0.8);
        double roadY = height * random.between(0.2, 0.9);
        double roadWidth = height * random.logUniform(0.04, 0.4);
        double length = random.logUniform(10, 250);
        double radius = random.logUniform(0.5, 2.2);
        double cars = random.logUniform(1, 25);
        for (FloatPlane frame : frames) {
            for (int car = (int) (cars * random.between(0.3, 1.7) + random.between(0, 1)); car > 0; car--) {
                double lane = roadWidth * random.between(-0.5, 0.5);
                double start = width * random.between(-0.7, 0.5);
                double piece = length * random.between(0.5, 1.5) / 4;
                double opacity = random.between(0.3, 1);
                double softness = random.between(1, 3);
                for (double along = start; along < start + 3.5 * piece; along += piece) {
                    double aside = lane + bend * along * along;
                    double swerve = bend * (2 * along + piece) * piece;
                    new Stroke(
                                    roadX + along * Math.cos(heading) - aside * Math.sin(heading),
                                    roadY + along * Math.sin(heading) + aside * Math.cos(heading),
                                    piece * Math.cos(heading) - swerve * Math.sin(heading),
                                    piece * Math.sin(heading) + swerve * Math.cos(heading),
                                    radius,
                                    softness)
                            .paint(frame, 245, opacity);
                }
            }
        }
    }

    /** Fireworks, a sparkler or a grinder: sparks fly out from a point, fall, and blink. Drawn ones are single pixels. */
    private void bursts() {
        boolean crisp = random.chance(0.35);
        double blinking = random.chance(0.3) ? 0 : random.between(0.1, 0.8);
        double shutter = crisp || random.chance(0.4) ? 0 : random.between(0.3, 2);
        double size = crisp ? random.between(0.25, 0.5) : random.between(0.5, 1.4);
        for (int burst = random.below(4); burst >= 0; burst--) {
            double x = random.between(0, width);
            double y = random.between(0, height);
            double reach = height * random.logUniform(0.1, 0.5);
            double age = random.logUniform(1.5, 30);
            for (int spark = (int) random.logUniform(15, 100 + 4 * reach); spark > 0; spark--) {
                double heading = random.angle();
                double speed = reach / (age + frames.size() / 2.0) * Math.sqrt(random.between(0.02, 1));
                double light = random.logUniform(60, 280);
                for (int t = 0; t < frames.size(); t++) {
                    double right = speed * Math.cos(heading);
                    double down = speed * (Math.sin(heading) + 0.02 * t);
                    double atX = x + right * (age + t);
                    double atY = y + down * (age + t);
                    if (random.chance(blinking)) {
                        continue;
                    }
                    if (shutter > 0) {
                        new Stroke(atX, atY, shutter * right, shutter * down, size, 1.2)
                                .paint(frames.get(t), 250, Math.min(1, light / 200));
                    } else {
                        LookAlikes.glow(
                                frames.get(t), crisp ? Math.rint(atX) : atX, crisp ? Math.rint(atY) : atY, size, light);
                    }
                }
            }
        }
    }

    /** Seen from a car, lamps fly outwards ever faster, and those that run on the mains or a dimmer miss frames. */
    private void passingLights() {
        double aheadX = width * random.between(0.3, 0.7);
        double aheadY = height * random.between(0.4, 0.7);
        double growth = random.logUniform(0.01, 0.2);
        for (int lamp = (int) random.logUniform(3, 30); lamp > 0; lamp--) {
            double right = random.normal(width / 6.0);
            double down = random.normal(height / 12.0) - height / 16.0;
            double radius = random.logUniform(1, 5);
            double dark = random.chance(0.4) ? random.between(0.2, 0.7) : 0;
            double shutter = growth * random.between(0, 0.8);
            for (FloatPlane frame : frames) {
                right *= 1 + growth;
                down *= 1 + growth;
                if (!random.chance(dark)) {
                    new Stroke(aheadX + right, aheadY + down, shutter * right, shutter * down, radius, 1 + radius)
                            .paint(frame, 245, random.between(0.6, 1));
                }
            }
        }
    }

    /** Sun on water or tinsel: glints come and go within one area, whose ripples change too. */
    private void glitter() {
        Patch patch = swayingPatch(random.logUniform(3, 20));
        double glints = random.logUniform(3e-4, 1e-2) * patch.across * patch.down;
        double size = random.between(0.4, 1.2);
        double stretch = random.chance(0.5) ? 0 : random.logUniform(1, 8);
        for (FloatPlane frame : frames) {
            for (int n = (int) (glints + random.between(0, 1)); n > 0; n--) {
                new Stroke(
                                patch.x + random.normal(patch.across / 2),
                                patch.y + random.normal(patch.down / 2),
                                stretch * random.between(0, 1),
                                random.normal(0.2 * stretch),
                                size,
                                1.3)
                        .paint(frame, 250, random.between(0.3, 1));
            }
        }
    }

    /** Grass and leaves in the wind. */
    private void swayingTexture() {
        swayingPatch(random.logUniform(10, 45));
    }

    /** The middle of an area, and how far it reaches from there, in pixels. */
    private record Patch(double x, double y, double across, double down) {}

    /** Adds a fine texture that each frame bends anew, by more than a search for motion can follow. */
    private Patch swayingPatch(double contrast) {
        Patch patch = new Patch(
                random.between(0, width),
                height * random.between(0.3, 1),
                width * random.logUniform(0.15, 1),
                height * random.logUniform(0.1, 0.5));
        FloatPlane texture = noise(width, height, random.logUniform(0.5, 3), random.logUniform(0.5, 4));
        double sway = random.logUniform(0.7, 5);
        for (FloatPlane frame : frames) {
            FloatPlane bend = noise(width / 8 + 2, height / 8 + 2, 0.6, 0.6);
            for (int y = 0; y < height; y++) {
                for (int x = 0; x < width; x++) {
                    double right = (x - patch.x) / patch.across;
                    double down = (y - patch.y) / patch.down;
                    double inside = 3 * (1.3 - right * right - down * down);
                    if (inside > 0) {
                        double shift = sway * bend.sample(x / 8.0, y / 8.0);
                        frame.add(x, y, Math.min(1, inside) * contrast * texture.sample(x + shift, y + shift / 2));
                    }
                }
            }
        }
        return patch;
    }

    /** Blurred noise with a standard deviation of 1. */
    private FloatPlane noise(int across, int down, double blurAcross, double blurDown) {
        FloatPlane noise =
                FloatPlane.drawn(across, down, () -> random.normal(1)).blurred(blurAcross, blurDown);
        return noise.times(1 / Math.sqrt(noise.meanSquare()));
    }

    /** Snow and confetti fall everywhere and faster than motion is found, but each flake goes on in the next frame. */
    private void fallingFlakes() {
        double wind = random.normal(0.4);
        double speed = random.logUniform(2, 16);
        double shutter = random.between(0, 0.8);
        for (int n = (int) (random.logUniform(2e-4, 4e-3) * width * height); n > 0; n--) {
            double nearness = random.logUniform(0.4, 2);
            double down = speed * nearness;
            double right = down * (wind + random.normal(0.2));
            double x = random.between(0, width);
            double y = random.between(0, height);
            double opacity = random.between(0.2, 0.9);
            for (int t = 0; t < frames.size(); t++) {
                double time = t - frames.size() / 2.0;
                new Stroke(x + time * right, y + time * down, shutter * right, shutter * down, nearness, 1 + nearness)
                        .paint(frames.get(t), 235, opacity);
            }
        }
    }
}
