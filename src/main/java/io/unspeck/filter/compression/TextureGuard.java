package io.unspeck.filter.compression;

import static io.unspeck.filter.compression.TileFeatures.FIRST_REFERENCE;
import static io.unspeck.filter.compression.TileFeatures.LUMA_PHASES;
import static io.unspeck.filter.compression.TileFeatures.MOST_ROWS;
import static io.unspeck.filter.compression.TileFeatures.PACKED;
import static io.unspeck.filter.compression.TileFeatures.WIDTH;

import io.unspeck.filter.net.Tensor;
import io.unspeck.kernel.NetworkKernels;

/**
 * Holds the network's change back in texture that no other frame matches, such as grass in the wind or running water. The
 * network can only guess there, and its guess is a blur. Such texture also masks the errors of a deblocked codec.
 */
final class TextureGuard {
    /** Chosen: the share of the change that is made where nothing matches. */
    private static final float LEAST_SHARE = 0.25f;

    /** Chosen: half of the rest is made at this mean square of the companded differences, which is about 16 grey levels. */
    private static final float HALFWAY_MISMATCH = 2.9f;

    /** Channels of {@link #maps}. */
    private static final int SQUARES = 0;

    private static final int PAST = 1;
    private static final int NEXT = 2;

    private final Tensor maps = new Tensor(3, WIDTH, MOST_ROWS);

    /** Scales the change in the first channels of {@code output}, but for {@code rim} rows at the top and bottom. */
    void apply(NetworkKernels kernels, NetworkInput seen, Tensor input, Tensor output, int rim) {
        if (seen.past() == null && seen.later().isEmpty()) {
            return;
        }
        maps.setHeight(input.height());
        measure(kernels, input, seen.past() == null ? 1 : 0, PAST, rim);
        if (seen.past() != null && !seen.later().isEmpty()) {
            measure(kernels, input, 1, NEXT, rim);
        }
        int count = WIDTH * (input.height() - 2 * rim);
        float[] values = maps.values();
        int past = maps.at(PAST, rim);
        int next = seen.past() == null || seen.later().isEmpty() ? past : maps.at(NEXT, rim);
        for (int i = 0; i < count; i++) {
            // This form of the minimum has no branch, so the compiler can vectorise the loop.
            float mismatch = (values[past + i] + values[next + i] - Math.abs(values[past + i] - values[next + i]))
                    * (0.5f / (LUMA_PHASES * HALFWAY_MISMATCH));
            float squared = mismatch * mismatch;
            values[past + i] = (1 - LEAST_SHARE) / (1 + squared * squared) - (1 - LEAST_SHARE);
        }
        for (int c = 0; c < PACKED; c++) {
            // The map holds each share less one, so adding the product scales the change.
            kernels.addProduct(output.values(), output.at(c, rim), output.at(c, rim), values, past, count);
        }
    }

    /** The squared luma differences from one reference picture, summed over each square and averaged over 6x6 pixels. */
    private void measure(NetworkKernels kernels, Tensor input, int reference, int channel, int rim) {
        maps.fill(SQUARES, 0);
        for (int c = 0; c < LUMA_PHASES; c++) {
            int at = input.at(FIRST_REFERENCE + PACKED * reference + c, 0);
            System.arraycopy(input.values(), at, maps.values(), maps.at(channel, 0), WIDTH * input.height());
            kernels.addProduct(
                    maps.values(),
                    maps.at(SQUARES, 0),
                    maps.at(channel, 0),
                    input.values(),
                    at,
                    WIDTH * input.height());
        }
        kernels.meanOfNine(
                maps.values(), maps.at(SQUARES, rim), WIDTH, maps.at(channel, rim), WIDTH * (input.height() - 2 * rim));
    }
}
