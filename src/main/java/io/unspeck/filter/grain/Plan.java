package io.unspeck.filter.grain;

import io.unspeck.api.model.Preset;
import java.util.List;

/**
 * What a preset spends on grain, besides the frames that it waits for.
 *
 * @param grids where blocks start within each square of 4x4 pixels
 * @param laterInColour how many later frames the colour planes take, where they gain less than luma
 */
record Plan(List<Offset> grids, int laterInColour) {
    record Offset(int x, int y) {}

    /** This grid keeps clear of a codec's own blocks. */
    private static final Offset FIRST = new Offset(2, 2);

    static Plan of(Preset preset) {
        return preset == Preset.BEST
                ? new Plan(List.of(FIRST, new Offset(0, 0), new Offset(1, 3), new Offset(3, 1)), Integer.MAX_VALUE)
                : new Plan(List.of(FIRST), 1);
    }
}
