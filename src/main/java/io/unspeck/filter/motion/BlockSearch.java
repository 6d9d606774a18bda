package io.unspeck.filter.motion;

import static io.unspeck.kernel.MotionKernels.BLOCK;
import static io.unspeck.kernel.MotionKernels.ROWS;
import static io.unspeck.kernel.MotionKernels.STEPS_PER_LEVEL;

import io.unspeck.kernel.MotionKernels;
import io.unspeck.picture.WordPlane;
import org.jspecify.annotations.Nullable;

/**
 * Block matching for one row of blocks at one level of a pyramid. It tries the vectors of the coarser level and of the
 * block before, and refines the best by a diamond search to whole pixels. Costs are sums of absolute differences, and
 * the constants are chosen.
 */
final class BlockSearch {
    private static final int FULL_SEARCH_PIXELS = 6;
    private static final int MOST_DESCENT_STEPS = 6;

    /**
     * Each pixel of distance from the predicted vector costs this much, so that flat blocks follow their surroundings.
     */
    private static final int COST_PER_PIXEL = 150;

    /**
     * Each such pixel also costs this fraction of the block's difference, because in noise some place nearby always
     * matches a little better.
     */
    private static final int COST_DIVISOR_PER_PIXEL = 16;

    /** A match within three grey levels ends the search. */
    private static final int GOOD_COST = 3 * STEPS_PER_LEVEL * BLOCK * ROWS;

    /**
     * In noise, a match within a quarter of the row's best cost so far ends the search too. That best cost slowly rises
     * again.
     */
    private static final int FLOOR_MARGIN_DIVISOR = 4;

    private static final int FLOOR_RISE_DIVISOR = 24;

    /** No costlier match ends the search, since the whole row may have missed its place. */
    private static final int MOST_GOOD_COST = 4 * GOOD_COST;

    private final MotionKernels kernels;
    private final WordPlane own;
    private final WordPlane other;
    private final BlockVectors vectors;
    private final int row;
    private final int top;
    private final int rowStep;

    private int left;
    private int expectedRight;
    private int expectedDown;
    private int bestRight;
    private int bestDown;
    private int bestCost;
    private int earlyExitCost = GOOD_COST;
    private int noiseFloor = Short.MAX_VALUE;

    /** A bit for each motion near the expected one that has been tried. */
    private long tried;

    BlockSearch(MotionKernels kernels, WordPlane own, WordPlane other, BlockVectors vectors, int row) {
        this.kernels = kernels;
        this.own = own;
        this.other = other;
        this.vectors = vectors;
        this.row = row;
        this.top = BlockVectors.ORIGIN + row * vectors.blockHeight;
        this.rowStep = vectors.blockHeight / ROWS * own.stride();
    }

    /** @param coarser the motion at half the size, or null at the smallest level, where every place near is tried */
    void run(@Nullable BlockVectors coarser) {
        for (int column = 0; column < vectors.columns; column++) {
            left = BlockVectors.ORIGIN + column * BLOCK;
            bestCost = Integer.MAX_VALUE;
            tried = 0;
            if (coarser == null) {
                searchAll();
            } else {
                tryInherited(coarser, column);
            }
            descend();
            noiseFloor = Math.min(bestCost, noiseFloor + noiseFloor / FLOOR_RISE_DIVISOR + 1);
            earlyExitCost =
                    Math.max(GOOD_COST, Math.min(MOST_GOOD_COST, noiseFloor + noiseFloor / FLOOR_MARGIN_DIVISOR));
            vectors.right[row * vectors.columns + column] = bestRight;
            vectors.down[row * vectors.columns + column] = bestDown;
        }
    }

    private void searchAll() {
        for (int down = -FULL_SEARCH_PIXELS; down <= FULL_SEARCH_PIXELS; down += 2) {
            for (int right = -FULL_SEARCH_PIXELS; right <= FULL_SEARCH_PIXELS; right += 2) {
                consider(right, down);
            }
        }
    }

    private void tryInherited(BlockVectors coarser, int column) {
        int parentColumn = (column + 1) / 2;
        int parentRow = vectors.parentRow(row);
        int parent = coarser.block(parentColumn, parentRow);
        expectedRight = 2 * coarser.right[parent];
        expectedDown = 2 * coarser.down[parent];
        consider(expectedRight, expectedDown);
        if (column > 0) {
            consider(
                    vectors.right[row * vectors.columns + column - 1],
                    vectors.down[row * vectors.columns + column - 1]);
        }
        for (int side = 0; side < 4 && bestCost > earlyExitCost; side++) {
            int near = side < 2
                    ? coarser.block(parentColumn + 2 * side - 1, parentRow)
                    : coarser.block(parentColumn, parentRow + 2 * side - 5);
            consider(2 * coarser.right[near], 2 * coarser.down[near]);
        }
        if (bestCost > earlyExitCost) {
            consider(0, 0);
        }
    }

    private void descend() {
        for (int step = 0; step < MOST_DESCENT_STEPS && bestCost > earlyExitCost; step++) {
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
                BlockVectors.place(other, left + right, top + down),
                rowStep);
        int distance = Math.min(4, Math.abs(x) + Math.abs(y));
        cost += (COST_PER_PIXEL + cost / COST_DIVISOR_PER_PIXEL) * distance;
        if (cost < bestCost) {
            bestCost = cost;
            bestRight = right;
            bestDown = down;
        }
    }
}
