package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import java.util.SplittableRandom;

/** Noise that is wider than a pixel. Levels are standard deviations in grey levels, and sizes are in pixels. */
final class CoarseNoise {
    /** Derived: colour-under tape records colour with about a seventh of the luma's bandwidth; its planes are half as wide. */
    private static final double TAPE_COLOUR_WIDTH_FACTOR = 3.5;

    /** Chosen: the blur of the colour noise down the picture. */
    private static final double TAPE_COLOUR_HEIGHT_PIXELS = 0.4;

    /** Chosen: the share of the mid-tones' grain that clear and dense film still have. */
    private static final double GRAIN_SHARE_AT_THE_ENDS = 0.3;

    private CoarseNoise() {}

    /** Each line has noise of its own, drawn out along it by the tape's bandwidth. */
    static SignalNoise tape(double sigma, double size, double colour) {
        return (picture, random, fixedRandom) -> new Signal(
                field(picture.luma(), sigma, size, 0, random),
                field(
                        picture.blue(),
                        colour * sigma,
                        TAPE_COLOUR_WIDTH_FACTOR * size,
                        TAPE_COLOUR_HEIGHT_PIXELS,
                        random),
                field(
                        picture.red(),
                        colour * sigma,
                        TAPE_COLOUR_WIDTH_FACTOR * size,
                        TAPE_COLOUR_HEIGHT_PIXELS,
                        random));
    }

    /** Grains cover a share of the film at random, which varies most where that share is a half. */
    static SignalNoise film(double sigma, double size, double colour) {
        return (picture, random, fixedRandom) -> new Signal(
                field(picture.luma(), sigma, size, size, random).with(picture.luma(), (grain, level) -> {
                    double covered = level / 255;
                    return grain
                            * (GRAIN_SHARE_AT_THE_ENDS + (1 - GRAIN_SHARE_AT_THE_ENDS) * 4 * covered * (1 - covered));
                }),
                field(picture.blue(), colour * sigma, size * 2 / 3, size * 2 / 3, random),
                field(picture.red(), colour * sigma, size * 2 / 3, size * 2 / 3, random));
    }

    static FloatPlane field(FloatPlane like, double sigma, double across, double down, SplittableRandom random) {
        FloatPlane noise = FloatPlane.drawn(like.width(), like.height(), random::nextGaussian)
                .blurred(across, down);
        return noise.times(sigma / Math.sqrt(noise.meanSquare()));
    }
}
