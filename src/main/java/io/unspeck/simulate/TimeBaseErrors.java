package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import java.util.SplittableRandom;

/**
 * A tape played without a time-base corrector: each line starts early or late, and remembers some of the error of the last.
 *
 * @param sigma of the shifts, in pixels
 * @param memory the correlation of one line's shift with the next
 * @param tornLines at the bottom, after the heads have switched
 * @param tear how far those lie to the right, in pixels
 */
record TimeBaseErrors(double sigma, double memory, int tornLines, double tear) implements LastingNoise {
    @Override
    public Signal change(Signal picture, long frame, SplittableRandom random, SplittableRandom fixedRandom) {
        double[] shifts = new double[picture.luma().height()];
        double error = random.nextGaussian();
        for (int y = 0; y < shifts.length; y++) {
            error = memory * error + Math.sqrt(1 - memory * memory) * random.nextGaussian();
            shifts[y] = sigma * error + (y >= shifts.length - tornLines ? tear : 0);
        }
        return new Signal(
                change(picture.luma(), shifts, 1), change(picture.blue(), shifts, 2), change(picture.red(), shifts, 2));
    }

    /** @param shrink how many times smaller than the luma the plane is */
    private static FloatPlane change(FloatPlane plane, double[] shifts, int shrink) {
        FloatPlane change = plane.blank();
        for (int y = 0; y < plane.height(); y++) {
            double shift = (shifts[y * shrink] + shifts[Math.min(shifts.length, (y + 1) * shrink) - 1]) / (2 * shrink);
            for (int x = 0; x < plane.width(); x++) {
                change.add(
                        x, y, plane.sample(Math.max(0, Math.min(plane.width() - 1, x - shift)), y) - plane.get(x, y));
            }
        }
        return change;
    }
}
