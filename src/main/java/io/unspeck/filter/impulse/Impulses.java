package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.Peaks;

/**
 * The impulses in one picture.
 *
 * @param peaks salt and pepper at exact values
 * @param sharedPeaks whether the picture itself has many pixels of those values
 * @param strikes for each grey level, the density of other impulses of that level; all 0 if there are none
 * @param sigma a first reading of the grain between the impulses
 */
record Impulses(Peaks peaks, boolean sharedPeaks, double[] strikes, Stuck stuck, double sigma) {

    /** @param tolerance by how many grey levels a stuck pixel changes between pictures */
    record Stuck(double density, double tolerance) {
        static final Stuck NONE = new Stuck(0, 0);
    }

    /** The same without those kinds that the shot does not have. */
    Impulses keeping(boolean loose, boolean stuckPixels) {
        return new Impulses(
                loose ? peaks : Peaks.NONE,
                loose && sharedPeaks,
                loose ? strikes : new double[strikes.length],
                stuckPixels ? stuck : Stuck.NONE,
                sigma);
    }

    double scattered() {
        double sum = 0;
        for (double strike : strikes) {
            sum += strike;
        }
        return sum;
    }

    double density() {
        return Math.min(0.99, peaks.density() + scattered() * (1 - peaks.density()));
    }

    /** Whether some impulses have values that the picture has too, so that they must be found by their surroundings. */
    boolean uncertain() {
        return sharedPeaks || stuck.density > 0 || scattered() > 0;
    }

    boolean hasImpulses() {
        return peaks.isPresent() || uncertain();
    }
}
