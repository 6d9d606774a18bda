package io.unspeck.filter.impulse;

import static java.util.Objects.requireNonNull;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import org.jspecify.annotations.Nullable;

/** A number for each pixel that is carried from picture to picture. Tiles read the old plane and write a new one. */
final class PixelHistory {
    private final Pool<WordPlane> pool;
    private @Nullable WordPlane earlier;
    private @Nullable WordPlane latest;

    PixelHistory(Pool<WordPlane> pool) {
        this.pool = pool;
    }

    /** Moves on to the next picture; if that has no use for the memory, it is forgotten. */
    void advance(boolean used) {
        pool.give(earlier);
        earlier = latest;
        latest = used ? pool.take() : null;
    }

    void recall(Worker worker, float[] values) {
        if (earlier == null) {
            Tile.fill(values, 0, worker.from(Tile.HALO), worker.to(Tile.HALO));
        } else {
            worker.load(earlier, WordCoding.COARSE, values, Tile.HALO);
        }
    }

    void keep(Worker worker, float[] values) {
        worker.store(values, WordCoding.COARSE, requireNonNull(latest));
    }
}
