package io.unspeck.filter.impulse;

import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;

/** One thread's tiles for the repair: each pixel's value, its odds of being an impulse, and its current estimate. */
final class TileEstimates {
    final float[] noisy = Tile.floats();

    /** The prior: how likely an impulse is to have the pixel's value, over the chance that the pixel has none. */
    final float[] odds = Tile.floats();

    final float[] estimate = Tile.floats();

    /** The probability that the pixel is no impulse. */
    final float[] trust = Tile.floats();

    /** The usual size of the prediction's error nearby. */
    final float[] scale = Tile.floats();

    private final float[][] spare = {Tile.floats(), Tile.floats(), Tile.floats(), Tile.floats()};

    /** Lends one of four tiles. All stages of the repair share these, so that they stay in the second-level cache. */
    float[] spare(int number) {
        return spare[number];
    }

    static TileEstimates of(Worker worker) {
        return worker.buffers(TileEstimates.class, TileEstimates::new);
    }
}
