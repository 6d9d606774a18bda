package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.Phasor;
import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.Arrays;

/** A plane demodulated at one frequency: the phasor of each short segment of each row, and how far it can be trusted. */
final class Demodulation {
    /** Chosen: short enough to find the flat places between detail. */
    private static final int SEGMENT_PIXELS = 24;

    /** Chosen: a segment with less other detail than this, in squared grey levels, earns no more trust. */
    private static final float LEAST_DETAIL = 8;

    final PictureArea area;
    final int segments;
    private final int segmentLength;
    private final int firstColumn;
    private final float[] real;
    private final float[] imaginary;
    private final float[] weights;
    private double frequency;

    /** @param roughFrequency in cycles a pixel; it is refined */
    Demodulation(Workers workers, Plane plane, double roughFrequency) {
        area = PictureArea.of(plane);
        frequency = roughFrequency;
        // A second difference over half a wave doubles the carrier, and takes out the picture's slopes.
        int halfWave = (int) Math.min(area.width() / 4, Math.max(1, Math.round(0.5 / frequency)));
        int length = area.width() - 2 * halfWave;
        // Whole waves in a segment keep the carrier's mirror image out of it.
        segmentLength = (int) Math.min(length, Math.round(Math.ceil(SEGMENT_PIXELS * frequency) / frequency));
        segments = length / segmentLength;
        firstColumn = area.left() + halfWave;
        real = new float[area.height() * segments];
        imaginary = new float[real.length];
        weights = new float[real.length];
        measure(workers, plane, halfWave);
        for (int lag = 1; lag < segments; lag *= 3) {
            refineFrequency(lag);
        }
    }

    /** The cosine of the carrier at each column, with a phase added. */
    static float[] wave(double frequency, double phase, int width) {
        float[] wave = new float[width];
        for (int x = 0; x < width; x++) {
            wave[x] = (float) Math.cos(2 * Math.PI * frequency * x + phase);
        }
        return wave;
    }

    private void measure(Workers workers, Plane plane, int halfWave) {
        float[] cosines = wave(frequency, 0, plane.width());
        float[] minusSines = wave(frequency, Math.PI / 2, plane.width());
        float gain = (float) (1 - Math.cos(2 * Math.PI * frequency * halfWave));
        int end = firstColumn + segments * segmentLength;
        float[] detail = new float[real.length];
        RowBuffers.read(workers, plane, (rows, y, row) -> {
            if (!area.hasRow(y)) {
                return;
            }
            float[] passed = rows.spare(1, plane.width());
            Arrays.fill(passed, firstColumn, end, 0);
            rows.kernels().addScaled(row, firstColumn, 1 / gain, passed, firstColumn, end);
            rows.kernels().addScaled(row, firstColumn - halfWave, -0.5f / gain, passed, firstColumn, end);
            rows.kernels().addScaled(row, firstColumn + halfWave, -0.5f / gain, passed, firstColumn, end);
            for (int i = (y - area.top()) * segments, x = firstColumn; x < end; i++, x += segmentLength) {
                real[i] = 2 * rows.kernels().dot(passed, x, cosines, x, segmentLength) / segmentLength;
                imaginary[i] = 2 * rows.kernels().dot(passed, x, minusSines, x, segmentLength) / segmentLength;
                float power = rows.kernels().dot(passed, x, passed, x, segmentLength) / segmentLength;
                detail[i] = Math.max(0, power - (real[i] * real[i] + imaginary[i] * imaginary[i]) / 2);
            }
        });
        for (int i = 0; i < weights.length; i++) {
            float above = detail[i < segments ? i : i - segments];
            float below = detail[i + segments < weights.length ? i + segments : i];
            weights[i] = LEAST_DETAIL / (LEAST_DETAIL + (above + 2 * detail[i] + below) / 4);
        }
    }

    /** A wrong frequency turns the phasors along the row. Segments further apart show it more finely. */
    private void refineFrequency(int lag) {
        double along = 0;
        double across = 0;
        for (int start = 0; start < real.length; start += segments) {
            for (int i = start; i < start + segments - lag; i++) {
                float weight = weights[i] * weights[i + lag];
                along += weight * (real[i + lag] * real[i] + imaginary[i + lag] * imaginary[i]);
                across += weight * (imaginary[i + lag] * real[i] - real[i + lag] * imaginary[i]);
            }
        }
        double error = Math.atan2(across, along) / (2 * Math.PI * lag * segmentLength);
        frequency += error;
        for (int segment = 0; segment < segments; segment++) {
            Phasor back = Phasor.ofPhase(-2 * Math.PI * error * (firstColumn + (segment + 0.5) * segmentLength - 0.5));
            for (int i = segment; i < real.length; i += segments) {
                Phasor turned = new Phasor(real[i], imaginary[i]).times(back);
                real[i] = (float) turned.real();
                imaginary[i] = (float) turned.imaginary();
            }
        }
    }

    double frequency() {
        return frequency;
    }

    /** The weighted sums, row by row, of the segments from {@code from} to {@code to}. */
    RowPhasors sums(int from, int to) {
        RowPhasors sums = RowPhasors.zeros(area.height());
        for (int row = 0; row < area.height(); row++) {
            for (int i = row * segments + from; i < row * segments + to; i++) {
                sums.real()[row] += weights[i] * real[i];
                sums.imaginary()[row] += weights[i] * imaginary[i];
                sums.weights()[row] += weights[i];
            }
        }
        return sums;
    }

    /** Takes trust from the segments that disagree with their row, such as those on a striped shirt. */
    void distrustOutliers(Phasor[] rows, float scaleLevels) {
        for (int i = 0; i < weights.length; i++) {
            double error =
                    new Phasor(real[i], imaginary[i]).minus(rows[i / segments]).amplitude();
            weights[i] *= RobustStats.weight((float) error, scaleLevels);
        }
    }
}
