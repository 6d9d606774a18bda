package io.unspeck.filter.impulse;

import io.unspeck.picture.Plane;
import java.util.Arrays;
import java.util.List;

/**
 * A pixel that stands out as an impulse does. Values are grey levels.
 *
 * @param contrast how far it is above its surroundings; negative if below
 * @param alone whether it is a dot with nothing near it
 */
record Outlier(int x, int y, int level, int contrast, boolean alone) {
    /** Chosen: a real thing may move this far between two pictures and still be recognised. */
    private static final int REACH_PIXELS = 24;

    /** Chosen: a pixel that changes by no more grey levels than this is steady. */
    private static final int STEADY_LEVELS = 12;

    /** Chosen: a background up to this grey level may be a night sky. */
    private static final int NIGHT_SKY_LEVEL = 56;

    /** Whether its shape alone speaks for noise, which it does not where it could be a star. */
    boolean isUnlikeAStar() {
        return alone && !isOnNightSky();
    }

    boolean isOnNightSky() {
        return level - contrast <= NIGHT_SKY_LEVEL;
    }

    /** The share of its contrast that the four pixels beside it have too. */
    double spillIn(Plane plane) {
        int near = level(plane, x - 1, y) + level(plane, x + 1, y) + level(plane, x, y - 1) + level(plane, x, y + 1);
        int far = level(plane, x - 2, y) + level(plane, x + 2, y) + level(plane, x, y - 2) + level(plane, x, y + 2);
        return (near - far) / (4.0 * level - far);
    }

    /** How much the pixel differs in another picture. */
    int changeIn(Plane other) {
        return Math.abs(level(other, x, y) - level);
    }

    /** Whether there are other pictures, and all have it in the same place. */
    boolean isSteadyIn(List<Plane> others) {
        for (Plane other : others) {
            if (changeIn(other) > STEADY_LEVELS) {
                return false;
            }
        }
        return !others.isEmpty();
    }

    /**
     * Whether nothing in the other picture accounts for it. A thing that moved is nearer there than its likes are in
     * its own picture; for noise, either is the nearer as often.
     */
    boolean isUnexplainedBy(Plane other, Plane own) {

        for (int distance = 0; distance <= REACH_PIXELS; distance++) {
            if (distance > 1 && hasLikeAt(own, distance)) {
                return true;
            }
            if (hasLikeAt(other, distance)) {
                return false;
            }
        }
        return true;
    }

    private boolean hasLikeAt(Plane plane, int distance) {
        for (int dy = -distance; dy <= distance; dy++) {
            int step = Math.abs(dy) == distance ? 1 : 2 * distance;
            for (int dx = -distance; dx <= distance; dx += step) {
                if (isLike(plane, x + dx, y + dy)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A real thing that lands between two pixels has only half its contrast there. */
    private boolean isLike(Plane plane, int atX, int atY) {
        return atX >= 2
                && atY >= 2
                && atX < plane.width() - 2
                && atY < plane.height() - 2
                && standsOut(plane, atX, atY, 0, 2)
                && standsOut(plane, atX, atY, 2, 0);
    }

    /** From the pixels so far away on both sides. */
    private boolean standsOut(Plane plane, int atX, int atY, int across, int down) {
        int sign = Integer.signum(contrast);
        int least = sign * level(plane, atX, atY) - Math.abs(contrast) * 2 / 5;
        return sign * level(plane, atX - across, atY - down) <= least
                && sign * level(plane, atX + across, atY + down) <= least;
    }

    /** Whether another picture has nothing like it anywhere near. */
    boolean isAbsentFrom(Plane other) {
        for (int distance = 0; distance <= REACH_PIXELS; distance++) {
            if (hasLikeAt(other, distance)) {
                return false;
            }
        }
        return true;
    }

    /** How its eight neighbours have changed in another picture, in rising order. */
    int[] changesAround(Plane other, Plane own) {
        int[] changes = new int[8];
        for (int n = 0; n < changes.length; n++) {
            int k = n < 4 ? n : n + 1;
            changes[n] = level(other, x + k % 3 - 1, y + k / 3 - 1) - level(own, x + k % 3 - 1, y + k / 3 - 1);
        }
        Arrays.sort(changes);
        return changes;
    }

    static int level(Plane plane, int x, int y) {
        return plane.get(x, y) >> (plane.depth() - 8);
    }
}
