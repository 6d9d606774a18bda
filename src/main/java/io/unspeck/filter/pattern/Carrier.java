package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.Phasor;
import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.lasting.Smoothing;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.Arrays;

/**
 * A carrier in one plane: one frequency along the rows, and a phase for each row, since a leaking transmitter is not locked
 * to the lines. The phases are smoothed down the picture as far as cross-validation between its two halves allows.
 */
final class Carrier {

    /** Chosen: the widths of smoothing among which cross-validation picks. */
    private static final double[] SMOOTHING_SIGMAS_ROWS = {0, 1.4, 2.5, 4.5, 9, 20};

    /** Chosen: the amplitude changes more slowly than the phase, over about this many rows. */
    private static final double AMPLITUDE_SIGMA_ROWS = 16;

    /** Chosen: the picture is cut into so many zones each way, and a carrier must show in all of them. */
    private static final int ZONES_A_SIDE = 3;

    /** Chosen: by how much a zone's amplitude may differ from that of its rows, as a share of it. */
    private static final double MOST_UNEVENNESS = 0.35;

    /** Chosen: a carrier swells and fades down the picture, but no row is expected to have less than this share of the median. */
    private static final double LEAST_ROW_SHARE = 0.7;

    private final Demodulation demodulation;
    private final PictureArea area;
    private final Phasor[] rows;
    private final float amplitude;
    private final boolean even;

    Carrier(Workers workers, Plane plane, double roughFrequency) {
        demodulation = new Demodulation(workers, plane, roughFrequency);
        area = demodulation.area;
        Phasor[] first = smoothedRows();
        amplitude = RobustStats.median(amplitudes(first));
        even = isEven(first);
        demodulation.distrustOutliers(first, Math.max(1, amplitude));
        rows = smoothedRows();

        float[] amplitudes = amplitudes(rows);
        float[] ones = new float[rows.length];
        Arrays.fill(ones, 1);
        float[] steady = Smoothing.localMeans(amplitudes, ones, AMPLITUDE_SIGMA_ROWS, 0);
        for (int row = 0; row < rows.length; row++) {
            // A row with far less than its neighbours, such as a clipped one, keeps its own.
            rows[row] = amplitudes[row] > steady[row] / 2 ? rows[row].times(steady[row] / amplitudes[row]) : rows[row];
        }
    }

    private static float[] amplitudes(Phasor[] phasors) {
        float[] amplitudes = new float[phasors.length];
        for (int row = 0; row < phasors.length; row++) {
            amplitudes[row] = (float) phasors[row].amplitude();
        }
        return amplitudes;
    }

    private Phasor[] smoothedRows() {
        int segments = demodulation.segments;
        RowPhasors whole = demodulation.sums(0, segments);
        RowPhasors left = demodulation.sums(0, segments / 2);
        RowPhasors right = demodulation.sums(segments / 2, segments);
        double slant = whole.slant();
        double best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (double sigma : SMOOTHING_SIGMAS_ROWS) {
            double error = right.errorOf(left.smoothed(slant, sigma)) + left.errorOf(right.smoothed(slant, sigma));
            if (error < least) {
                least = error;
                best = sigma;
            }
        }
        return whole.smoothed(slant, best);
    }

    private boolean isEven(Phasor[] fitted) {
        int segments = demodulation.segments;
        int uneven = 0;
        for (int across = 0; across < ZONES_A_SIDE; across++) {
            RowPhasors strip =
                    demodulation.sums(across * segments / ZONES_A_SIDE, (across + 1) * segments / ZONES_A_SIDE);
            for (int down = 0; down < ZONES_A_SIDE; down++) {
                double found = 0;
                double expected = 0;
                for (int row = down * fitted.length / ZONES_A_SIDE;
                        row < (down + 1) * fitted.length / ZONES_A_SIDE;
                        row++) {
                    found += strip.weighted(row).turned(-fitted[row].phase()).real();
                    expected += strip.weights()[row] * Math.max(LEAST_ROW_SHARE * amplitude, fitted[row].amplitude());
                }
                uneven += Math.abs(found - expected) > MOST_UNEVENNESS * expected ? 1 : 0;
            }
        }
        // One zone may be burnt out, or hidden by a caption.
        return uneven <= 1;
    }

    /** Whether it is as strong, and in step, all over the picture. Stripes in a scene seldom are. */
    boolean isEven() {
        return even;
    }

    /** In grey levels. */
    float amplitude() {
        return amplitude;
    }

    /** The wave at a place, which may lie between pixels. */
    Phasor at(double x, double y) {
        double place = Math.max(0, Math.min(rows.length - 1.001, y - area.top()));
        int above = (int) place;
        double turn = (place - above) * rows[above + 1].against(rows[above]).phase();
        return rows[above].turned(turn + 2 * Math.PI * demodulation.frequency() * x);
    }

    /** The target may be the source. */
    void subtract(Workers workers, Plane source, Plane target, double share) {
        float[] cosines = Demodulation.wave(demodulation.frequency(), 0, source.width());
        float[] minusSines = Demodulation.wave(demodulation.frequency(), Math.PI / 2, source.width());
        RowBuffers.rewrite(workers, source, target, (own, y, row) -> {
            if (area.hasRow(y)) {
                Phasor wave = rows[y - area.top()].times(-share);
                own.kernels().addScaled(cosines, area.left(), (float) wave.real(), row, area.left(), area.right());
                own.kernels()
                        .addScaled(minusSines, area.left(), (float) wave.imaginary(), row, area.left(), area.right());
            }
        });
    }
}
