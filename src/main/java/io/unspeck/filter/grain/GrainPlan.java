package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.step.LiveEffort;
import java.util.List;

/**
 * How much work a preset spends on the grain of one plane.
 *
 * @param grids for each grid of blocks, how far above and left of the tile's corner its first block starts
 * @param rowStep pixels from one row of blocks to the next
 * @param temporal whether the picture is merged with other frames at all
 * @param later the most later frames that are merged
 */
record GrainPlan(List<Offset> grids, int rowStep, boolean temporal, int later) {
    record Offset(int x, int y) {}

    /** This grid keeps clear of a codec's own blocks. */
    static final Offset FIRST = new Offset(2, 2);

    private static final Offset SECOND = new Offset(4, 4);

    /** Rows of blocks that overlap by two pixels still show no edges, and take a third less time than those four apart. */
    private static final int SPARSEST_ROW_STEP = 6;

    /** Beyond so many pixels, keeping up with a stream matters more than the tenth of a dB that denser blocks give. */
    private static final int LARGE_PLANE_PIXELS = 1280 * 720;

    /** @param recentlyRepaired whether the picture had impulses or defects, which have taken their share of the time */
    static GrainPlan of(Preset preset, LiveEffort effort, boolean colour, boolean recentlyRepaired, double pixels) {
        if (effort != LiveEffort.FULL) {
            boolean temporal = !effort.isBelow(colour ? LiveEffort.REDUCED : LiveEffort.LOW);
            return new GrainPlan(List.of(FIRST), SPARSEST_ROW_STEP, temporal, 0);
        }
        boolean large = pixels > LARGE_PLANE_PIXELS;
        return switch (preset) {
            case LIVE -> new GrainPlan(List.of(FIRST), colour || large ? SPARSEST_ROW_STEP : 4, true, 0);
            case DEFAULT ->
                new GrainPlan(
                        List.of(FIRST),
                        colour || recentlyRepaired || large ? SPARSEST_ROW_STEP : 5,
                        true,
                        colour ? 1 : 2);
            case BEST -> new GrainPlan(large || colour ? List.of(FIRST) : List.of(FIRST, SECOND), 5, true, 4);
        };
    }

    /** How many rows above and below a tile the blocks reach. */
    int margin() {
        return grids.stream().mapToInt(Offset::y).max().orElseThrow();
    }
}
