package io.unspeck.train;

import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.simulate.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A short clean clip: moving cutouts of photographs or a real shot, with things drawn in that must stay. All ranges and
 * chances here are chosen.
 *
 * @param panning whether the whole picture moves, which is what tells a hot pixel from a star
 */
record CleanScene(List<Signal> frames, boolean panning) {
    static final int WIDTH = 240;
    static final int HEIGHT = 128;
    static final int FRAMES = 6;

    /** @param lookAlikes scales the chance of each thing that must stay */
    static CleanScene drawn(Photos photos, double lookAlikes, SeededRandom random) {
        return drawn(photos, FRAMES, lookAlikes, random);
    }

    static CleanScene drawn(Photos photos, int count, double lookAlikes, SeededRandom random) {
        List<Signal> frames = IntStream.range(0, count)
                .mapToObj(t -> Signal.ofLuma(new FloatPlane(WIDTH, HEIGHT)))
                .toList();
        int cut = random.chance(0.06) ? 1 + random.below(count - 1) : count;
        double speed = paintShot(photos, frames, 0, cut, random);
        if (cut < count) {
            paintShot(photos, frames, cut, count, random);
        }
        return new CleanScene(frames, speed > 1 && cut == count).withLookAlikes(lookAlikes, random);
    }

    /**
     * Draws things that must stay into these frames, which may have any size, and changes their light.
     *
     * @param share scales the chance of each thing
     */
    CleanScene withLookAlikes(double share, SeededRandom random) {
        List<FloatPlane> luma = frames.stream().map(Signal::luma).toList();
        boolean night = random.chance(0.1);
        boolean page = !night && random.chance(0.06);
        if (night || page) {
            double base = night || random.chance(0.3) ? random.between(5, 50) : random.between(180, 240);
            double left = random.chance(0.5) ? 0 : random.between(0, night ? 0.4 : 0.15);
            luma.forEach(plane -> change(plane, left, base));
        }
        addLookAlikes(
                new LookAlikes(luma, random), share, night, page, luma.get(0).height(), random);
        if (!page && random.chance(night ? 0.5 : 0.12 * share)) {
            new TransientLookAlikes(luma, random).addOne();
        }
        light(luma, random);
        if (random.chance(0.25)) {
            blank(luma, random);
        }
        return new CleanScene(frames, panning && !night && !page);
    }

    /** Darkens these frames. */
    CleanScene byNight(SeededRandom random) {
        double gain = random.between(0, 0.5);
        double black = random.between(0, 20);
        frames.forEach(frame -> change(frame.luma(), gain, black));
        return this;
    }

    /** Turns these frames into negatives. */
    void invert() {
        frames.forEach(frame -> change(frame.luma(), -1, 255));
    }

    /** Makes these frames flicker, as old film does. */
    CleanScene flickering(SeededRandom random) {
        double depth = random.logUniform(0.01, 0.08);
        frames.forEach(frame -> change(frame.luma(), 1 + random.normal(depth), 0));
        return this;
    }

    private static double paintShot(Photos photos, List<Signal> frames, int from, int to, SeededRandom random) {
        double squash = random.chance(0.15) ? 2 : 1;
        List<Cutout> layers = new ArrayList<>(List.of(new Cutout(photos, true, squash, frames.size(), random)));
        for (int n = random.below(5); n > 0; n--) {
            layers.add(new Cutout(photos, false, squash, frames.size(), random));
        }
        for (int t = from; t < to; t++) {
            for (Cutout layer : layers) {
                layer.paint(frames.get(t), t);
            }
        }
        return layers.get(0).speed();
    }

    private static void addLookAlikes(
            LookAlikes lookAlikes, double share, boolean night, boolean page, int height, SeededRandom random) {
        if (random.chance(night ? 0.75 : 0.01 * share)) {
            lookAlikes.stars(random.chance(0.4) ? 0 : random.logUniform(0.05, night ? 5 : 3));
        }
        if (random.chance(night ? 0.4 : 0.02 * share)) {
            lookAlikes.meteor();
        }
        for (int n = random.chance(0.25 * share) ? 1 + random.below(3) : 0; n > 0; n--) {
            lookAlikes.ball();
        }
        if (random.chance(0.05 * share)) {
            lookAlikes.rain();
        }
        if (page || random.chance(0.1)) {
            lookAlikes.caption(page ? height / 10 : 1 + random.below(2));
        }
        for (int n = random.chance(page ? 0.6 : 0.11) ? 1 + random.below(4) : 0; n > 0; n--) {
            lookAlikes.line();
        }
        if (random.chance(page ? 0.7 : 0.015)) {
            lookAlikes.widgets();
        }
    }

    /** Flashes, flicker, fades and bars. */
    private static void light(List<FloatPlane> luma, SeededRandom random) {
        if (random.chance(0.04)) {
            change(random.oneOf(luma), random.between(1, 1.8), random.between(0, 70));
        }
        double flicker = random.chance(0.1) ? random.between(0, 0.06) : 0;
        double fade = random.chance(0.04) ? random.between(0, 0.72 / luma.size()) : 0;
        int bar = random.chance(0.06) ? 4 + random.below(30) : 0;
        for (int t = 0; t < luma.size(); t++) {
            change(luma.get(t), 1 + random.normal(flicker) - fade * t, 0);
            Arrays.fill(luma.get(t).values(), 0, bar * luma.get(t).width(), 16);
        }
    }

    /** The outermost rows and columns of real video often hold blanking, half a line, or data. */
    private static void blank(List<FloatPlane> luma, SeededRandom random) {
        int width = luma.get(0).width();
        int height = luma.get(0).height();
        for (int edge = 0; edge < 4; edge++) {
            boolean row = edge < 2;
            int length = row ? width : height;
            int from = random.chance(0.6) ? 0 : random.below(length);
            int to = random.chance(0.6) ? length : random.below(length);
            double level = random.chance(0.8) ? random.between(0, 30) : random.between(30, 240);
            double cover = Math.min(1, random.between(0.4, 2));
            for (int depth = random.below(4) - 1; depth >= 0; depth--) {
                int place = edge % 2 == 0 ? depth : (row ? height : width) - 1 - depth;
                for (FloatPlane plane : luma) {
                    for (int k = from; k < to; k++) {
                        blend(plane, row ? k : place, row ? place : k, level, cover);
                    }
                }
            }
        }
    }

    private static void change(FloatPlane plane, double gain, double offset) {
        float[] values = plane.values();
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (values[i] * gain + offset);
        }
    }

    static void blend(FloatPlane plane, int x, int y, double level, double cover) {
        int i = y * plane.width() + x;
        plane.values()[i] += (float) (cover * (level - plane.values()[i]));
    }

    /** As a chain with this much blur would show it; colour is always the softer. */
    List<Picture> softened(double across, double down) {
        return frames.stream()
                .map(frame -> new Signal(
                                frame.luma().blurred(across, down),
                                frame.blue().blurred(1.5 * across, down / 2),
                                frame.red().blurred(1.5 * across, down / 2))
                        .toYuv420())
                .toList();
    }
}
