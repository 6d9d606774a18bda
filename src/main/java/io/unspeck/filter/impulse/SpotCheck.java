package io.unspeck.filter.impulse;

import io.unspeck.picture.Plane;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.Workers;

/**
 * Spares a clean shot most of the search for impulses. Once several frames in a row were clean, only one frame in five is
 * searched whole. The others are searched in a fifth of their tiles, which is enough to show a burst.
 */
final class SpotCheck {
    /** Chosen: so many clean frames come before the first spot check. */
    private static final int CLEAN_FRAMES_FIRST = 8;

    /** Chosen: one tile in so many is checked, and one frame in so many is searched whole. */
    private static final int PERIOD = 5;

    /** Chosen: a plane with fewer tiles is cheap to search, and a part of it would say too little. */
    private static final int LEAST_TILES = 30;

    /** Chosen: a count passes up to this multiple of the last whole frame's, plus one outlier in the checked tiles. */
    private static final double MOST_GROWTH_RATIO = 2;

    private int cleanFrames;
    private double dots;
    private double candidates;

    /** Notes the outcome of a whole search. */
    void add(OutlierSearch.Result found, boolean clean) {
        cleanFrames = clean ? cleanFrames + 1 : 0;
        dots = found.dots().count();
        candidates = found.candidates().count();
    }

    /** Whether the next frame of the same shot is as clean as the last, so that it needs no whole search. */
    boolean passes(Plane plane, Workers workers) {
        int turn = cleanFrames % PERIOD;
        if (cleanFrames < CLEAN_FRAMES_FIRST || turn == 0 || TileGrid.count(plane) < LEAST_TILES) {
            return false;
        }
        OutlierSearch.Result found = OutlierSearch.search(plane, false, turn, PERIOD, workers);
        boolean passes = found.dots().count() <= MOST_GROWTH_RATIO * dots + PERIOD
                && found.candidates().count() <= MOST_GROWTH_RATIO * candidates + PERIOD;
        cleanFrames += passes ? 1 : 0;
        return passes;
    }
}
