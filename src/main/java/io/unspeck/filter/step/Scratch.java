package io.unspeck.filter.step;

import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.ArrayList;
import java.util.List;

/**
 * One thread's spare tile buffers, which have nothing to do with film scratches. Steps take turns with the same ones,
 * so that these stay in the second-level cache.
 */
public final class Scratch {
    private final List<float[]> tiles = new ArrayList<>();

    private Scratch() {}

    /** The numbered buffer, with whatever its last user left in it. */
    public static float[] tile(Worker worker, int number) {
        List<float[]> tiles = worker.buffers(Scratch.class, Scratch::new).tiles;
        while (tiles.size() <= number) {
            tiles.add(Tile.floats());
        }
        return tiles.get(number);
    }
}
