package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.Phasor;
import io.unspeck.filter.lasting.Smoothing;

/** A carrier's phasor in each row, times its weight. */
record RowPhasors(float[] real, float[] imaginary, float[] weights) {
    static RowPhasors zeros(int rows) {
        return new RowPhasors(new float[rows], new float[rows], new float[rows]);
    }

    Phasor weighted(int row) {
        return new Phasor(real[row], imaginary[row]);
    }

    /** The usual change of phase from one row to the next, in radians: the slant of the stripes. */
    double slant() {
        Phasor sum = Phasor.ZERO;
        for (int row = 1; row < real.length; row++) {
            sum = sum.plus(weighted(row).against(weighted(row - 1)));
        }
        return sum.phase();
    }

    /** The weighted means along the stripes, over a Gaussian window of so many rows. */
    Phasor[] smoothed(double slant, double sigmaRows) {
        RowPhasors upright = zeros(real.length);
        Phasor[] turns = new Phasor[real.length];
        Phasor step = Phasor.ofPhase(slant);
        for (int row = 0; row < real.length; row++) {
            turns[row] = row == 0 ? step : turns[row - 1].times(step);
            Phasor turned = weighted(row).against(turns[row]);
            upright.real[row] = (float) turned.real();
            upright.imaginary[row] = (float) turned.imaginary();
        }
        float[] meanReal = Smoothing.localMeans(upright.real, weights, sigmaRows, 0);
        float[] meanImaginary = Smoothing.localMeans(upright.imaginary, weights, sigmaRows, 0);
        for (int row = 0; row < real.length; row++) {
            turns[row] = turns[row].times(new Phasor(meanReal[row], meanImaginary[row]));
        }
        return turns;
    }

    /** The weighted squared error of a prediction, up to a constant. */
    double errorOf(Phasor[] predicted) {
        double error = 0;
        for (int row = 0; row < real.length; row++) {
            error += weights[row] * predicted[row].power()
                    - 2 * weighted(row).against(predicted[row]).real();
        }
        return error;
    }
}
