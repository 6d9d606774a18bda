package io.unspeck.filter.motion;

import io.unspeck.kernel.MotionKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;

/**
 * The whole-pixel motion vectors of the blocks of one pyramid level. The first block starts where the first tile's halo
 * does.
 */
final class BlockVectors {
    static final int ORIGIN = -Tile.HALO;

    final int blockHeight;
    final int columns;
    final int rows;
    final int[] right;
    final int[] down;

    BlockVectors(int width, int height, int blockHeight) {
        this.blockHeight = blockHeight;
        this.columns = count(width, MotionKernels.BLOCK);
        this.rows = count(height, blockHeight);
        this.right = new int[columns * rows];
        this.down = new int[columns * rows];
    }

    static int count(int length, int block) {
        return (length - 1 - ORIGIN) / block + 1;
    }

    /** The nearest block that exists. */
    int block(int column, int row) {
        return Math.max(0, Math.min(rows - 1, row)) * columns + Math.max(0, Math.min(columns - 1, column));
    }

    /** Gives a block twice the vector that the level of half the size has at the block's middle. */
    void inherit(BlockVectors coarser, int column, int row) {
        int parent = coarser.block((column + 1) / 2, parentRow(row));
        right[row * columns + column] = 2 * coarser.right[parent];
        down[row * columns + column] = 2 * coarser.down[parent];
    }

    /** The row of blocks at half the size that holds the middle of this row. */
    int parentRow(int row) {
        return ((ORIGIN + row * blockHeight + blockHeight / 2) / 2 - ORIGIN) / MotionKernels.ROWS;
    }

    /** Where a moved block starts. It is kept inside the border, with the pixels that are read around it. */
    static int place(WordPlane plane, int x, int y) {
        int reach = WordPlane.BORDER - MotionKernels.TAPS;
        return plane.at(
                Math.max(-reach, Math.min(plane.width() + reach - MotionKernels.BLOCK, x)),
                Math.max(-reach, Math.min(plane.height() + reach - MotionKernels.BLOCK, y)));
    }
}
