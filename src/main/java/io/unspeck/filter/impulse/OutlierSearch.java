package io.unspeck.filter.impulse;

import static io.unspeck.filter.impulse.Outlier.level;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Searches a whole plane for dots, at a cost that is small if it has few and bounded if many. */
final class OutlierSearch {
    private static final int CONTRAST = 32;
    private static final int SUSPECTS_A_TILE = 96;
    private static final int FEW_SUSPECTS_A_TILE = 12;
    private static final int LEAST_SUSPECTS = 3000;
    private static final int MOST_EXAMPLES_A_TILE = 12;

    /** The outermost rows often carry data or half lines. */
    private static final int EDGE = 2;

    private final Plane plane;
    private final int mostSuspects;
    private final List<Outlier> suspects = new ArrayList<>();
    private final List<Outlier> dots = new ArrayList<>();
    private int suspectCount;

    /** The tile's area over the part that was searched. */
    private double extrapolation = 1;

    /** @param suspects pixels that stand out from those above and below */
    record Found(Outliers suspects, Outliers dots) {
        Found where(Predicate<Outlier> wanted) {
            return new Found(suspects.where(wanted), dots.where(wanted));
        }
    }

    private static final class Buffers {
        final short[] words = Tile.words();
    }

    private OutlierSearch(Plane plane, int mostSuspects) {
        this.plane = plane;
        this.mostSuspects = mostSuspects;
    }

    /** @param briefly for a picture that is expected to be full of impulses */
    static Found search(Plane plane, boolean briefly, Workers workers) {
        OutlierSearch[] tiles = new OutlierSearch[TileGrid.count(plane)];
        int mostSuspects = Math.max(briefly ? FEW_SUSPECTS_A_TILE : SUSPECTS_A_TILE, LEAST_SUSPECTS / tiles.length);
        workers.forEachTile(plane, worker -> {
            tiles[worker.index()] = new OutlierSearch(plane, mostSuspects);
            tiles[worker.index()].searchTile(worker);
        });
        List<Outlier> suspects = new ArrayList<>();
        List<Outlier> dots = new ArrayList<>();
        double suspectCount = 0;
        double dotCount = 0;
        for (OutlierSearch tile : tiles) {
            suspects.addAll(tile.suspects);
            dots.addAll(tile.dots.subList(0, Math.min(MOST_EXAMPLES_A_TILE, tile.dots.size())));
            suspectCount += tile.suspectCount * tile.extrapolation;
            dotCount += tile.dots.size() * tile.extrapolation;
        }
        return new Found(new Outliers(suspects, suspectCount), new Outliers(dots, dotCount));
    }

    private void searchTile(Worker worker) {
        short[] words = worker.buffers(Buffers.class, Buffers::new).words;
        worker.load(plane, words, 2);
        int end = Tile.row(worker.height());
        for (int i = Tile.row(0);
                (i = worker.kernels().flaws().nextSuspect(words, plane.depth(), CONTRAST, i, end)) < end;
                i++) {
            int column = (i - Tile.row(0)) % Tile.STRIDE - Tile.HALO;
            int x = worker.left() + column;
            int y = worker.top() + (i - Tile.row(0)) / Tile.STRIDE;
            if (column >= 0
                    && column < worker.width()
                    && x >= EDGE
                    && y >= EDGE
                    && x < plane.width() - EDGE
                    && y < plane.height() - EDGE) {
                examine(x, y);
                if (++suspectCount == mostSuspects) {
                    extrapolation = (end - Tile.row(0)) / (i + 1.0 - Tile.row(0));
                    return;
                }
            }
        }
    }

    private void examine(int x, int y) {
        int own = level(plane, x, y);
        int contrast = offColumn(x, y);
        if (suspects.size() < 2) {
            suspects.add(new Outlier(x, y, own, contrast, false));
        }
        int lowest = 255;
        int highest = 0;
        for (int k = 0; k < 9; k += k == 3 ? 2 : 1) {
            int neighbour = level(plane, x + k % 3 - 1, y + k / 3 - 1);
            lowest = Math.min(lowest, neighbour);
            highest = Math.max(highest, neighbour);
        }
        if (2 * Math.max(own - highest, lowest - own) > 2 * CONTRAST + 3 * (highest - lowest)) {
            boolean alone = isAlone(x, y, (lowest + highest) / 2, Math.abs(contrast) / 3);
            dots.add(new Outlier(x, y, own, contrast, alone));
        }
    }

    /** A full stop or the dot of an i has a letter two pixels away. */
    private boolean isAlone(int x, int y, int background, int tolerance) {
        for (int k = 0; k < 25; k++) {
            if (k != 12 && Math.abs(level(plane, x + k % 5 - 2, y + k / 5 - 2) - background) > tolerance) {
                return false;
            }
        }
        return true;
    }

    private int offColumn(int x, int y) {
        int own = level(plane, x, y);
        int above = level(plane, x, y - 2);
        int below = level(plane, x, y + 2);
        return own - Math.max(Math.min(above, below), Math.min(Math.max(above, below), own));
    }
}
