package io.unspeck.filter.defect;

import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import java.util.List;

/**
 * Puts back a ball that the network took for a blotch. It moves further than a tile reaches, so only the whole frames
 * show that it was there before, and goes on in a line.
 *
 * @param around one frame or two, as they came
 */
record FastObjectGuard(WordPlane own, List<WordPlane> around) {
    /** In pixels: from the middle of the smallest ball to its rim, the largest one's size, and how far one may move. */
    private static final int CORE = 2;

    private static final int SIZE = 14;
    private static final int REACH = 40;

    /** How far from a straight line its next place may be. */
    private static final int SWERVE = 4;

    private static final float LEAST_CONTRAST = 24;
    private static final int MOST_SEARCHES = 8;

    /** Returns how many pixels of the tile were put back. */
    int restore(Worker worker, DefectInput seen, float[] repaired) {
        int restored = 0;
        int searches = 0;
        float[] tile = seen.own();
        float[] first = seen.first();
        int margin = Tile.HALO - CORE;
        for (int y = -margin; y < worker.height() + margin && searches < MOST_SEARCHES; y += 2) {
            for (int x = -margin; x < worker.width() + margin; x += 2) {
                int i = Tile.at(x, y);
                float contrast = Math.abs(first[i] - tile[i]) > LEAST_CONTRAST ? solidContrast(seen, i) : 0;
                if (contrast > LEAST_CONTRAST && visit(worker, x, y, CORE + 2, tile, repaired, false) > 0) {
                    float level = tile[i];
                    int radius = radiusAt(worker.left() + x, worker.top() + y, level, contrast / 3);
                    searches += radius < SIZE ? 1 : 0;
                    if (radius < SIZE && travels(worker.left() + x, worker.top() + y, level, contrast / 3)) {
                        restored += visit(worker, x, y, radius + CORE, tile, repaired, true);
                    }
                }
            }
        }
        return restored;
    }

    /** By how much a pixel and the four at the core's rim all differ from both aligned frames. */
    private static float solidContrast(DefectInput seen, int i) {
        float least = spike(seen, i);
        if (least <= LEAST_CONTRAST) {
            return 0;
        }
        int down = CORE * Tile.STRIDE;
        return Math.min(
                Math.min(least, Math.min(spike(seen, i - CORE), spike(seen, i + CORE))),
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
                changed += Math.abs(repaired[i] - tile[i]) > TileRepair.VISIBLE ? 1 : 0;
                repaired[i] = putBack ? tile[i] : repaired[i];
            }
        }
        return changed;
    }

    /** How far the level reaches in the furthest of eight directions; {@link #SIZE} if it is no small, solid thing. */
    private int radiusAt(int x, int y, float level, float tolerance) {
        int radius = 0;
        for (int n = 0; n < 9; n += n == 3 ? 2 : 1) {
            int right = n % 3 - 1;
            int down = n / 3 - 1;
            int steps = 1;
            while (steps < SIZE
                    && Math.abs(Coding.level(own, x + steps * right, y + steps * down) - level) < tolerance) {
                steps++;
            }
            radius = Math.max(radius, steps <= (right * down == 0 ? CORE : 1) ? SIZE : steps);
        }
        return radius;
    }

    private boolean travels(int x, int y, float level, float tolerance) {
        for (int down = -REACH; down <= REACH; down++) {
            for (int right = -REACH; right <= REACH; right++) {
                if (isIn(around.get(0), x - right, y - down, level, tolerance)
                        && (around.size() == 1 || isNear(x + right, y + down, level, tolerance))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** A ball that has left the picture cannot be looked for. */
    private boolean isNear(int x, int y, float level, float tolerance) {
        boolean found = !isInside(x, y);
        for (int n = 0; n < (2 * SWERVE + 1) * (2 * SWERVE + 1) && !found; n++) {
            found = isIn(
                    around.get(1),
                    x + n % (2 * SWERVE + 1) - SWERVE,
                    y + n / (2 * SWERVE + 1) - SWERVE,
                    level,
                    tolerance);
        }
        return found;
    }

    private boolean isInside(int x, int y) {
        return x >= CORE && y >= CORE && x < own.width() - CORE && y < own.height() - CORE;
    }

    /** Whether another frame has a core of this level at a place, and the current one has not. */
    private boolean isIn(WordPlane other, int x, int y, float level, float tolerance) {
        boolean found = isInside(x, y);
        for (int n = 0; n < 9 && found; n++) {
            int reach = n % 2 == 1 ? CORE : 1;
            int atX = x + (n % 3 - 1) * reach;
            int atY = y + (n / 3 - 1) * reach;
            float there = Coding.level(other, atX, atY);
            found = Math.abs(there - level) < tolerance
                    && Math.abs(there - Coding.level(own, atX, atY)) > LEAST_CONTRAST;
        }
        return found;
    }
}
