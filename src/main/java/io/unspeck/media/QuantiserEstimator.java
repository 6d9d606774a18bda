package io.unspeck.media;

import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;

/**
 * Estimates the quantiser step of a key frame from its size: the step at which the picture's 8x8 transform coefficients
 * would cost as many bits. Each is taken to cost the logarithm of its size in steps, as rate-distortion theory has it.
 */
final class QuantiserEstimator {
    private static final int BLOCK_PIXELS = 8;

    /** Chosen: a sample of this many blocks stands for the picture. */
    private static final int MOST_BLOCKS = 128;

    /** Chosen: the range of steps that are told apart, in grey levels, and the bisections that find one to 2%. */
    private static final double FINEST_STEP = 0.125;

    private static final double COARSEST_STEP = 32;
    private static final int BISECTIONS = 8;

    /** Bits for each doubling of a coefficient's energy; chosen. */
    private static final double BITS_PER_DOUBLING = 0.8;

    private QuantiserEstimator() {}

    static double stepFor(Plane luma, double bitsPerPixel) {
        float[] coefficients = sampleCoefficients(luma);
        double fine = FINEST_STEP;
        double coarse = COARSEST_STEP;
        for (int n = 0; n < BISECTIONS; n++) {
            double step = Math.sqrt(fine * coarse);
            if (bitsPerCoefficient(coefficients, step) > bitsPerPixel) {
                fine = step;
            } else {
                coarse = step;
            }
        }
        return Math.sqrt(fine * coarse);
    }

    private static double bitsPerCoefficient(float[] coefficients, double step) {
        double nats = 0;
        for (int block = 0; block < coefficients.length; block += BLOCK_PIXELS * BLOCK_PIXELS) {
            double product = 1;
            for (int k = 1; k < BLOCK_PIXELS * BLOCK_PIXELS; k++) {
                double steps = coefficients[block + k] / step;
                product *= 1 + steps * steps;
            }
            nats += Math.log(product);
        }
        return BITS_PER_DOUBLING * nats / Math.log(2) / coefficients.length;
    }

    private static float[] sampleCoefficients(Plane luma) {
        int columns = Math.max(1, luma.width() / BLOCK_PIXELS);
        int all = columns * Math.max(1, luma.height() / BLOCK_PIXELS);
        int count = Math.min(all, MOST_BLOCKS);
        float[] values = new float[count * BLOCK_PIXELS * BLOCK_PIXELS];
        for (int n = 0; n < count; n++) {
            int place = GoldenSequence.place(n, all);
            int at = n * BLOCK_PIXELS * BLOCK_PIXELS;
            for (int k = 0; k < BLOCK_PIXELS * BLOCK_PIXELS; k++) {
                values[at + k] = luma.getMirrored(
                                place % columns * BLOCK_PIXELS + k % BLOCK_PIXELS,
                                place / columns * BLOCK_PIXELS + k / BLOCK_PIXELS)
                        / (float) (luma.valuesPerLevel() * BLOCK_PIXELS);
            }
            hadamard(values, at);
        }
        return values;
    }

    /** The Walsh-Hadamard transform of one block, which encoders too use in place of the cosine transform to guess a cost. */
    private static void hadamard(float[] values, int at) {
        for (int span = 1; span < BLOCK_PIXELS * BLOCK_PIXELS; span *= 2) {
            for (int k = 0; k < BLOCK_PIXELS * BLOCK_PIXELS; k++) {
                if ((k & span) == 0) {
                    float first = values[at + k];
                    values[at + k] = first + values[at + k + span];
                    values[at + k + span] = first - values[at + k + span];
                }
            }
        }
    }
}
