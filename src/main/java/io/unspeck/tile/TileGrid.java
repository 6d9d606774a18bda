package io.unspeck.tile;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;

/** Cuts a plane into bands of rows, and each band into tiles. */
public final class TileGrid {
    private TileGrid() {}

    public static int columns(Plane plane) {
        return (plane.width() + Tile.WIDTH - 1) / Tile.WIDTH;
    }

    public static int count(Plane plane) {
        return columns(plane) * ((plane.height() + Tile.HEIGHT - 1) / Tile.HEIGHT);
    }
}
