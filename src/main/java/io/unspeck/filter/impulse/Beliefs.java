package io.unspeck.filter.impulse;

import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;

/** What is believed of each pixel of a tile. */
final class Beliefs {
    final float[] noisy = Tile.floats();

    /** How likely an impulse is to have the pixel's value, against the pixel being spared. */
    final float[] odds = Tile.floats();

    final float[] estimate = Tile.floats();

    /** The probability that the pixel is no impulse. */
    final float[] trust = Tile.floats();

    /** The usual size of the prediction's error nearby. */
    final float[] scale = Tile.floats();

    /** For whichever step runs. All steps share them, so that a tile's buffers stay in the second-level cache. */
    final float[] first = Tile.floats();

    final float[] second = Tile.floats();
    final float[] third = Tile.floats();
    final float[] fourth = Tile.floats();

    static Beliefs of(Worker worker) {
        return worker.buffers(Beliefs.class, Beliefs::new);
    }
}
