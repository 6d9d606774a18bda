package io.unspeck.filter.auto;

import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;

/**
 * Finds the cuts between shots by the correlation of thumbnails. Their means are taken out first, so that a fade or
 * flicker is no cut, and the noise of their samples is allowed for.
 */
final class CutDetector {
    private static final int CELLS_A_SIDE = 8;
    private static final int CELLS = CELLS_A_SIDE * CELLS_A_SIDE;
    private static final int SAMPLES_A_CELL = 32;

    /** Chosen: unrelated pictures correlate by about 0, and those of a fast pan by 0.8 or more. */
    private static final double LEAST_CORRELATION = 0.5;

    /** Chosen: a cut changes the thumbnail by at least this many times the variance that sampling alone does. */
    private static final double ABOVE_SAMPLING_NOISE = 2.5;

    private int[] samples = new int[CELLS * SAMPLES_A_CELL];
    private int[] earlier = new int[CELLS * SAMPLES_A_CELL];

    /** Whether a picture belongs to another shot than the one that was last given. */
    boolean isCutBefore(Plane plane) {
        int[] spare = earlier;
        earlier = samples;
        samples = spare;
        int rows = CELLS_A_SIDE * SAMPLES_A_CELL;
        for (int n = 0; n < samples.length; n++) {
            int column = n / rows;
            int x = (column * plane.width() + GoldenSequence.place(n, plane.width())) / CELLS_A_SIDE;
            samples[n] = plane.get(x, n % rows * plane.height() / rows);
        }
        double[] now = thumbnail(samples);
        double[] before = thumbnail(earlier);
        double energy = 0;
        double change = 0;
        for (int cell = 0; cell < CELLS; cell++) {
            energy += now[cell] * now[cell] + before[cell] * before[cell];
            change += (now[cell] - before[cell]) * (now[cell] - before[cell]);
        }
        double samplingNoise = 0;
        for (int n = 0; n < samples.length; n += 2) {
            double difference = samples[n] - earlier[n] - samples[n + 1] + earlier[n + 1];
            samplingNoise += difference * difference / (SAMPLES_A_CELL * SAMPLES_A_CELL);
        }
        return change > (1 - LEAST_CORRELATION) * energy && change > ABOVE_SAMPLING_NOISE * samplingNoise;
    }

    private static double[] thumbnail(int[] samples) {
        double[] means = new double[CELLS];
        double mean = 0;
        for (int n = 0; n < samples.length; n++) {
            means[n / SAMPLES_A_CELL] += (double) samples[n] / SAMPLES_A_CELL;
            mean += (double) samples[n] / samples.length;
        }
        for (int cell = 0; cell < CELLS; cell++) {
            means[cell] -= mean;
        }
        return means;
    }
}
