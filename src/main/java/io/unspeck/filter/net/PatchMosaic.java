package io.unspeck.filter.net;

import io.unspeck.kernel.Tile;
import java.util.ArrayList;
import java.util.List;

/**
 * Packs the few patches of a tile that need the network side by side into a smaller picture, by shelf packing. The
 * network's cost goes with the area that it is shown, and most of a tile has no defect.
 */
public final class PatchMosaic {
    /** The height of every patch, and the unit of its width. */
    public static final int CELL_PIXELS = 8;

    /** Each patch is packed with so many pixels of its surroundings on all sides, as the small network is trained. */
    static final int MARGIN_PIXELS = 4;

    private static final int SHELF_ROWS = CELL_PIXELS + 2 * MARGIN_PIXELS;

    private final List<Placed> placed = new ArrayList<>();

    /** A patch, with the corner of its margin in the mosaic. */
    record Placed(int left, int top, int width, int column, int row) {}

    /** The first free column of each shelf. */
    private final List<Integer> shelfEnds = new ArrayList<>();

    /** Adds a run of cells, given in the tile's pixels, to the first shelf that has room. */
    public void add(int left, int top, int width) {
        int packedWidth = width + 2 * MARGIN_PIXELS;
        int shelf = 0;
        while (shelf < shelfEnds.size() && shelfEnds.get(shelf) + packedWidth > Tile.STRIDE) {
            shelf++;
        }
        if (shelf == shelfEnds.size()) {
            shelfEnds.add(0);
        }
        placed.add(new Placed(left, top, width, shelfEnds.get(shelf), shelf * SHELF_ROWS));
        shelfEnds.set(shelf, shelfEnds.get(shelf) + packedWidth);
    }

    /** The mosaic's height, margins included. */
    public int rows() {
        return shelfEnds.size() * SHELF_ROWS;
    }

    List<Placed> placed() {
        return placed;
    }

    /** Copies the patches of a tile into another, whose row 0 is then the first below the top margin. */
    void pack(float[] tile, float[] mosaic) {
        Tile.fill(mosaic, tile[Tile.at(0, 0)], Tile.row(-MARGIN_PIXELS), Tile.row(rows() - MARGIN_PIXELS));
        for (Placed patch : placed) {
            int from = Tile.at(patch.left - MARGIN_PIXELS, patch.top - MARGIN_PIXELS);
            int to = Tile.row(patch.row - MARGIN_PIXELS) + patch.column;
            for (int offset = 0; offset < SHELF_ROWS * Tile.STRIDE; offset += Tile.STRIDE) {
                System.arraycopy(tile, from + offset, mosaic, to + offset, patch.width + 2 * MARGIN_PIXELS);
            }
        }
    }
}
