package io.unspeck.filter.compression;

import static io.unspeck.filter.compression.TileFeatures.FIRST_REFERENCE;
import static io.unspeck.filter.compression.TileFeatures.MOST_ROWS;
import static io.unspeck.filter.compression.TileFeatures.PACKED;
import static io.unspeck.filter.compression.TileFeatures.WIDTH;

import io.unspeck.filter.net.Tensor;
import io.unspeck.kernel.NetworkKernels;

/** How far a tile differs from its reference pictures around each 2x2 square, read from the network's input. */
final class MismatchMaps {
    /** Numbers of the reference pictures, and of their maps. */
    static final int PAST = 0;

    static final int NEXT = 1;

    private static final int UNBLURRED = 2;

    private final Tensor maps = new Tensor(3, WIDTH, MOST_ROWS);

    float[] values() {
        return maps.values();
    }

    /**
     * Sums the squared luma differences over each square, and averages that over 6x6 pixels.
     *
     * @param rim how many rows at the top and at the bottom are not wanted
     * @return where the map's first wanted row starts in {@link #values}
     */
    int measure(NetworkKernels kernels, Tensor input, int reference, int rim) {
        kernels.sumOfFourSquares(
                input.values(),
                input.at(FIRST_REFERENCE + PACKED * reference, 0),
                input.channelStep(),
                values(),
                maps.at(UNBLURRED, 0),
                WIDTH * input.height());
        int start = maps.at(reference, rim);
        kernels.meanOfNine(values(), maps.at(UNBLURRED, rim), WIDTH, start, WIDTH * (input.height() - 2 * rim));
        return start;
    }
}
