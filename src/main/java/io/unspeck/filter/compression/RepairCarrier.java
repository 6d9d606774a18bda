package io.unspeck.filter.compression;

import static io.unspeck.filter.compression.TileFeatures.FIRST_REFERENCE;
import static io.unspeck.filter.compression.TileFeatures.LUMA_PHASES;
import static io.unspeck.filter.compression.TileFeatures.PACKED;
import static io.unspeck.filter.compression.TileFeatures.WIDTH;

import io.unspeck.filter.net.Tensor;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;

/**
 * Carries the network's repair of a tile on to the next frame, at a fraction of the network's cost. A codec copies most
 * blocks from frame to frame with their errors, so where a tile is close to the aligned result of the frame before, the
 * difference between them is mostly that repair.
 */
final class RepairCarrier {
    /** Fitted: how far the picture moves towards a result that it matches. */
    private static final float CARRIED_SHARE = 0.8f;

    /** Fitted: it moves half as far at this mean square of the companded differences. */
    private static final float HALFWAY_MISMATCH = 0.4f;

    /** Chosen: a tile goes to the network unless this share of it matches. */
    private static final float LEAST_MATCHING_SHARE = 0.8f;

    private final MismatchMaps maps = new MismatchMaps();

    /**
     * Puts the change into the first channels of {@code output}, as the network would, and returns true; or returns false
     * if the tile has changed too much.
     *
     * @param input with the differences from the past filled in
     * @param rim how many rows at the top and at the bottom are not wanted
     */
    boolean carry(NetworkKernels kernels, Tensor input, Tensor output, int rim) {
        int map = maps.measure(kernels, input, MismatchMaps.PAST, rim);
        int count = WIDTH * (input.height() - 2 * rim);
        float sum =
                kernels.weighMatches(maps.values(), map, map, LUMA_PHASES * HALFWAY_MISMATCH, CARRIED_SHARE, 0, count);
        if (sum < LEAST_MATCHING_SHARE * CARRIED_SHARE * count) {
            return false;
        }
        // The network's own gates would lie in this channel.
        int gates = output.at(TileRestorer.gateChannel(MismatchMaps.PAST, 0), rim);
        System.arraycopy(maps.values(), map, output.values(), gates, count);
        for (int c = 0; c < PACKED; c++) {
            int to = output.at(c, rim);
            Tile.fill(output.values(), 0, to, to + count);
            kernels.addProduct(output.values(), to, gates, input.values(), input.at(FIRST_REFERENCE + c, rim), count);
        }
        return true;
    }
}
