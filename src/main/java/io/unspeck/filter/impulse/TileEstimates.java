package io.unspeck.filter.impulse;

import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;

/** What is believed of each pixel of a tile. */
final class TileEstimates {
    final float[] noisy = Tile.floats();

    /** How likely an impulse is to have the pixel's value, against the pixel being spared. */
    final float[] odds = Tile.floats();

    final float[] estimate = Tile.floats();

    /** The probability that the pixel is no impulse. */
    final float[] trust = Tile.floats();

    /** The usual size of the prediction's error nearby. */
    final float[] scale = Tile.floats();

    private final float[][] spare = {Tile.floats(), Tile.floats(), Tile.floats(), Tile.floats()};

    /** Lends one of four tiles. Everyone takes turns with these, so that they stay in the second-level cache. */
    float[] spare(int number) {
        return spare[number];
    }

    static TileEstimates of(Worker worker) {
        return worker.buffers(TileEstimates.class, TileEstimates::new);
    }
}
