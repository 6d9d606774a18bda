package io.unspeck.filter.auto;

import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.Pyramid;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.TileGrid;

/** The memory that the shots of one plane pass on to each other. */
record Stock(
        Pool<WordPlane> planes,
        Pool<TileStore> stores,
        Pool<Pyramid> pyramids,
        Pool<MotionField> motions,
        Pool<Plane> copies) {
    static Stock like(Plane plane) {
        int width = plane.width();
        int height = plane.height();
        int depth = plane.depth();
        int tiles = TileGrid.count(plane);
        return new Stock(
                new Pool<>(() -> new WordPlane(width, height)),
                new Pool<>(() -> new TileStore(tiles)),
                new Pool<>(() -> new Pyramid(width, height)),
                new Pool<>(() -> new MotionField(width, height)),
                new Pool<>(() -> new Plane(width, height, depth)));
    }

    /** Takes back what only the shot's own sweeps need. */
    void takeBeliefs(Shot shot) {
        stores.give(shot.odds);
        stores.give(shot.trust);
        stores.give(shot.scale);
        shot.odds = null;
        shot.trust = null;
        shot.scale = null;
    }

    /** Takes back what only the shot's neighbours need. */
    void takeEstimates(Shot shot) {
        planes.give(shot.estimate);

        pyramids.give(shot.pyramid);
        shot.estimate = null;

        shot.pyramid = null;
        takeMotion(shot);
    }

    void takeMotion(Shot shot) {
        motions.give(shot.backward);
        motions.give(shot.forward);
        shot.backward = null;
        shot.forward = null;
    }
}
