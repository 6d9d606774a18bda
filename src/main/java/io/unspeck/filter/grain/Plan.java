package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import java.util.List;

/**
 * What a preset spends on grain, besides the frames that it waits for.
 *
 * @param grids where blocks start within each square of 4x4 pixels
 */
record Plan(List<Offset> grids) {
    record Offset(int x, int y) {}

    /** This grid keeps clear of a codec's own blocks. */
    private static final Offset FIRST = new Offset(2, 2);

    static Plan of(Preset preset) {
        return new Plan(
                preset == Preset.BEST
                        ? List.of(FIRST, new Offset(0, 0), new Offset(1, 3), new Offset(3, 1))
                        : List.of(FIRST));
    }
}
