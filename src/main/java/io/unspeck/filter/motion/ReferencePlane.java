package io.unspeck.filter.motion;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Worker;

/**
 * A reference for motion compensation: a plane of another picture, and where the current picture's blocks lie in it.
 */
public record ReferencePlane(WordPlane plane, MotionField motion) {
    public void alignInto(Worker worker, float[] tile) {
        MotionCompensation.alignAndMatchBrightness(worker, this, tile, Tile.HALO, Tile.WIDTH);
    }

    /** Fills only so many rows above and below the tile, and no more of a narrow tile than its halo. */
    public void alignInto(Worker worker, float[] tile, int margin) {
        MotionCompensation.alignAndMatchBrightness(worker, this, tile, margin, worker.width());
    }
}
