package io.unspeck.filter.flicker;

import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.picture.FloatPlane;

/**
 * Block matching between two thumbnails. It compares horizontal gradients, which flicker and bands hardly change; the
 * motion search of the other steps compares levels, and would follow the bands.
 */
final class ThumbnailMotion {

    /** Chosen: the size of a block, in thumbnail pixels. */
    static final int BLOCK_COLUMNS = 8;

    static final int BLOCK_ROWS = 12;

    /** Chosen, in thumbnail pixels: how far the whole picture is searched, and how far a block from there. */
    private static final int PAN_REACH_PIXELS = 8;

    private static final int BLOCK_REACH_PIXELS = 2;
    private static final int MARGIN_PIXELS = PAN_REACH_PIXELS + BLOCK_REACH_PIXELS + 1;

    /** Chosen: only one row in so many counts in the search for the whole picture. */
    private static final int PAN_ROW_STEP = 11;

    /** Chosen: a block leaves the pan only for a match whose error is below this share, since noise always finds one. */
    private static final float CLEARLY_BETTER_SHARE = 0.7f;

    final int columns;
    final int rows;
    private final int width;
    private final int height;
    private final int stride;
    private final float[] now;
    private final float[] before;
    private final float[] right;
    private final float[] down;
    private int blocksWithDetail;

    private record Offset(int right, int down) {}

    ThumbnailMotion(FloatPlane current, FloatPlane earlier) {
        width = current.width();
        height = current.height();
        stride = width + 2 * MARGIN_PIXELS;
        columns = width / BLOCK_COLUMNS;
        rows = height / BLOCK_ROWS;
        now = gradients(current);
        before = gradients(earlier);
        right = new float[columns * rows];
        down = new float[columns * rows];
        Offset pan = findPan();
        for (int block = 0; block < right.length; block++) {
            match(block, pan);
        }
    }

    /** With a margin of zeros, so that a search needs no test for the edge. */
    private float[] gradients(FloatPlane picture) {
        float[] gradients = new float[stride * (height + 2 * MARGIN_PIXELS)];
        float[] levels = picture.values();
        for (int y = 0; y < height; y++) {
            for (int x = 1; x < width - 1; x++) {
                gradients[at(x, y)] = levels[y * width + x + 1] - levels[y * width + x - 1];
            }
        }
        return gradients;
    }

    private int at(int x, int y) {
        return (y + MARGIN_PIXELS) * stride + MARGIN_PIXELS + x;
    }

    private Offset findPan() {
        Offset best = new Offset(0, 0);
        float least = CLEARLY_BETTER_SHARE * panError(0, 0);
        for (int dy = -PAN_REACH_PIXELS; dy <= PAN_REACH_PIXELS; dy++) {
            for (int dx = -PAN_REACH_PIXELS; dx <= PAN_REACH_PIXELS; dx++) {
                float error = panError(dx, dy);
                if (error < least) {
                    least = error;
                    best = new Offset(dx, dy);
                }
            }
        }
        return best;
    }

    private float panError(int dx, int dy) {
        float sum = 0;
        int step = dy * stride + dx;
        for (int y = PAN_REACH_PIXELS; y < height - PAN_REACH_PIXELS; y += PAN_ROW_STEP) {
            for (int i = at(PAN_REACH_PIXELS, y), end = at(width - PAN_REACH_PIXELS, y); i < end; i++) {
                sum += Math.abs(now[i] - before[i + step]);
            }
        }
        return sum;
    }

    private void match(int block, Offset pan) {
        int bestX = pan.right;
        int bestY = pan.down;
        float least = CLEARLY_BETTER_SHARE * blockError(block, bestX, bestY);
        for (int dy = pan.down - BLOCK_REACH_PIXELS; dy <= pan.down + BLOCK_REACH_PIXELS; dy++) {
            for (int dx = pan.right - BLOCK_REACH_PIXELS; dx <= pan.right + BLOCK_REACH_PIXELS; dx++) {
                float error = blockError(block, dx, dy);
                if (error < least) {
                    least = error;
                    bestX = dx;
                    bestY = dy;
                }
            }
        }
        float error = blockError(block, bestX, bestY);
        float above = blockError(block, bestX, bestY - 1);
        float below = blockError(block, bestX, bestY + 1);
        right[block] = bestX + vertex(blockError(block, bestX - 1, bestY), error, blockError(block, bestX + 1, bestY));
        down[block] = bestY + vertex(above, error, below);
        blocksWithDetail += error < CLEARLY_BETTER_SHARE * (above + below) / 2 ? 1 : 0;
    }

    /** Where the parabola through three errors is lowest, held back where it is shallow against the error itself. */
    private static float vertex(float first, float middle, float last) {
        float curvature = Math.max(0, first + last - 2 * middle);
        return RobustStats.clamp((first - last) / (2 * curvature + middle / 2 + 1), -0.5f, 0.5f);
    }

    private float blockError(int block, int dx, int dy) {
        float sum = 0;
        int step = dy * stride + dx;
        int start = at(block % columns * BLOCK_COLUMNS, block / columns * BLOCK_ROWS);
        for (int row = start; row < start + BLOCK_ROWS * stride; row += stride) {
            for (int i = row; i < row + BLOCK_COLUMNS; i++) {
                float difference = now[i] - before[i + step];
                sum += difference * difference;
            }
        }
        return sum;
    }

    /** The share of the blocks whose detail shows how far they moved up or down. */
    double shareWithDetail() {
        return (double) blocksWithDetail / right.length;
    }

    /** How much lower the scene was in the earlier picture, as a share of the height. */
    double typicalDrop() {
        return RobustStats.median(down) / height;
    }

    /** A plane's earlier thumbnail, moved onto the current one by bilinear interpolation. */
    FloatPlane align(FloatPlane earlier) {
        FloatPlane aligned = earlier.blank();
        float[] from = earlier.values();
        for (int y = 0; y < height; y++) {
            for (int x = 0; x < width; x++) {
                int block = Math.min(rows - 1, y / BLOCK_ROWS) * columns + Math.min(columns - 1, x / BLOCK_COLUMNS);
                float sourceX = RobustStats.clamp(x + right[block], 0, width - 1.001f);
                float sourceY = RobustStats.clamp(y + down[block], 0, height - 1.001f);
                int i = ((int) sourceY) * width + (int) sourceX;
                float across = sourceX - (int) sourceX;
                float upper = from[i] + across * (from[i + 1] - from[i]);
                float lower = from[i + width] + across * (from[i + width + 1] - from[i + width]);
                aligned.values()[y * width + x] = upper + (sourceY - (int) sourceY) * (lower - upper);
            }
        }
        return aligned;
    }
}
