package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.Peaks;

/**
 * The impulses in one picture.
 *
 * @param peaks salt and pepper at exact values
 * @param peakValuesOccurInScene whether the picture itself has many pixels of those values
 * @param levelDensities for each grey level, the density of other impulses of that level; all 0 if there are none
 * @param sigma a first estimate of the grain between the impulses
 */
record Impulses(Peaks peaks, boolean peakValuesOccurInScene, double[] levelDensities, Stuck stuck, double sigma) {

    /** @param tolerance by how many grey levels a stuck pixel changes between pictures */
    record Stuck(double density, double tolerance) {
        static final Stuck NONE = new Stuck(0, 0);
    }

    /** These impulses without the kinds that the shot does not have. */
    Impulses keeping(boolean transients, boolean stuckPixels) {
        return new Impulses(
                transients ? peaks : Peaks.NONE,
                transients && peakValuesOccurInScene,
                transients ? levelDensities : new double[levelDensities.length],
                stuckPixels ? stuck : Stuck.NONE,
                sigma);
    }

    double randomValued() {
        double sum = 0;
        for (double levelDensity : levelDensities) {
            sum += levelDensity;
        }
        return sum;
    }

    double density() {
        return Math.min(0.99, peaks.density() + randomValued() * (1 - peaks.density()));
    }

    /** Whether some impulses have values that the picture has too, so that they must be found by their surroundings. */
    boolean uncertain() {
        return peakValuesOccurInScene || stuck.density > 0 || randomValued() > 0;
    }

    boolean hasImpulses() {
        return peaks.isPresent() || uncertain();
    }
}
