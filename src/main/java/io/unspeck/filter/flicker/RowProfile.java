package io.unspeck.filter.flicker;

import io.unspeck.filter.lasting.LeastSquares;
import io.unspeck.filter.lasting.Phasor;
import io.unspeck.filter.lasting.RobustStats;
import java.util.List;

/**
 * The change of each row of a thumbnail since the frame before, taken both as a gain, which a lamp makes, and as an
 * offset, which mains hum makes. Only what most of a row's width agrees on counts.
 *
 * @param meanLight of the plane above black, in grey levels; gains are given as the change of a pixel with this light
 */
record RowProfile(Fit asGain, Fit asOffset, float meanLight) {
    /** Chosen: a cell that differs from its row's median by this many grey levels keeps a quarter of its weight. */
    private static final float OUTLIER_LEVELS = 4;

    /**
     * @param levels the change of each row, in grey levels
     * @param weights 0 for a row that is black
     * @param misfit the typical error of a cell, in grey levels
     */
    record Fit(float[] levels, float[] weights, float misfit) {
        /** The change over two spans of time that follow each other. */
        Fit plus(Fit next) {
            Fit sum = new Fit(levels.clone(), weights.clone(), misfit + next.misfit);
            for (int row = 0; row < levels.length; row++) {
                sum.levels[row] += next.levels[row];
                sum.weights[row] = Math.min(weights[row], next.weights[row]);
            }
            return sum;
        }
    }

    /**
     * A sine wave down the picture.
     *
     * @param phasor in grey levels, at the top edge
     * @param explained its share of the profile's variance
     */
    record Wave(Phasor phasor, double explained) {}

    static RowProfile of(LightSamples samples) {
        float meanLight = Math.max(1, RobustStats.median(samples.light()));
        float[] gainShares = new float[samples.light().length];
        float[] offsetShares = new float[gainShares.length];
        for (int cell = 0; cell < gainShares.length; cell++) {
            gainShares[cell] = samples.light()[cell] / meanLight;
            offsetShares[cell] = samples.offsetShare(cell);
        }
        return new RowProfile(fit(samples, gainShares), fit(samples, offsetShares), meanLight);
    }

    /** @param shares how much of its row's change each cell shows */
    private static Fit fit(LightSamples samples, float[] shares) {
        float[] levels = new float[samples.rows()];
        float[] weights = new float[samples.rows()];
        float[] votes = new float[samples.columns()];
        double errors = 0;
        for (int row = 0; row < levels.length; row++) {
            int start = row * votes.length;
            int count = 0;
            for (int cell = start; cell < start + votes.length; cell++) {
                if (samples.trust()[cell] > 0) {
                    votes[count++] = samples.change()[cell] / shares[cell];
                }
            }
            float median = RobustStats.median(votes, count);
            float sum = 0;
            for (int cell = start; cell < start + votes.length; cell++) {
                float error = samples.change()[cell] - median * shares[cell];
                float weight = samples.trust()[cell] * RobustStats.weight(error, OUTLIER_LEVELS) * shares[cell];
                sum += weight * samples.change()[cell];
                weights[row] += weight * shares[cell];
                errors += Math.min(OUTLIER_LEVELS, Math.abs(error));
            }
            levels[row] = weights[row] > 0 ? sum / weights[row] : 0;
            // The root keeps a few bright, flat rows from deciding the wave alone.
            weights[row] = (float) Math.sqrt(weights[row]);
        }
        return new Fit(levels, weights, (float) (errors / shares.length));
    }

    static boolean fitBetterAsGain(List<RowProfile> profiles) {
        return profiles.stream()
                        .mapToDouble(profile -> profile.asGain.misfit - profile.asOffset.misfit)
                        .sum()
                <= 0;
    }

    Fit as(boolean gain) {
        return gain ? asGain : asOffset;
    }

    /** The least-squares sine with so many cycles down the picture. */
    static Wave waveOf(Fit profile, double cycles) {
        int rows = profile.levels.length;
        LeastSquares fit = new LeastSquares(3);
        float[][] terms = new float[rows][];
        Phasor step = Phasor.ofPhase(2 * Math.PI * cycles / rows);
        Phasor wave = Phasor.ofPhase(Math.PI * cycles / rows);
        double total = Double.MIN_NORMAL;
        double sum = 0;
        for (int row = 0; row < rows; row++, wave = wave.times(step)) {
            terms[row] = new float[] {(float) wave.real(), (float) -wave.imaginary(), 1};
            fit.add(terms[row], profile.levels[row], profile.weights[row]);
            total += profile.weights[row];
            sum += profile.weights[row] * profile.levels[row];
        }
        float[] solution = fit.solve();
        double variance = Double.MIN_NORMAL;
        double left = Double.MIN_NORMAL;
        for (int row = 0; row < rows; row++) {
            double deviation = profile.levels[row] - sum / total;
            double error = profile.levels[row] - LeastSquares.predict(terms[row], solution);
            variance += profile.weights[row] * deviation * deviation;
            left += profile.weights[row] * error * error;
        }
        return new Wave(new Phasor(solution[0], solution[1]), 1 - left / variance);
    }

    /** The strongest wave's cycles down the picture, to a quarter, by Goertzel's algorithm. */
    static double strongestCycles(Fit profile, double fewest) {
        int rows = profile.levels.length;
        float mean = RobustStats.median(profile.levels);
        double strongest = fewest;
        double most = 0;
        for (double cycles = fewest; cycles <= rows / 4.0; cycles += 0.25) {
            double feedback = 2 * Math.cos(2 * Math.PI * cycles / rows);
            double last = 0;
            double beforeLast = 0;
            for (int row = 0; row < rows; row++) {
                double next = profile.weights[row] * (profile.levels[row] - mean) + feedback * last - beforeLast;
                beforeLast = last;
                last = next;
            }
            double power = last * last + beforeLast * beforeLast - feedback * last * beforeLast;
            if (power > most) {
                most = power;
                strongest = cycles;
            }
        }
        return strongest;
    }
}
