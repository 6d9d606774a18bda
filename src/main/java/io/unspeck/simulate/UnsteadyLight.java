package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import java.util.Arrays;

/** Flicker and rolling bands. Their levels are in grey levels at mid-grey. */
final class UnsteadyLight {
    private static final double BLACK_LEVEL = 16;
    private static final double MID_GREY_LIGHT_LEVELS = 128 - BLACK_LEVEL;

    /** Chosen: uneven flicker is drawn on a grid of so many points each way, and enlarged. */
    private static final int GRID_POINTS = 3;

    private UnsteadyLight() {}

    /** @param uneven the standard deviation over the picture, as a share of that of the whole */
    static LastingNoise flicker(double sigma, double uneven) {
        return (picture, frame, random, fixedRandom) -> {
            double whole = random.nextGaussian();
            FloatPlane gains = FloatPlane.drawn(GRID_POINTS, GRID_POINTS, () -> whole + uneven * random.nextGaussian())
                    .resized(picture.luma().width(), picture.luma().height());
            return relit(picture, gains.times(sigma / MID_GREY_LIGHT_LEVELS));
        };
    }

    /**
     * A rolling shutter under a lamp that pulses, or mains hum in an analogue signal.
     *
     * @param roll in cycles a frame
     * @param hum the share that is added to the signal, and does not multiply the light
     * @param square from a sine at 0 to the hard bands of a dimmed LED at 1
     */
    static LastingNoise bands(double amplitude, double cycles, double roll, double hum, double square) {
        return (picture, frame, random, fixedRandom) -> {
            FloatPlane waves = picture.luma().blank();
            double start = fixedRandom.nextDouble() + roll * frame;
            double steepness = 0.1 + 4 * square;
            for (int y = 0; y < waves.height(); y++) {
                double sine = Math.sin(2 * Math.PI * (start + cycles * y / waves.height()));
                double level = amplitude * Math.tanh(steepness * sine) / Math.tanh(steepness);
                Arrays.fill(waves.values(), y * waves.width(), (y + 1) * waves.width(), (float) level);
            }
            Signal lit = relit(picture, waves.times((1 - hum) / MID_GREY_LIGHT_LEVELS));
            return new Signal(lit.luma().plus(hum, waves), lit.blue(), lit.red());
        };
    }

    /** More light makes the colour differences larger too. */
    private static Signal relit(Signal picture, FloatPlane gains) {
        FloatPlane colourGains = Signal.halfOf(gains, gains);
        return new Signal(
                picture.luma().with(gains, (level, gain) -> gain * Math.max(0, level - BLACK_LEVEL)),
                picture.blue().with(colourGains, (level, gain) -> gain * level),
                picture.red().with(colourGains, (level, gain) -> gain * level));
    }
}
