package io.unspeck.filter.motion;

import static io.unspeck.kernel.MotionKernels.BLOCK;
import static io.unspeck.kernel.MotionKernels.ROWS;
import static io.unspeck.kernel.MotionKernels.STEPS_PER_LEVEL;

import io.unspeck.kernel.MotionKernels;
import io.unspeck.picture.WordPlane;
import org.jspecify.annotations.Nullable;

/** Finds whole-pixel motion at one level of a pyramid, for one row of blocks. */
final class BlockSearch {
    private static final int WIDE_REACH = 6;
    private static final int MOST_STEPS = 6;

    /** What each pixel of distance from the expected motion costs, so that flat blocks follow their surroundings. */
    private static final int PULL = 150;

    /** In noise, some place nearby always matches a little better, so each pixel also costs the difference over this. */
    private static final int PULL_IN_NOISE = 16;

    /** A match within three grey levels ends the search. */
    private static final int GOOD = 3 * STEPS_PER_LEVEL * BLOCK * ROWS;

    /** In noise, so does one within a quarter of the best before it in the row. That floor slowly rises again. */
    private static final int ABOVE_THE_FLOOR = 4;

    private static final int FLOOR_RISE = 24;

    /** A higher floor more often means that the whole row has missed its place. */
    private static final int NEVER_GOOD = 4 * GOOD;

    private final MotionKernels kernels;
    private final WordPlane own;
    private final WordPlane other;
    private final BlockGrid grid;
    private final int row;
    private final int top;
    private final int rowStep;

    private int left;
    private int expectedRight;
    private int expectedDown;
    private int bestRight;
    private int bestDown;
    private int bestCost;
    private int good = GOOD;
    private int floor = Short.MAX_VALUE;

    /** A bit for each motion near the expected one that has been tried. */
    private long tried;

    BlockSearch(MotionKernels kernels, WordPlane own, WordPlane other, BlockGrid grid, int row) {
        this.kernels = kernels;
        this.own = own;
        this.other = other;
        this.grid = grid;
        this.row = row;
        this.top = BlockGrid.ORIGIN + row * grid.blockHeight;
        this.rowStep = grid.blockHeight / ROWS * own.stride();
    }

    /** @param coarser the motion at half the size, or null at the smallest level, where every place near is tried */
    void run(@Nullable BlockGrid coarser) {
        for (int column = 0; column < grid.columns; column++) {
            left = BlockGrid.ORIGIN + column * BLOCK;
            bestCost = Integer.MAX_VALUE;
            tried = 0;
            if (coarser == null) {
                searchWide();
            } else {
                tryInherited(coarser, column);
            }
            descend();
            floor = Math.min(bestCost, floor + floor / FLOOR_RISE + 1);
            good = Math.max(GOOD, Math.min(NEVER_GOOD, floor + floor / ABOVE_THE_FLOOR));
            grid.right[row * grid.columns + column] = bestRight;
            grid.down[row * grid.columns + column] = bestDown;
        }
    }

    private void searchWide() {
        for (int down = -WIDE_REACH; down <= WIDE_REACH; down += 2) {
            for (int right = -WIDE_REACH; right <= WIDE_REACH; right += 2) {
                consider(right, down);
            }
        }
    }

    private void tryInherited(BlockGrid coarser, int column) {
        int parentColumn = (column + 1) / 2;
        int parentRow = ((top + grid.blockHeight / 2) / 2 - BlockGrid.ORIGIN) / ROWS;
        int parent = coarser.block(parentColumn, parentRow);
        expectedRight = 2 * coarser.right[parent];
        expectedDown = 2 * coarser.down[parent];
        consider(expectedRight, expectedDown);
        if (column > 0) {
            consider(grid.right[row * grid.columns + column - 1], grid.down[row * grid.columns + column - 1]);
        }
        for (int side = 0; side < 4 && bestCost > good; side++) {
            int near = side < 2
                    ? coarser.block(parentColumn + 2 * side - 1, parentRow)
                    : coarser.block(parentColumn, parentRow + 2 * side - 5);
            consider(2 * coarser.right[near], 2 * coarser.down[near]);
        }
        if (bestCost > good) {
            consider(0, 0);
        }
    }

    private void descend() {
        for (int step = 0; step < MOST_STEPS && bestCost > good; step++) {
            int before = bestCost;
            int right = bestRight;
            int down = bestDown;
            consider(right - 1, down);
            consider(right + 1, down);
            consider(bestRight, down - 1);
            consider(bestRight, down + 1);
            if (bestCost == before) {
                return;
            }
        }
    }

    private void consider(int right, int down) {
        int x = right - expectedRight;
        int y = down - expectedDown;
        if (((x + 4 | y + 4) & ~7) == 0) {
            long bit = 1L << (8 * (y + 4) + x + 4);
            if ((tried & bit) != 0) {
                return;
            }
            tried |= bit;
        }
        int cost = kernels.difference(
                own.words(),
                own.at(left, top),
                other.words(),
                BlockGrid.place(other, left + right, top + down),
                rowStep);
        int distance = Math.min(4, Math.abs(x) + Math.abs(y));
        cost += (PULL + cost / PULL_IN_NOISE) * distance;
        if (cost < bestCost) {
            bestCost = cost;
            bestRight = right;
            bestDown = down;
        }
    }
}
