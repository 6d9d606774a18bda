package io.unspeck.filter.step;

import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.ArrayList;
import java.util.List;

/**
 * One thread's spare tile buffers. Steps take turns with the same ones,
 * so that these stay in the second-level cache.
 */
public final class SpareTiles {
    private final List<float[]> tiles = new ArrayList<>();

    private SpareTiles() {}

    /** The numbered buffer, with whatever its last user left in it. */
    public static float[] tile(Worker worker, int number) {
        List<float[]> tiles = worker.buffers(SpareTiles.class, SpareTiles::new).tiles;
        while (tiles.size() <= number) {
            tiles.add(Tile.floats());
        }
        return tiles.get(number);
    }
}
