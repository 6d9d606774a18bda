package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.motion.Precision;
import io.unspeck.filter.step.LiveEffort;
import java.util.List;

/**
 * How much work a preset spends on the grain of one plane.
 *
 * @param grids for each grid of blocks, how far above and left of the tile's corner its first block starts
 * @param rowStep pixels from one row of blocks to the next
 * @param later the most later frames that are merged
 * @param framesATransform a strip that the past explains is transformed in one of so many frames, and left to the
 *     {@link StripBlender} in the others; above 1 only with {@link History#OUTPUT} and no later frames
 */
record GrainPlan(List<Offset> grids, int rowStep, History history, int later, Precision motion, int framesATransform) {
    record Offset(int x, int y) {}

    /** What the next frame is given of this one. */
    enum History {
        /** Nothing: each picture is cleaned alone, with no search for motion. */
        NONE,
        /** The cleaned picture. This spares an inverse transform, but detail that was shrunk once cannot build up. */
        OUTPUT,
        /** The temporal average before shrinkage. */
        AVERAGE
    }

    /** This grid keeps clear of a codec's own blocks. */
    static final Offset FIRST = new Offset(2, 2);

    private static final List<Offset> ONE_GRID = List.of(FIRST);
    private static final List<Offset> TWO_GRIDS = List.of(FIRST, new Offset(4, 4));

    private static final List<Offset> FOUR_GRIDS = List.of(FIRST, new Offset(3, 1), new Offset(1, 3), new Offset(4, 4));

    /** Rows of blocks that overlap by one pixel show no edges in a large picture, and in a small one they need two. */
    private static final int LARGE_PICTURE_ROW_STEP = 7;

    private static final int SPARSE_ROW_STEP = 6;

    /** @param recentlyRepaired whether the picture had impulses or defects, which have taken their share of the time */
    static GrainPlan of(Preset preset, LiveEffort effort, boolean colour, boolean recentlyRepaired, boolean large) {
        if (effort != LiveEffort.FULL) {
            boolean alone = effort.isBelow(colour ? LiveEffort.REDUCED : LiveEffort.LOW);
            return new GrainPlan(
                    ONE_GRID,
                    LARGE_PICTURE_ROW_STEP,
                    alone ? History.NONE : History.OUTPUT,
                    0,
                    Precision.ROUGH,
                    framesATransform(colour));
        }

        return switch (preset) {
            case LIVE -> large ? forLargePicture(colour, 0) : precise(ONE_GRID, colour ? SPARSE_ROW_STEP : 4, 0);
            case DEFAULT ->
                large
                        ? forLargePicture(colour, colour ? 0 : 1)
                        : precise(ONE_GRID, colour || recentlyRepaired ? SPARSE_ROW_STEP : 5, colour ? 1 : 2);
            case BEST -> precise(large ? ONE_GRID : colour || recentlyRepaired ? TWO_GRIDS : FOUR_GRIDS, 5, 4);
        };
    }

    private static GrainPlan precise(List<Offset> grids, int rowStep, int later) {
        return new GrainPlan(grids, rowStep, History.AVERAGE, later, Precision.FULL, 1);
    }

    /** A blended strip would lose what a later frame adds, which is worth more than the time. */
    private static GrainPlan forLargePicture(boolean colour, int later) {
        return new GrainPlan(
                ONE_GRID,
                LARGE_PICTURE_ROW_STEP,
                History.OUTPUT,
                later,
                Precision.QUICK,
                later > 0 ? 1 : framesATransform(colour));
    }

    /** Chosen: colour has less detail to lose. */
    private static int framesATransform(boolean colour) {
        return colour ? 4 : 2;
    }

    boolean isTemporal() {
        return history != History.NONE;
    }

    /** How many rows above and below a tile the blocks reach. */
    int margin() {
        int most = 0;
        for (Offset grid : grids) {
            most = Math.max(most, grid.y());
        }
        return most;
    }
}
