package io.unspeck.filter.lasting;

import io.unspeck.filter.motion.Pyramid;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.LevelPlanes;
import io.unspeck.tile.Workers;

/** A copy of a plane in the form that the motion search and the warp need. It can be filled again and again. */
public final class MotionSearchPicture {

    final Pyramid pyramid;
    final WordPlane levels;

    public MotionSearchPicture(Plane like) {
        pyramid = new Pyramid(like.width(), like.height());
        levels = new WordPlane(like.width(), like.height());
    }

    public MotionSearchPicture fill(Workers workers, Plane plane) {
        LevelPlanes.fromSamples(workers, plane, levels);
        pyramid.fill(workers, plane);
        return this;
    }
}
