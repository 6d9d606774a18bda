package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import java.util.SplittableRandom;

/**
 * Grooves that grit in a projector has cut along the film. Each is one long line down the strip, of which a frame shows a
 * piece: dark in the base, where it scatters the light, and light where the emulsion is gone.
 *
 * @param depth the share of the way to black or white, at the deepest
 * @param width at half the depth, in pixels
 * @param wander how far a groove strays to each side, in pixels
 * @param shimmer by what share its depth varies along it
 */
record Scratches(int count, double depth, double width, double wander, double shimmer) implements LastingNoise {
    /** Chosen: the share of the scratches that are light. */
    private static final double LIGHT_SHARE = 0.4;

    @Override
    public Signal change(Signal picture, long frame, SplittableRandom random, SplittableRandom fixedRandom) {
        FloatPlane luma = picture.luma();
        FloatPlane change = luma.blank();
        FloatPlane hidden = luma.blank();
        for (int n = 0; n < count; n++) {
            double home = fixedRandom.nextDouble(0.05, 0.95) * luma.width();
            double level = fixedRandom.nextDouble() < LIGHT_SHARE ? 245 : 8;
            double ownDepth = depth * fixedRandom.nextDouble(0.6, 1);
            double halfWidth = width * fixedRandom.nextDouble(0.7, 1.3);
            Oscillation path = Oscillation.drawn(fixedRandom, 8, 40);
            Oscillation pressure = Oscillation.drawn(fixedRandom, 0.3, 1.7);
            for (int y = 0; y < luma.height(); y++) {
                double along = frame + (double) y / luma.height();
                double middle = home + wander * path.at(along);
                double cut = Math.min(1, ownDepth * (1 + shimmer * pressure.at(along)));
                for (int x = (int) Math.ceil(middle - halfWidth); x < middle + halfWidth; x++) {
                    double cover = cut * (1 + Math.cos(Math.PI * (x - middle) / halfWidth)) / 2;
                    change.add(x, y, cover * (level - luma.get(x, y) - change.get(x, y)));
                    hidden.add(x, y, cover * (1 - hidden.get(x, y)));
                }
            }
        }
        FloatPlane faded = Signal.halfOf(hidden, hidden);
        return new Signal(
                change,
                faded.with(picture.blue(), (share, colour) -> -share * colour),
                faded.with(picture.red(), (share, colour) -> -share * colour));
    }

    /** Two sines, which together stay between -1 and 1. Periods are in frames of film. */
    private record Oscillation(double firstPeriod, double secondPeriod, double start) {
        static Oscillation drawn(SplittableRandom random, double shortest, double longest) {
            return new Oscillation(
                    random.nextDouble(shortest, longest),
                    random.nextDouble(shortest, longest),
                    random.nextDouble(1000));
        }

        double at(double along) {
            double turns = 2 * Math.PI * (start + along);
            return (Math.sin(turns / firstPeriod) + Math.sin(turns / secondPeriod)) / 2;
        }
    }
}
