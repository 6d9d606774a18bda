package io.unspeck.filter.flicker;

import static io.unspeck.filter.flicker.ThumbnailMotion.BLOCK_COLUMNS;

import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.kernel.RowKernels;
import io.unspeck.picture.FloatPlane;

/**
 * How much brighter one plane has become since the frame before, along the motion, in cells that are a block wide.
 *
 * @param light of each cell above black, as the mean of both frames, in grey levels
 * @param change in grey levels
 * @param trust lower where the cell's pixels disagree about the change, and 0 where it is black
 */
record LightSamples(int columns, int rows, float[] light, float[] change, float[] trust) {
    /** Chosen: pixels that disagree by less than this variance, in squared grey levels, earn a cell no more trust. */
    private static final float LEAST_VARIANCE = 9;

    /** Chosen: a cell with less light than this, in grey levels, is a border or a shadow that shows no change. */
    private static final float LEAST_LIGHT = 3;

    /** @param cellRows the height of a cell, in rows of the thumbnail */
    static LightSamples of(FloatPlane now, FloatPlane aligned, float black, int cellRows) {
        int columns = now.width() / BLOCK_COLUMNS;
        int rows = now.height() / cellRows;
        int cells = columns * rows;
        LightSamples samples = new LightSamples(columns, rows, new float[cells], new float[cells], new float[cells]);
        for (int cell = 0; cell < cells; cell++) {
            float light = 0;
            float change = 0;
            float squares = 0;
            for (int y = cell / columns * cellRows, bottom = y + cellRows; y < bottom; y++) {
                int start = y * now.width() + cell % columns * BLOCK_COLUMNS;
                for (int i = start; i < start + BLOCK_COLUMNS; i++) {
                    float difference = now.values()[i] - aligned.values()[i];
                    light += Math.max(0, now.values()[i] - difference / 2 - black);
                    change += difference;
                    squares += difference * difference;
                }
            }
            int pixels = BLOCK_COLUMNS * cellRows;
            float variance = Math.max(0, squares - change * change / pixels) / pixels;
            samples.light[cell] = light / pixels;
            samples.change[cell] = change / pixels;
            samples.trust[cell] = light < LEAST_LIGHT * pixels ? 0 : LEAST_VARIANCE / (LEAST_VARIANCE + variance);
        }
        return samples;
    }

    /** How much of an offset a cell shows, as {@link RowKernels#relight} applies it. */
    float offsetShare(int cell) {
        return Math.min(1, light[cell] / RowKernels.OFFSET_FADE_LEVELS);
    }

    /** The robust standard deviation of a value over the cells that are not black. */
    float sigmaOf(float[] values) {
        float[] lit = new float[values.length];
        int count = 0;
        for (int cell = 0; cell < values.length; cell++) {
            if (trust[cell] > 0) {
                lit[count++] = values[cell];
            }
        }
        return RobustStats.sigma(lit, count);
    }
}
