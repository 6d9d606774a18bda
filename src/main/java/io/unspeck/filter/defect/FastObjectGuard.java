package io.unspeck.filter.defect;

import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import java.util.List;

/**
 * Puts back a small, fast object, such as a ball, that the network took for a blotch. It moves further than a tile
 * reaches, so only the whole frames show that it was there before, and goes on in a line.
 *
 * @param around one frame or two, as they came
 */
record FastObjectGuard(WordPlane own, List<WordPlane> around) {
    /** Chosen: the smallest object's radius, the largest one's, and how far one may move between frames. */
    private static final int CORE_PIXELS = 2;

    private static final int LARGEST_RADIUS_PIXELS = 14;
    private static final int REACH_PIXELS = 40;

    /** Chosen: an object's next place may be this far from a straight line. */
    private static final int SWERVE_PIXELS = 4;

    /** Chosen: an object differs from the frames around by more than so many grey levels. */
    private static final float LEAST_CONTRAST_LEVELS = 24;
    /** Chosen, to bound the cost amid many blotches. */
    private static final int MOST_SEARCHES_PER_TILE = 8;

    /** Returns how many pixels of the tile were put back. */
    int restore(Worker worker, DefectInput seen, float[] repaired) {
        int restored = 0;
        int searches = 0;
        float[] tile = seen.own();
        float[] first = seen.first();
        int margin = Tile.HALO - CORE_PIXELS;
        for (int y = -margin; y < worker.height() + margin && searches < MOST_SEARCHES_PER_TILE; y += 2) {
            for (int x = -margin; x < worker.width() + margin; x += 2) {
                int i = Tile.at(x, y);
                float contrast = Math.abs(first[i] - tile[i]) > LEAST_CONTRAST_LEVELS ? solidContrast(seen, i) : 0;
                if (contrast > LEAST_CONTRAST_LEVELS
                        && visit(worker, x, y, CORE_PIXELS + 2, tile, repaired, false) > 0) {
                    float level = tile[i];
                    int radius = radiusAt(worker.left() + x, worker.top() + y, level, contrast / 3);
                    searches += radius < LARGEST_RADIUS_PIXELS ? 1 : 0;
                    if (radius < LARGEST_RADIUS_PIXELS
                            && travels(worker.left() + x, worker.top() + y, level, contrast / 3)) {
                        restored += visit(worker, x, y, radius + CORE_PIXELS, tile, repaired, true);
                    }
                }
            }
        }
        return restored;
    }

    /** By how much a pixel and the four at the core's rim all differ from both aligned frames. */
    private static float solidContrast(DefectInput seen, int i) {
        float least = spike(seen, i);
        if (least <= LEAST_CONTRAST_LEVELS) {
            return 0;
        }
        int down = CORE_PIXELS * Tile.STRIDE;
        return Math.min(
                Math.min(least, Math.min(spike(seen, i - CORE_PIXELS), spike(seen, i + CORE_PIXELS))),
                Math.min(spike(seen, i - down), spike(seen, i + down)));
    }

    private static float spike(DefectInput seen, int i) {
        float first = Math.abs(seen.towardsFirst(i));
        float second = Math.abs(seen.towardsSecond(i));
        return first < second ? first : second;
    }

    /** Counts the visibly changed pixels near a place, and perhaps puts them back. */
    private static int visit(Worker worker, int x, int y, int radius, float[] tile, float[] repaired, boolean putBack) {
        int changed = 0;
        for (int row = Math.max(0, y - radius); row < Math.min(worker.height(), y + radius + 1); row++) {
            for (int i = Tile.at(Math.max(0, x - radius), row);
                    i < Tile.at(Math.min(worker.width(), x + radius + 1), row);
                    i++) {
                changed += Math.abs(repaired[i] - tile[i]) > TileRepair.VISIBLE_LEVELS ? 1 : 0;
                repaired[i] = putBack ? tile[i] : repaired[i];
            }
        }
        return changed;
    }

    /** How far the level reaches in the furthest of eight directions; {@link #LARGEST_RADIUS_PIXELS} if it is no small, solid thing. */
    private int radiusAt(int x, int y, float level, float tolerance) {
        int radius = 0;
        for (int n = 0; n < 9; n += n == 3 ? 2 : 1) {
            int right = n % 3 - 1;
            int down = n / 3 - 1;
            int steps = 1;
            while (steps < LARGEST_RADIUS_PIXELS
                    && Math.abs(WordCoding.level(own, x + steps * right, y + steps * down) - level) < tolerance) {
                steps++;
            }
            radius = Math.max(radius, steps <= (right * down == 0 ? CORE_PIXELS : 1) ? LARGEST_RADIUS_PIXELS : steps);
        }
        return radius;
    }

    private boolean travels(int x, int y, float level, float tolerance) {
        for (int down = -REACH_PIXELS; down <= REACH_PIXELS; down++) {
            for (int right = -REACH_PIXELS; right <= REACH_PIXELS; right++) {
                if (isIn(around.get(0), x - right, y - down, level, tolerance)
                        && (around.size() == 1 || continuesInNextFrame(x + right, y + down, level, tolerance))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A ball that has left the picture cannot be looked for. */
    private boolean continuesInNextFrame(int x, int y, float level, float tolerance) {
        boolean found = !isInside(x, y);
        for (int n = 0; n < (2 * SWERVE_PIXELS + 1) * (2 * SWERVE_PIXELS + 1) && !found; n++) {
            found = isIn(
                    around.get(1),
                    x + n % (2 * SWERVE_PIXELS + 1) - SWERVE_PIXELS,
                    y + n / (2 * SWERVE_PIXELS + 1) - SWERVE_PIXELS,
                    level,
                    tolerance);
        }
        return found;
    }

    private boolean isInside(int x, int y) {
        return x >= CORE_PIXELS && y >= CORE_PIXELS && x < own.width() - CORE_PIXELS && y < own.height() - CORE_PIXELS;
    }

    /** Whether another frame has a core of this level at a place, and the current one has not. */
    private boolean isIn(WordPlane other, int x, int y, float level, float tolerance) {
        boolean found = isInside(x, y);
        for (int n = 0; n < 9 && found; n++) {
            int reach = n % 2 == 1 ? CORE_PIXELS : 1;
            int atX = x + (n % 3 - 1) * reach;
            int atY = y + (n / 3 - 1) * reach;
            float there = WordCoding.level(other, atX, atY);
            found = Math.abs(there - level) < tolerance
                    && Math.abs(there - WordCoding.level(own, atX, atY)) > LEAST_CONTRAST_LEVELS;
        }
        return found;
    }
}
