package io.unspeck.score;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;

/**
 * The sums from which every measure of a picture against its reference follows. They add up over planes and frames.
 * Samples are scaled so that the largest value of their depth is 1.
 */
public record Comparison(
        long samples,
        double sumA,
        double sumB,
        double sumAa,
        double sumBb,
        double squaredError,
        double ssimSum,
        long ssimCount) {
    public static final Comparison EMPTY = new Comparison(0, 0, 0, 0, 0, 0, 0, 0);

    /** Chroma is not measured, so its layout may differ. */
    public static boolean isPossible(PictureFormat a, PictureFormat b) {
        return a.width() == b.width()
                && a.height() == b.height()
                && a.layout().depth() == b.layout().depth()
                && a.layout().detailPlanes() == b.layout().detailPlanes();
    }

    /** Compares luminance, or all channels of RGB. */
    public static Comparison of(Picture reference, Picture test, Workers workers) {
        Comparison total = EMPTY;
        for (int p = 0; p < reference.layout().detailPlanes(); p++) {
            total = total.plus(of(reference.plane(p), test.plane(p), workers));
        }
        return total;
    }

    public static Comparison of(Plane reference, Plane test, Workers workers) {
        long sumA = 0;
        long sumB = 0;
        long sumAa = 0;
        long sumBb = 0;
        long squaredError = 0;
        for (int y = 0; y < reference.height(); y++) {
            for (int x = 0; x < reference.width(); x++) {
                long a = reference.get(x, y);
                long b = test.get(x, y);
                sumA += a;
                sumB += b;
                sumAa += a * a;
                sumBb += b * b;
                squaredError += (a - b) * (a - b);
            }
        }
        double peak = reference.peak();
        double square = peak * peak;
        return new Comparison(
                (long) reference.width() * reference.height(),
                sumA / peak,
                sumB / peak,
                sumAa / square,
                sumBb / square,
                squaredError / square,
                Ssim.of(reference, test, workers),
                1);
    }

    public Comparison plus(Comparison other) {
        return new Comparison(
                samples + other.samples,
                sumA + other.sumA,
                sumB + other.sumB,
                sumAa + other.sumAa,
                sumBb + other.sumBb,
                squaredError + other.squaredError,
                ssimSum + other.ssimSum,
                ssimCount + other.ssimCount);
    }

    /** The PSNR of the mean squared error over all frames, in dB; infinite for equal pictures. */
    public double psnr() {
        return 10 * Math.log10(samples / squaredError);
    }

    public double ssim() {
        return ssimSum / ssimCount;
    }

    /** Pearson's correlation. A flat picture correlates fully with itself, and not at all with any other. */
    public double correlation() {
        double varianceA = sumAa - sumA * sumA / samples;
        double varianceB = sumBb - sumB * sumB / samples;
        double covariance = (sumAa + sumBb - squaredError) / 2 - sumA * sumB / samples;
        double flat = 1e-13 * samples;
        if (squaredError == 0 || varianceA < flat || varianceB < flat) {
            return squaredError == 0 ? 1 : 0;
        }
        return covariance / Math.sqrt(varianceA * varianceB);
    }
}
