package io.unspeck.diagnosis;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The grain of one plane, as a power spectrum and a curve over brightness.
 *
 * @param spectrum its variance in each coefficient of an 8x8 cosine transform, in squared grey levels; the horizontal
 *     frequency is the index over 8, and the vertical one the remainder
 * @param curve the factor on those variances in each band of brightness, from black to white
 * @param unevenness how many times the usual variance the noisier blocks have
 */
public record Grain(List<Double> spectrum, List<Double> curve, double unevenness) {
    /** The side of the cosine transform, in pixels. */
    public static final int SIDE = 8;
    /** How many bands of brightness the curve has. */
    public static final int BANDS = 8;

    public static final Grain NONE = white(0);

    public static Grain white(double sigma) {
        return new Grain(Collections.nCopies(SIDE * SIDE, sigma * sigma), Collections.nCopies(BANDS, 1.0), 1);
    }

    /** The standard deviation of a pixel. */
    public double sigma() {
        double sum = 0;
        for (double variance : spectrum) {
            sum += variance;
        }
        return Math.sqrt(sum / spectrum.size());
    }

    /** The curve at a grey level. */
    public double factorAt(int brightness) {
        double place = Math.max(0, Math.min(BANDS - 1, (brightness + 0.5) * BANDS / 256 - 0.5));
        int band = Math.min(BANDS - 2, (int) place);
        return curve.get(band) + (place - band) * (curve.get(band + 1) - curve.get(band));
    }

    /** How many pixels share one grain, along a row or down a column: 1 for white noise. */
    public double size(boolean alongRows) {
        double lowest = IntStream.range(0, SIDE)
                .mapToDouble(k -> spectrum.get(alongRows ? k : k * SIDE))
                .average()
                .orElseThrow();
        return sigma() == 0 ? 1 : Math.max(1, lowest / (sigma() * sigma()));
    }

    /** Interpolates between this grain and another, by a share from 0 to 1. */
    public Grain towards(Grain other, double share) {
        return new Grain(
                blend(spectrum, 1 - share, other.spectrum, share),
                blend(curve, 1 - share, other.curve, share),
                unevenness + share * (other.unevenness - unevenness));
    }

    /** Adds a multiple of another grain's variance. */
    public Grain plus(double factor, Grain other) {
        return new Grain(blend(spectrum, 1, other.spectrum, factor), curve, unevenness);
    }

    private static List<Double> blend(List<Double> a, double ofA, List<Double> b, double ofB) {
        return IntStream.range(0, a.size())
                .mapToObj(i -> ofA * a.get(i) + ofB * b.get(i))
                .toList();
    }
}
