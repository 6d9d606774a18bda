package io.unspeck.filter.flicker;

import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import java.util.Arrays;

/** An exposure over a plane: the logarithm of a gain as a sum of the lowest two-dimensional cosines, and one offset. */
final class ExposureField {
    /** Chosen: two waves across the picture follow uneven development, and are too coarse to follow a person. */
    private static final int HIGHEST_ORDER = 4;

    /** The index of the offset, which follows the cosines. */
    static final int OFFSET = (HIGHEST_ORDER + 1) * (HIGHEST_ORDER + 2) / 2;

    static final int TERMS = OFFSET + 1;

    /** Chosen: no flicker halves or doubles the light, and the kernel's exponential holds up to here. */
    private static final float LARGEST_LOG_GAIN = 0.7f;

    private static final int[] ORDER_ACROSS = new int[OFFSET];
    private static final int[] ORDER_DOWN = new int[OFFSET];

    static {
        for (int across = 0, term = 0; across <= HIGHEST_ORDER; across++) {
            for (int down = 0; across + down <= HIGHEST_ORDER; down++, term++) {
                ORDER_ACROSS[term] = across;
                ORDER_DOWN[term] = down;
            }
        }
    }

    private final int width;
    private final float[][] cosinesAcross;
    private final float[][] cosinesDown;

    ExposureField(int width, int height) {
        this.width = width;
        this.cosinesAcross = cosines(width);
        this.cosinesDown = cosines(height);
    }

    private static float[][] cosines(int length) {
        float[][] cosines = new float[HIGHEST_ORDER + 1][length];
        for (int order = 0; order <= HIGHEST_ORDER; order++) {
            for (int i = 0; i < length; i++) {
                cosines[order][i] = cosine(order, i, length);
            }
        }
        return cosines;
    }

    private static float cosine(int order, int index, int length) {
        return (float) Math.cos(Math.PI * order * (index + 0.5) / length);
    }

    static int order(int term) {
        return ORDER_ACROSS[term] + ORDER_DOWN[term];
    }

    /** By how many grey levels each coefficient changes a cell. */
    static float[] terms(LightSamples samples, int cell) {
        float[] terms = new float[TERMS];
        for (int term = 0; term < OFFSET; term++) {
            terms[term] = samples.light()[cell]
                    * cosine(ORDER_ACROSS[term], cell % samples.columns(), samples.columns())
                    * cosine(ORDER_DOWN[term], cell / samples.columns(), samples.rows());
        }
        terms[OFFSET] = samples.offsetShare(cell);
        return terms;
    }

    /** The logarithm of the gain along a row, in a spare row. */
    float[] logGains(float[] coefficients, float evenLogGain, int y, RowBuffers rows) {
        float[] byOrderAcross = new float[HIGHEST_ORDER + 1];
        for (int term = 0; term < OFFSET; term++) {
            byOrderAcross[ORDER_ACROSS[term]] += coefficients[term] * cosinesDown[ORDER_DOWN[term]][y];
        }
        float[] gains = rows.spare(1, width);
        Arrays.fill(
                gains,
                0,
                width,
                RobustStats.clamp(evenLogGain + byOrderAcross[0], -LARGEST_LOG_GAIN, LARGEST_LOG_GAIN));
        for (int order = 1; order <= HIGHEST_ORDER; order++) {
            if (byOrderAcross[order] != 0) {
                rows.kernels().addScaled(cosinesAcross[order], 0, byOrderAcross[order], gains, 0, width);
            }
        }
        return gains;
    }
}
