package io.unspeck.diagnosis;

import io.unspeck.api.model.Noise;

/** The impulses, defects and grain that a filter measured in one plane of one frame. */
public record NoiseProfile(
        Peaks peaks, double randomValued, double stuck, DefectShares defects, Grain grain, boolean grainRemoved)
        implements Noise {
    public static final NoiseProfile CLEAN = new NoiseProfile(Peaks.NONE, 0, 0, 0);

    /** A profile with no defects, and white grain. */
    public NoiseProfile(Peaks peaks, double randomValued, double stuck, double sigma) {
        this(peaks, randomValued, stuck, DefectShares.NONE, Grain.white(sigma), false);
    }

    /** The mean of a frame's two fields. */
    public NoiseProfile meanWith(NoiseProfile other) {
        return new NoiseProfile(
                peaks.density() >= other.peaks.density() ? peaks : other.peaks,
                (randomValued + other.randomValued) / 2,
                (stuck + other.stuck) / 2,
                new DefectShares((streaks() + other.streaks()) / 2, (spots() + other.spots()) / 2),
                grain.towards(other.grain, 0.5),
                grainRemoved || other.grainRemoved);
    }

    public NoiseProfile with(DefectShares found) {
        return new NoiseProfile(peaks, randomValued, stuck, found, grain, grainRemoved);
    }

    public NoiseProfile with(Grain found, boolean removed) {
        return new NoiseProfile(peaks, randomValued, stuck, defects, found, removed);
    }

    @Override
    public double streaks() {
        return defects.streaks();
    }

    @Override
    public double spots() {
        return defects.spots();
    }

    @Override
    public double sigma() {
        return grain.sigma();
    }

    @Override
    public double pepper() {
        return peaks.low().density();
    }

    @Override
    public double salt() {
        return peaks.high().density();
    }

    @Override
    public int pepperLevel() {
        return peaks.low().value();
    }

    @Override
    public int saltLevel() {
        return peaks.high().value();
    }
}
