package io.unspeck.tile;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;

/** Converts whole planes between a picture's samples and a filter's own {@link WordCoding#LEVELS}. */
public final class LevelPlanes {
    /** Each thread takes whole rows, which the processor fetches ahead by itself. */
    private static final int BAND_ROWS = 32;

    private static final class Buffers {
        final float[] tile = Tile.floats();
    }

    private LevelPlanes() {}

    /** Fills the levels and their border. */
    public static void fromSamples(Workers workers, Plane samples, WordPlane levels) {
        if (samples.isDeep()) {
            workers.forEachTile(samples, worker -> {
                float[] tile = worker.buffers(Buffers.class, Buffers::new).tile;
                worker.load(samples, tile, 0);
                worker.storeWithBorder(tile, WordCoding.LEVELS, levels);
            });
            return;
        }
        workers.forEach(bands(samples), (worker, band) -> {
            int top = band * BAND_ROWS;
            int rows = Math.min(BAND_ROWS, samples.height() - top);
            for (int y = top; y < top + rows; y++) {
                worker.loadRow(samples, y, levels);
            }
            levels.extend(0, top, samples.width(), rows);
        });
    }

    /** Rounds the levels to the depth of the samples. */
    public static void toSamples(Workers workers, WordPlane levels, Plane samples) {
        workers.forEach(bands(samples), (worker, band) -> {
            for (int y = band * BAND_ROWS; y < Math.min(samples.height(), (band + 1) * BAND_ROWS); y++) {
                worker.storeRow(levels, y, samples);
            }
        });
    }

    private static int bands(Plane plane) {
        return (plane.height() + BAND_ROWS - 1) / BAND_ROWS;
    }
}
