package io.unspeck.media.loss.conceal;

import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows of a picture that are worked on together: of the whole frame, or of one field.
 *
 * @param fields 1 for a frame, 2 for a field
 * @param parity which field
 * @param top the first row of the frame, and {@code bottom} the one after the last
 */
record RowBand(int fields, int parity, int top, int bottom) {
    /** Chosen: the rows around the damage, in which its motion is measured and to which it may move. */
    static final int MARGIN_ROWS = 48;

    /** Chosen: at a multiple of this, the chroma of either field begins on a whole row. */
    private static final int ALIGNMENT_ROWS = 16;

    /** The bands that cover the rows from {@code first} to {@code last}. */
    static List<RowBand> around(int first, int last, Picture picture) {
        int height = picture.format().height();
        int top = Math.max(0, first - MARGIN_ROWS) / ALIGNMENT_ROWS * ALIGNMENT_ROWS;
        int bottom = Math.min(height, (last + MARGIN_ROWS + ALIGNMENT_ROWS) / ALIGNMENT_ROWS * ALIGNMENT_ROWS);
        return picture.isInterlaced() && bottom - top >= ALIGNMENT_ROWS
                ? List.of(new RowBand(2, 0, top, bottom), new RowBand(2, 1, top, bottom))
                : List.of(new RowBand(1, 0, top, bottom));
    }

    /** The colour planes, in grey levels. */
    List<FloatGrid> read(Picture picture) {
        return IntStream.range(0, picture.layout().colourPlanes())
                .mapToObj(p -> read(
                        picture.plane(p),
                        shift(picture, p),
                        1f / picture.plane(p).valuesPerLevel()))
                .toList();
    }

    /** A mask of the size of the luma, from 0 to 1. */
    FloatGrid readMask(Plane mask) {
        return read(mask, 0, 1f / mask.peak());
    }

    private static int shift(Picture picture, int plane) {
        return picture.layout().isChroma(plane) ? picture.layout().chromaShiftY() : 0;
    }

    private FloatGrid read(Plane plane, int shift, float scale) {
        int first = (top >> shift) + parity;
        FloatGrid grid = new FloatGrid(plane.width(), (-(-bottom >> shift) - first + fields - 1) / fields);
        for (int y = 0, i = 0; y < grid.height; y++) {
            for (int x = 0; x < grid.width; x++) {
                grid.values[i++] = scale * plane.get(x, first + y * fields);
            }
        }
        return grid;
    }

    void write(FloatGrid grid, Picture picture, int p) {
        Plane plane = picture.plane(p);
        int first = (top >> shift(picture, p)) + parity;
        for (int y = 0, i = 0; y < grid.height; y++) {
            for (int x = 0; x < grid.width; x++) {
                plane.setClamped(x, first + y * fields, grid.values[i++] * plane.valuesPerLevel());
            }
        }
    }
}
