package io.unspeck.filter.auto;

import io.unspeck.noise.GrainMeter;
import io.unspeck.picture.Plane;

/** Decides, picture after picture, how much grain there is and how much of it is removed. */
final class GrainGauge {
    /** The grain that good cameras and film transfers have, and that belongs to the picture. */
    private static final double NATURAL = 1.4;

    private static final double NOTICEABLE = 2.6;
    private static final double STILL_NOTICEABLE = 2.3;
    /** Dense impulses leave faint ones behind, which are no grain: this variance, times their density squared. */
    private static final double MISSED_IMPULSES = 6;

    private static final double SPARSE = 0.08;
    /** Two readings of the same grain may differ by this factor. */
    private static final double CHANCE = 1.3;

    private static final double MEMORY = 0.75;
    private static final double SUDDEN = 2.5;

    private final GrainMeter meter = new GrainMeter();
    private final double strength;
    private double variance = Double.NaN;
    private boolean removing;

    /** Standard deviations in grey levels: that of the input's grain, and that of what is to be removed, or 0. */
    record Grain(double measured, double removed) {}

    GrainGauge(double strength) {
        this.strength = strength;
    }

    /** @param repaired the shot's picture without its impulses; its input if it had none */
    Grain measure(Shot shot, Plane repaired) {
        double now = read(shot, repaired);
        boolean sudden =
                Double.isNaN(variance) || Math.max(now + 2, variance + 2) > SUDDEN * Math.min(now + 2, variance + 2);
        variance = sudden ? now : MEMORY * variance + (1 - MEMORY) * now;
        double scaled = Math.sqrt(variance) * strength;
        removing = scaled > (removing ? STILL_NOTICEABLE : NOTICEABLE);

        return new Grain(Math.sqrt(variance), removing ? Math.sqrt(scaled * scaled - NATURAL * NATURAL) : 0);
    }

    /** The variance of the grain, going by this picture alone. */
    private double read(Shot shot, Plane repaired) {
        Diagnosis diagnosis = shot.diagnosis();
        GrainMeter.Reading reading = meter.measure(repaired, shot.noisy);
        double seen = reading.struckShare() * reading.struck() + (1 - reading.struckShare()) * reading.spared();
        if (!diagnosis.hasImpulses()) {
            return seen * strength * strength > NATURAL * NATURAL ? Math.min(seen, mostThatChanges(shot)) : seen;
        }
        if (repaired.equals(shot.noisy)) {
            return Math.min(seen, diagnosis.sigma() * diagnosis.sigma());
        }
        // The ringing that a codec leaves around an impulse is uneven, and the flattest blocks show half of it.
        boolean mayRing = diagnosis.scattered() > 0
                && diagnosis.scattered() < SPARSE
                && !diagnosis.peaks().isPresent();
        double ringing =
                mayRing ? reading.struckShare() * Math.max(0, reading.struck() - CHANCE * reading.spared()) : 0;
        // Repaired pixels are smooth, and hide the grain of those around them. The curve is fitted to simulations.
        double hidden = 1 + diagnosis.density() * (2.6 + 10 * diagnosis.density());
        return Math.max(0, seen - MISSED_IMPULSES * diagnosis.scattered() * diagnosis.scattered()) * hidden + ringing;
    }

    /** Grain differs from picture to picture, so fine texture that stands still is none. */
    private double mostThatChanges(Shot shot) {
        return CHANCE
                * shot.around().stream()
                        .mapToDouble(other -> meter.measureChange(shot.noisy, other))
                        .max()
                        .orElse(Double.POSITIVE_INFINITY);
    }
}
