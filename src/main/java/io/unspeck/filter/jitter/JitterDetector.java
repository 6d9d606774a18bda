package io.unspeck.filter.jitter;

import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.kernel.RowKernels;
import io.unspeck.picture.Plane;
import java.util.Arrays;

/**
 * Tests a sample of rows for jitter. Each row's shift against the rows above and below is measured in the left and the right
 * half of the picture apart. Jitter moves whole rows, so it changes both halves alike from one frame to the next; scene detail does not.
 */
final class JitterDetector {

    /** Chosen: so many rows tell jitter from chance in two or three frames. */
    private static final int SAMPLED_ROWS = 64;

    /** Rows of the same field are compared, so that the combing of interlaced video is no jitter. */
    private static final int ROWS_APART = 2;

    /** Chosen: taller pictures than this are enlarged tapes, whose lines are several rows high. */
    private static final int MOST_TAPE_LINES = 576;

    /** Chosen: the correlation of the two halves that speaks neither for jitter nor against it. Chance gives ±0.13. */
    private static final double NEUTRAL_CORRELATION = 0.35;

    private static final double LOG_RATIO_PER_CORRELATION = 16;

    /** Chosen: no single pair of frames calls for a repair, or ends one. */
    private static final double MOST_LOG_RATIO = 4;

    /** Chosen: smaller shifts, in pixels, are not seen. */
    private static final double LEAST_SHIFT_PIXELS = 0.12;

    /** Chosen: a squared slope that each pixel adds, in grey levels, so that a blank row has no shift. */
    private static final float DAMPING = 0.5f;

    private final RowBuffers rows;

    /** @param shiftPixels the standard deviation of the shifts */
    record Result(double logLikelihoodRatio, double shiftPixels) {}

    JitterDetector(RowBuffers rows) {
        this.rows = rows;
    }

    Result test(Plane now, Plane before, double strength) {
        PictureArea area = PictureArea.of(now);
        float[][] changes = shifts(now, area);
        float[][] earlier = shifts(before, area);
        for (int half = 0; half < 2; half++) {
            for (int n = 0; n < SAMPLED_ROWS; n++) {
                changes[half][n] -= earlier[half][n];
            }
            // A few rows along one edge in the scene must not decide the correlation.
            float largest = 2 * RobustStats.sigma(changes[half], SAMPLED_ROWS);
            for (int n = 0; n < SAMPLED_ROWS; n++) {
                changes[half][n] = RobustStats.clamp(changes[half][n], -largest, largest);
            }
        }
        double shared = product(changes[0], changes[1]);
        double correlation =
                shared / Math.sqrt(product(changes[0], changes[0]) * product(changes[1], changes[1]) + 1e-12);
        // A change of one row against the mean of two others has three times the variance of a shift.
        double shift = Math.sqrt(Math.max(0, shared) / (3 * SAMPLED_ROWS));
        double ratio = LOG_RATIO_PER_CORRELATION * (correlation - NEUTRAL_CORRELATION / Math.sqrt(strength));
        return shift * strength < LEAST_SHIFT_PIXELS
                ? new Result(-MOST_LOG_RATIO, shift)
                : new Result(Math.max(-MOST_LOG_RATIO, Math.min(MOST_LOG_RATIO, ratio)), shift);
    }

    private double product(float[] a, float[] b) {
        return rows.kernels().dot(a, 0, b, 0, a.length);
    }

    /** By half and sampled row, from one Lucas-Kanade step. */
    private float[][] shifts(Plane plane, PictureArea area) {
        RowKernels kernels = rows.kernels();
        int apart = ROWS_APART * ((plane.height() + MOST_TAPE_LINES - 1) / MOST_TAPE_LINES);
        int width = plane.width();
        int halfWidth = width / 2 - 1;
        float[] around = rows.spare(1, width);
        float[] slopes = rows.spare(2, width);
        float[][] shifts = new float[2][SAMPLED_ROWS];
        for (int n = 0; n < SAMPLED_ROWS; n++) {
            int y = area.top() + apart + n * (area.height() - 2 * apart) / SAMPLED_ROWS;
            Arrays.fill(around, 0, width, 0);
            Arrays.fill(slopes, 0, width, 0);
            kernels.addScaled(rows.load(plane, y - apart), 0, 0.5f, around, 0, width);
            kernels.addScaled(rows.load(plane, y + apart), 0, 0.5f, around, 0, width);
            kernels.addScaled(around, 2, 0.5f, slopes, 1, width - 1);
            kernels.addScaled(around, 0, -0.5f, slopes, 1, width - 1);
            kernels.addScaled(rows.load(plane, y), 0, -1, around, 0, width);
            for (int half = 0, left = 1; half < 2; half++, left += halfWidth) {
                shifts[half][n] = kernels.dot(around, left, slopes, left, halfWidth)
                        / (kernels.dot(slopes, left, slopes, left, halfWidth) + DAMPING * halfWidth);
            }
        }
        return shifts;
    }
}
