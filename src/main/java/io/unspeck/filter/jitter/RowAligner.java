package io.unspeck.filter.jitter;

import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.lasting.Smoothing;
import io.unspeck.filter.lasting.TridiagonalFit;
import io.unspeck.kernel.RowKernels;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.Arrays;

/**
 * Finds the shift that best lays each row of a plane on the same row of a reference, by iterated Lucas-Kanade steps. Rows
 * are cut into segments, and those around which the reference is wrong count less.
 */
final class RowAligner {

    /** Chosen: short enough to leave out a thing that moves by itself. */
    private static final int SEGMENT_PIXELS = 32;

    /** Chosen: so many steps, each of limited length, settle the shifts. */
    private static final int ROUNDS = 4;

    /** Chosen: a segment's error is averaged over about so many rows, so that a shifted row is not taken for a bad match. */
    private static final double ERROR_SIGMA_ROWS = 2.5;

    /** Chosen: a match that is better than this, in squared grey levels, earns no more trust. */
    private static final float LEAST_SQUARED_ERROR = 4;

    /** Chosen: the weights of the beliefs that a row is not shifted, and that it is shifted as the next one is. */
    private static final float PULL_TO_ZERO = 2;

    private static final float PULL_TO_NEXT = 6;

    private static final float LONGEST_STEP_PIXELS = 1.5f;

    /** Chosen: how far a torn line is searched for, and to what share the move must cut its squared error. */
    private static final int LONGEST_JUMP_PIXELS = 12;

    private static final float CLEARLY_BETTER_SHARE = 0.5f;

    private final Workers workers;
    private final int width;
    private final int height;
    private final int segments;

    /** By segment and row: the sums of slope times slope, slope times error, and error times error. */
    private final float[][] slopeSquares;

    private final float[][] slopeErrors;
    private final float[][] errorSquares;

    RowAligner(Workers workers, Plane like) {
        this.workers = workers;
        width = like.width();
        height = like.height();
        segments = (width - 2) / SEGMENT_PIXELS;
        slopeSquares = new float[segments][height];
        slopeErrors = new float[segments][height];
        errorSquares = new float[segments][height];
    }

    /** @return for each row, how far to the right its content lies, in pixels */
    float[] shifts(Plane plane, FloatPlane reference) {
        float[] shifts = new float[height];
        RowBuffers.read(workers, plane, (rows, y, row) -> shifts[y] = jump(rows.kernels(), y, row, reference));
        for (int round = 0; round < ROUNDS; round++) {
            RowBuffers.read(workers, plane, (rows, y, row) -> compare(rows, y, row, shifts[y], reference));
            step(shifts);
        }
        return shifts;
    }

    /** The whole pixels by which a row has jumped further than the steps can follow, by exhaustive search; mostly 0. */
    private int jump(RowKernels kernels, int y, float[] row, FloatPlane reference) {
        int reach = Math.min(LONGEST_JUMP_PIXELS, width / 8);
        int count = width - 2 * reach;
        float[] wanted = reference.values();
        int start = y * width + reach;
        float[] errors = new float[2 * reach + 1];
        float wantedSquares = kernels.dot(wanted, start, wanted, start, count);
        float squares = kernels.dot(row, 0, row, 0, count);
        int best = reach;
        for (int from = 0; from < errors.length; from++) {
            errors[from] = squares
                    + wantedSquares
                    - 2 * kernels.dot(row, from, wanted, start, count)
                    + LEAST_SQUARED_ERROR * count;
            squares += row[from + count] * row[from + count] - row[from] * row[from];
        }
        for (int from = 0; from < errors.length; from++) {
            best = errors[from] < errors[best] ? from : best;
        }
        return errors[best] < CLEARLY_BETTER_SHARE * errors[reach] ? best - reach : 0;
    }

    private void compare(RowBuffers rows, int y, float[] row, float shift, FloatPlane reference) {
        RowKernels kernels = rows.kernels();
        RowShifter.shift(rows, row, width, shift, row);
        float[] slopes = rows.spare(1, width);
        Arrays.fill(slopes, 0, width, 0);
        kernels.addScaled(row, 2, 0.25f, slopes, 1, width - 1);
        kernels.addScaled(row, 0, -0.25f, slopes, 1, width - 1);
        kernels.addScaled(reference.values(), y * width + 2, 0.25f, slopes, 1, width - 1);
        kernels.addScaled(reference.values(), y * width, -0.25f, slopes, 1, width - 1);
        kernels.addScaled(reference.values(), y * width, -1, row, 0, width);
        for (int segment = 0, x = (width - segments * SEGMENT_PIXELS) / 2;
                segment < segments;
                segment++, x += SEGMENT_PIXELS) {
            slopeSquares[segment][y] = kernels.dot(slopes, x, slopes, x, SEGMENT_PIXELS);
            slopeErrors[segment][y] = -kernels.dot(slopes, x, row, x, SEGMENT_PIXELS);
            errorSquares[segment][y] = kernels.dot(row, x, row, x, SEGMENT_PIXELS) / SEGMENT_PIXELS;
        }
    }

    private void step(float[] shifts) {
        float[] pulls = new float[height];
        float[] weights = new float[height];
        for (int segment = 0; segment < segments; segment++) {
            float[] errors = Smoothing.smoothed(errorSquares[segment], ERROR_SIGMA_ROWS);
            for (int y = 0; y < height; y++) {
                float trust = 1 / (errors[y] + LEAST_SQUARED_ERROR);
                pulls[y] += trust * slopeErrors[segment][y];
                weights[y] += trust * slopeSquares[segment][y];
            }
        }
        TridiagonalFit fit = new TridiagonalFit(height + 1);
        for (int y = 0; y < height; y++) {
            float step = RobustStats.clamp(pulls[y] / (weights[y] + 1e-6f), -LONGEST_STEP_PIXELS, LONGEST_STEP_PIXELS);
            fit.add(y, 1, 0, shifts[y] + step, weights[y]);
            fit.add(y, 1, -1, 0, PULL_TO_NEXT);
        }
        System.arraycopy(fit.solve(PULL_TO_ZERO), 0, shifts, 0, height);
    }
}
