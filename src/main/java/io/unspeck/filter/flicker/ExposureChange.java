package io.unspeck.filter.flicker;

import io.unspeck.filter.lasting.LeastSquares;
import io.unspeck.filter.lasting.RobustStats;

/**
 * The change of one plane's exposure since the frame before: a gain that varies smoothly over the picture, and an offset.
 * It is fitted by iteratively reweighted least squares, so that things which move or light up are left out.
 *
 * @param coefficients those of an {@link ExposureField}
 * @param levels what the fit makes of each cell, in grey levels
 * @param size the typical size of those, in grey levels; it is small unless most of the picture has changed
 * @param misfit the typical size of what the fit leaves, in grey levels
 */
record ExposureChange(float[] coefficients, float[] levels, float size, float misfit) {
    static final ExposureChange NONE = new ExposureChange(new float[ExposureField.TERMS], new float[0], 0, 0);

    /** Chosen: the weights have settled after so many fits. */
    private static final int ROUNDS = 4;

    /** Chosen: a cell that is off by this many times the misfit keeps a quarter of its weight. */
    private static final float OUTLIER_MISFITS = 2.5f;

    /** Chosen: rounding leaves this much in any picture. */
    private static final float LEAST_MISFIT_LEVELS = 0.2f;

    /** Chosen: the usual size of the logarithm of an uneven gain of order 1; higher orders are smaller in proportion. */
    private static final double USUAL_UNEVEN_GAIN = 0.02;

    /** Chosen: the usual size of the offset, which keeps it from standing in for a gain. */
    private static final double USUAL_OFFSET_LEVELS = 1.5;

    static ExposureChange fit(LightSamples samples) {
        int cells = samples.change().length;
        float[][] terms = new float[cells][];
        for (int cell = 0; cell < cells; cell++) {
            terms[cell] = ExposureField.terms(samples, cell);
        }
        float[] errors = samples.change().clone();
        float[] levels = new float[cells];
        float[] coefficients = NONE.coefficients;
        for (int round = 0; round < ROUNDS; round++) {
            float misfit = Math.max(LEAST_MISFIT_LEVELS, samples.sigmaOf(errors));
            LeastSquares fit = new LeastSquares(ExposureField.TERMS);
            for (int cell = 0; cell < cells; cell++) {
                float weight = samples.trust()[cell] * RobustStats.weight(errors[cell], OUTLIER_MISFITS * misfit);
                fit.add(terms[cell], samples.change()[cell], weight);
            }
            for (int term = 0; term < ExposureField.OFFSET; term++) {
                fit.pullToZero(term, Math.pow(misfit * ExposureField.order(term) / USUAL_UNEVEN_GAIN, 2) / 4);
            }
            fit.pullToZero(ExposureField.OFFSET, Math.pow(misfit / USUAL_OFFSET_LEVELS, 2) / 4);
            coefficients = fit.solve();
            for (int cell = 0; cell < cells; cell++) {
                levels[cell] = LeastSquares.predict(terms[cell], coefficients);
                errors[cell] = samples.change()[cell] - levels[cell];
            }
        }
        return new ExposureChange(coefficients, levels, samples.sigmaOf(levels), samples.sigmaOf(errors));
    }

    /** In grey levels. */
    double mean() {
        double sum = 0;
        for (float level : levels) {
            sum += level;
        }
        return sum / Math.max(1, levels.length);
    }

    /** The correlation with an earlier change over the picture: 1 in a fade, and negative where the light has turned back. */
    double likeness(ExposureChange earlier) {
        if (earlier.levels.length != levels.length) {
            return 1;
        }
        double squares = LeastSquares.predict(levels, levels) * LeastSquares.predict(earlier.levels, earlier.levels);
        return LeastSquares.predict(levels, earlier.levels) / Math.sqrt(squares + Double.MIN_NORMAL);
    }
}
