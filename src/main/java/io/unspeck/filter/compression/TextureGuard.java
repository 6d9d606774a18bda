package io.unspeck.filter.compression;

import static io.unspeck.filter.compression.TileFeatures.LUMA_PHASES;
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

    private final MismatchMaps maps = new MismatchMaps();

    /** Scales the change in the first channels of {@code output}, but for {@code rim} rows at the top and bottom. */
    void apply(NetworkKernels kernels, NetworkInput seen, Tensor input, Tensor output, int rim) {
        boolean hasPast = seen.past() != null;
        boolean hasNext = !seen.later().isEmpty();
        if (!hasPast && !hasNext) {
            return;
        }
        int map = maps.measure(kernels, input, hasPast ? MismatchMaps.PAST : MismatchMaps.NEXT, rim);
        int otherMap = hasPast && hasNext ? maps.measure(kernels, input, MismatchMaps.NEXT, rim) : map;
        int count = WIDTH * (input.height() - 2 * rim);
        // The map then holds each share less one, so adding the product scales the change.
        kernels.weighMatches(
                maps.values(), map, otherMap, LUMA_PHASES * HALFWAY_MISMATCH, 1 - LEAST_SHARE, LEAST_SHARE - 1, count);
        for (int c = 0; c < PACKED; c++) {
            kernels.addProduct(output.values(), output.at(c, rim), output.at(c, rim), maps.values(), map, count);
        }
    }
}
