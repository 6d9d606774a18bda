package io.unspeck.filter.motion;

import io.unspeck.kernel.MotionKernels;

/** A motion vector and a change of brightness for each 16x16 block of a picture, towards another picture. */
public final class MotionField {
    /** Chosen. Within a shot, only about one block in a hundred differs from its match by this many grey levels. */
    private static final float UNMATCHED_LEVELS = 3;

    private static final double MOST_UNMATCHED_SHARE = 0.1;

    private final int columns;
    private final int rows;
    final float[] right;
    final float[] down;
    final float[] brighter;

    public MotionField(int width, int height) {
        this.columns = BlockVectors.count(width, MotionKernels.BLOCK);
        this.rows = BlockVectors.count(height, MotionKernels.BLOCK);
        this.right = new float[columns * rows];
        this.down = new float[columns * rows];
        this.brighter = new float[columns * rows];
    }

    /** Takes the motion of a plane that is larger by these powers of two. Brightness does not carry over. */
    public void shrinkFrom(MotionField full, int shiftX, int shiftY) {
        for (int row = 0, block = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++, block++) {
                int middle =
                        full.blockAt((column * MotionKernels.BLOCK) << shiftX, (row * MotionKernels.BLOCK) << shiftY);
                right[block] = full.right[middle] / (1 << shiftX);
                down[block] = full.down[middle] / (1 << shiftY);
                brighter[block] = 0;
            }
        }
    }

    /** Becomes the way back from the picture that {@code forth} leads to. */
    void reverseFrom(MotionField forth) {
        for (int row = 0, block = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++, block++) {
                int start = forth.blockAt(
                        Math.max(0, column * MotionKernels.BLOCK - (int) forth.right[block]),
                        Math.max(0, row * MotionKernels.BLOCK - (int) forth.down[block]));
                right[block] = -forth.right[start];
                down[block] = -forth.down[start];
                brighter[block] = -forth.brighter[start];
            }
        }
    }

    public float right(int block) {
        return right[block];
    }

    public float down(int block) {
        return down[block];
    }

    /** The block that holds a pixel, or the nearest that exists. */
    public int blockAt(int x, int y) {
        return Math.min(rows - 1, (y - BlockVectors.ORIGIN) / MotionKernels.BLOCK) * columns
                + Math.min(columns - 1, (x - BlockVectors.ORIGIN) / MotionKernels.BLOCK);
    }

    /** Whether too many blocks found no place as bright as themselves, as at a cut or a flash. Defects are too small for that. */
    public boolean isBroken() {
        int unmatched = 0;
        for (float gap : brighter) {
            unmatched += Math.abs(gap) > UNMATCHED_LEVELS ? 1 : 0;
        }
        return unmatched > MOST_UNMATCHED_SHARE * brighter.length;
    }
}
