package io.unspeck.filter.lasting;

import io.unspeck.filter.motion.Pyramid;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Workers;

/** A copy of a plane in the form that the motion search and the warp need. It can be filled again and again. */
public final class MotionSearchPicture {
    /** The rows beyond a tile that the pyramid's blur reads. */
    private static final int MARGIN_ROWS = 2;

    final Pyramid pyramid;
    final WordPlane levels;

    public MotionSearchPicture(Plane like) {
        pyramid = new Pyramid(like.width(), like.height());
        levels = new WordPlane(like.width(), like.height());
    }

    public MotionSearchPicture fill(Workers workers, Plane plane) {
        workers.forEachTile(plane, worker -> {
            float[] tile = SpareTiles.tile(worker, 0);
            worker.load(plane, tile, MARGIN_ROWS);
            worker.storeWithBorder(tile, WordCoding.LEVELS, levels);
            pyramid.put(worker, tile);
        });
        return this;
    }
}
