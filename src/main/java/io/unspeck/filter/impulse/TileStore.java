package io.unspeck.filter.impulse;

import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;

/**
 * Keeps a number for each pixel of each tile and its halo between passes, as the upper half of a float. Only the tile
 * itself reads it again, so it lies in one piece, which is quick to read and can be changed in place.
 */
final class TileStore {
    private static final int SIZE = (Tile.HEIGHT + 2 * PixelClassifier.PREDICTED_MARGIN_ROWS) * Tile.STRIDE;

    private final short[][] tiles;

    TileStore(int tileCount) {
        this.tiles = new short[tileCount][SIZE];
    }

    void put(Worker worker, float[] values) {
        worker.kernels()
                .samples()
                .toCoarse(
                        values,
                        tiles[worker.index()],
                        0,
                        worker.from(PixelClassifier.PREDICTED_MARGIN_ROWS),
                        worker.to(PixelClassifier.PREDICTED_MARGIN_ROWS));
    }

    void get(Worker worker, float[] values) {
        worker.kernels()
                .samples()
                .fromCoarse(
                        tiles[worker.index()],
                        0,
                        values,
                        worker.from(PixelClassifier.PREDICTED_MARGIN_ROWS),
                        worker.to(PixelClassifier.PREDICTED_MARGIN_ROWS));
    }
}
