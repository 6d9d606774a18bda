package io.unspeck.train;

import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.simulate.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A short clean clip.
 *
 * @param panning whether the whole picture moves, which is what tells a hot pixel from a star
 */
record Scene(List<Signal> frames, boolean panning) {
    static final int WIDTH = 240;
    static final int HEIGHT = 128;
    static final int FRAMES = 6;

    /** @param subjects scales the chance of each thing that must stay */
    static Scene drawn(Photos photos, double subjects, Dice dice) {
        return drawn(photos, FRAMES, subjects, dice);
    }

    static Scene drawn(Photos photos, int count, double subjects, Dice dice) {
        List<Signal> frames = IntStream.range(0, count)
                .mapToObj(t -> Signal.ofLuma(new FloatPlane(WIDTH, HEIGHT)))
                .toList();
        int cut = dice.chance(0.06) ? 1 + dice.below(count - 1) : count;
        double speed = shoot(photos, frames, 0, cut, dice);
        if (cut < count) {
            shoot(photos, frames, cut, count, dice);
        }
        return new Scene(frames, speed > 1 && cut == count).withSubjects(subjects, dice);
    }

    /**
     * Draws things that must stay into these frames, which may have any size, and changes their light.
     *
     * @param share scales the chance of each thing
     */
    Scene withSubjects(double share, Dice dice) {
        List<FloatPlane> luma = frames.stream().map(Signal::luma).toList();
        boolean night = dice.chance(0.1);
        boolean page = !night && dice.chance(0.06);
        if (night || page) {
            double base = night || dice.chance(0.3) ? dice.between(5, 50) : dice.between(180, 240);
            double left = dice.chance(0.5) ? 0 : dice.between(0, night ? 0.4 : 0.15);
            luma.forEach(plane -> change(plane, left, base));
        }
        addSubjects(new Subjects(luma, dice), share, night, page, luma.get(0).height(), dice);
        if (!page && dice.chance(night ? 0.5 : 0.12 * share)) {
            new Transients(luma, dice).addOne();
        }
        light(luma, dice);
        if (dice.chance(0.25)) {
            blank(luma, dice);
        }
        return new Scene(frames, panning && !night && !page);
    }

    /** Darkens these frames. */
    Scene byNight(Dice dice) {
        double gain = dice.between(0, 0.5);
        double black = dice.between(0, 20);
        frames.forEach(frame -> change(frame.luma(), gain, black));
        return this;
    }

    /** Makes these frames flicker, as old film does. */
    Scene flickering(Dice dice) {
        double depth = dice.scale(0.01, 0.08);
        frames.forEach(frame -> change(frame.luma(), 1 + dice.normal(depth), 0));
        return this;
    }

    private static double shoot(Photos photos, List<Signal> frames, int from, int to, Dice dice) {
        double squash = dice.chance(0.15) ? 2 : 1;
        List<Cutout> layers = new ArrayList<>(List.of(new Cutout(photos, true, squash, frames.size(), dice)));
        for (int n = dice.below(5); n > 0; n--) {
            layers.add(new Cutout(photos, false, squash, frames.size(), dice));
        }
        for (int t = from; t < to; t++) {
            for (Cutout layer : layers) {
                layer.paint(frames.get(t), t);
            }
        }
        return layers.get(0).speed();
    }

    private static void addSubjects(
            Subjects subjects, double share, boolean night, boolean page, int height, Dice dice) {
        if (dice.chance(night ? 0.75 : 0.01 * share)) {
            subjects.stars(dice.chance(0.4) ? 0 : dice.scale(0.05, night ? 5 : 3));
        }
        if (dice.chance(night ? 0.4 : 0.02 * share)) {
            subjects.meteor();
        }
        for (int n = dice.chance(0.25 * share) ? 1 + dice.below(3) : 0; n > 0; n--) {
            subjects.ball();
        }
        if (dice.chance(0.05 * share)) {
            subjects.rain();
        }
        if (page || dice.chance(0.1)) {
            subjects.caption(page ? height / 10 : 1 + dice.below(2));
        }
        for (int n = dice.chance(page ? 0.6 : 0.11) ? 1 + dice.below(4) : 0; n > 0; n--) {
            subjects.line();
        }
        if (dice.chance(page ? 0.7 : 0.015)) {
            subjects.widgets();
        }
    }

    /** Flashes, flicker, fades and bars. */
    private static void light(List<FloatPlane> luma, Dice dice) {
        if (dice.chance(0.04)) {
            change(dice.oneOf(luma), dice.between(1, 1.8), dice.between(0, 70));
        }
        double flicker = dice.chance(0.1) ? dice.between(0, 0.06) : 0;
        double fade = dice.chance(0.04) ? dice.between(0, 0.72 / luma.size()) : 0;
        int bar = dice.chance(0.06) ? 4 + dice.below(30) : 0;
        for (int t = 0; t < luma.size(); t++) {
            change(luma.get(t), 1 + dice.normal(flicker) - fade * t, 0);
            Arrays.fill(luma.get(t).values(), 0, bar * luma.get(t).width(), 16);
        }
    }

    /** The outermost rows and columns of real video often hold blanking, half a line, or data. */
    private static void blank(List<FloatPlane> luma, Dice dice) {
        int width = luma.get(0).width();
        int height = luma.get(0).height();
        for (int edge = 0; edge < 4; edge++) {
            boolean row = edge < 2;
            int length = row ? width : height;
            int from = dice.chance(0.6) ? 0 : dice.below(length);
            int to = dice.chance(0.6) ? length : dice.below(length);
            double level = dice.chance(0.8) ? dice.between(0, 30) : dice.between(30, 240);
            double cover = Math.min(1, dice.between(0.4, 2));
            for (int depth = dice.below(4) - 1; depth >= 0; depth--) {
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
