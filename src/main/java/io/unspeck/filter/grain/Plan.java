package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import java.util.List;

/**
 * What a preset spends on the grain of a plane.
 *
 * @param grids where the first block starts, before the tile's corner; {@link #FIRST} leads
 * @param rowStep from one row of blocks to the next
 * @param later how many later frames are taken at most
 */
record Plan(List<Offset> grids, int rowStep, int later) {
    record Offset(int x, int y) {}

    /** This grid keeps clear of a codec's own blocks. */
    static final Offset FIRST = new Offset(2, 2);

    private static final Offset SECOND = new Offset(4, 4);

    /** Rows of blocks that overlap by two pixels still show no edges, and take a third less time than those four apart. */
    private static final int SPARSEST = 6;

    /** Beyond so many pixels, keeping up with a stream matters more than the tenth of a dB that denser rows give. */
    private static final int LARGE = 1280 * 720;

    /** @param struck whether the picture had impulses or defects, which have taken their share of the time */
    static Plan of(Preset preset, boolean colour, boolean struck, double pixels) {
        return switch (preset) {
            case LIVE -> new Plan(List.of(FIRST), colour || pixels > LARGE ? SPARSEST : 4, 0);
            case DEFAULT -> new Plan(List.of(FIRST), colour || struck || pixels > LARGE ? SPARSEST : 5, colour ? 1 : 2);
            case BEST ->
                new Plan(
                        colour || struck
                                ? List.of(FIRST, SECOND)
                                : List.of(FIRST, SECOND, new Offset(3, 1), new Offset(1, 3)),
                        5,
                        4);
        };
    }

    /** How many rows above and below a tile the blocks reach. */
    int margin() {
        return grids.stream().mapToInt(Offset::y).max().orElseThrow();
    }
}
