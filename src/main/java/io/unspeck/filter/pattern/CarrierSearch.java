package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks for sine waves that run along the rows everywhere in a picture. It is Welch's periodogram with the lower quartile
 * of the segments in place of their mean, so stripes on a shirt or a wall, which cover only a part, make no peak.
 */
final class CarrierSearch {

    /** Chosen: so many pieces of rows are transformed. Their length is a power of two between these. */
    private static final int SEGMENTS = 20;

    private static final int LONGEST_SEGMENT_PIXELS = 256;
    private static final int SHORTEST_SEGMENT_PIXELS = 32;

    /** Chosen: a peak is compared with the bins from 3 to so many away; a Hann window spreads it over the nearer ones. */
    private static final int FLOOR_BINS = 6;

    /** Chosen: a carrier has this many times the power of the bins around. Noise alone seldom reaches 4. */
    private static final float LEAST_PROMINENCE = 5.5f;

    /** Chosen: a fainter wave, in grey levels, is not seen, and scalers and codecs make such. */
    private static final double LEAST_AMPLITUDE_LEVELS = 0.8;

    private static final int MOST_CARRIERS = 3;

    private static final float[] COSINES = new float[LONGEST_SEGMENT_PIXELS];

    static {
        for (int i = 0; i < COSINES.length; i++) {
            COSINES[i] = (float) Math.cos(2 * Math.PI * i / LONGEST_SEGMENT_PIXELS);
        }
    }

    /**
     * @param frequency in cycles a pixel along the row
     * @param amplitude in grey levels
     */
    record Peak(double frequency, double amplitude) {
        boolean isSameWaveAs(Peak other) {
            return Math.abs(frequency - other.frequency) * LONGEST_SEGMENT_PIXELS < 2;
        }
    }

    private CarrierSearch() {}

    /**
     * The strongest first.
     *
     * @param less a plane to subtract first, or null. That of the frame before takes out most of the scene's coarse detail.
     */
    static List<Peak> find(Plane plane, @Nullable Plane less, double strength) {
        PictureArea area = PictureArea.of(plane);
        int length = Math.min(LONGEST_SEGMENT_PIXELS, Integer.highestOneBit(area.width()));
        if (length < SHORTEST_SEGMENT_PIXELS) {
            return List.of();
        }
        List<Peak> peaks = peaks(spectrum(plane, less, area, length, 0), length, strength);
        if (!peaks.isEmpty()) {
            // A fit costs a pass over the whole plane, so a second sample has to show the peak too.
            List<Peak> again = peaks(spectrum(plane, less, area, length, 1), length, 2 * strength);
            peaks.removeIf(peak ->
                    again.stream().noneMatch(other -> Math.abs(other.frequency - peak.frequency) * length < 1));
        }
        peaks.sort(Comparator.comparingDouble(peak -> -peak.amplitude));
        return peaks.subList(0, Math.min(MOST_CARRIERS, peaks.size()));
    }

    private static List<Peak> peaks(float[] power, int length, double strength) {
        List<Peak> peaks = new ArrayList<>();
        for (int bin = FLOOR_BINS; bin < power.length - 3; bin++) {
            double amplitude = 4 * Math.sqrt(power[bin]) / length;
            boolean highest = power[bin] > power[bin - 1] && power[bin] >= power[bin + 1];
            if (highest
                    && amplitude * strength >= LEAST_AMPLITUDE_LEVELS
                    && power[bin] * Math.sqrt(strength) >= LEAST_PROMINENCE * floorAround(power, bin)) {
                double below = Math.sqrt(power[bin - 1]);
                double above = Math.sqrt(power[bin + 1]);
                // Grandke's formula for where a sine lies between the bins of a Hann window.
                double between = 2 * (above - below) / (below + 2 * Math.sqrt(power[bin]) + above);
                peaks.add(new Peak((bin + between) / length, amplitude));
            }
        }
        return peaks;
    }

    private static float floorAround(float[] power, int bin) {
        float sum = 0;
        for (int away = 3; away <= FLOOR_BINS; away++) {
            sum += power[bin - away] + power[bin + away < power.length ? bin + away : bin - away];
        }
        return sum / (2 * (FLOOR_BINS - 2));
    }

    /** @param sample 0 or 1, for two samples that share no row */
    private static float[] spectrum(Plane plane, @Nullable Plane less, PictureArea area, int length, int sample) {
        float[][] powers = new float[length / 2][SEGMENTS];
        float[] real = new float[length];
        float[] imaginary = new float[length];
        int bits = Integer.numberOfTrailingZeros(length);
        for (int segment = 0; segment < SEGMENTS; segment++) {
            int y = area.top() + (4 * segment + 1 + 2 * sample) * area.height() / (4 * SEGMENTS);
            int left = area.left() + GoldenSequence.place(segment + sample * SEGMENTS, area.width() - length + 1);
            for (int i = 0; i < length; i++) {
                int reversed = Integer.reverse(i) >>> (Integer.SIZE - bits);
                float hann = (1 - COSINES[i * (LONGEST_SEGMENT_PIXELS / length)]) / 2;
                int value = plane.get(left + i, y) - (less == null ? 0 : less.get(left + i, y));
                real[reversed] = hann * value / plane.valuesPerLevel();
                imaginary[reversed] = 0;
            }
            transform(real, imaginary);
            for (int bin = 0; bin < powers.length; bin++) {
                powers[bin][segment] = real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
            }
        }
        float[] quartiles = new float[powers.length];
        for (int bin = 0; bin < powers.length; bin++) {
            quartiles[bin] = RobustStats.quantile(powers[bin], SEGMENTS, 0.25);
        }
        return quartiles;
    }

    /** Cooley and Tukey's radix-2 Fourier transform, in place, of samples in bit-reversed order. */
    private static void transform(float[] real, float[] imaginary) {
        for (int half = 1; half < real.length; half *= 2) {
            for (int k = 0; k < half; k++) {
                int angle = k * LONGEST_SEGMENT_PIXELS / (2 * half);
                float cosine = COSINES[angle];
                float minusSine = COSINES[angle + LONGEST_SEGMENT_PIXELS / 4];
                for (int i = k; i < real.length; i += 2 * half) {
                    float turnedReal = real[i + half] * cosine - imaginary[i + half] * minusSine;
                    float turnedImaginary = real[i + half] * minusSine + imaginary[i + half] * cosine;
                    real[i + half] = real[i] - turnedReal;
                    imaginary[i + half] = imaginary[i] - turnedImaginary;
                    real[i] += turnedReal;
                    imaginary[i] += turnedImaginary;
                }
            }
        }
    }
}
