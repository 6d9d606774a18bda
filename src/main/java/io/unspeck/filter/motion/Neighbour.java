package io.unspeck.filter.motion;

import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Worker;

/** A plane of another picture, and where the blocks of the current one lie in it. */
public record Neighbour(WordPlane plane, MotionField motion) {
    public void alignInto(Worker worker, float[] tile) {
        Warp.finely(worker, plane, motion, tile);
    }
}
