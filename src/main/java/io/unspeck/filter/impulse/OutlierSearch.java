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

/**
 * Searches a whole plane for dots, which are pixels that stand out from all eight neighbours. A vector test against the
 * rows above and below finds the candidates. The cost is small if there are few, and bounded if there are many.
 */
final class OutlierSearch {
    /** Chosen: a dot stands out by at least so many grey levels. */
    private static final int LEAST_CONTRAST_LEVELS = 32;
    /**
     * Chosen: the search of a tile stops after so many candidates, or the second number amid dense impulses. A small
     * picture gets the third in all.
     */
    private static final int MOST_CANDIDATES_PER_TILE = 96;

    private static final int FEW_CANDIDATES_PER_TILE = 12;
    private static final int LEAST_CANDIDATES_PER_PLANE = 3000;
    private static final int MOST_EXAMPLES_PER_TILE = 12;

    /** Chosen: the outermost rows and columns are left out, since they often carry data or half lines. */
    private static final int EDGE_PIXELS = 2;

    private final Plane plane;
    private final int mostCandidates;
    private final List<Outlier> candidates = new ArrayList<>();
    private final List<Outlier> dots = new ArrayList<>();
    private int candidateCount;

    /** The tile's area over the part that was searched. */
    private double extrapolation = 1;

    /** @param candidates pixels that stand out from those above and below */
    record Result(Outliers candidates, Outliers dots) {
        Result where(Predicate<Outlier> wanted) {
            return new Result(candidates.where(wanted), dots.where(wanted));
        }
    }

    private static final class Buffers {
        final short[] words = Tile.words();
    }

    private OutlierSearch(Plane plane, int mostCandidates) {
        this.plane = plane;
        this.mostCandidates = mostCandidates;
    }

    /** @param briefly for a picture that is expected to be full of impulses */
    static Result search(Plane plane, boolean briefly, Workers workers) {
        return search(plane, briefly, 0, 1, workers);
    }

    /** Searches one tile in so many, from the given one on, and scales the counts up to the whole plane. */
    static Result search(Plane plane, boolean briefly, int firstTile, int tileStep, Workers workers) {
        OutlierSearch[] tiles = new OutlierSearch[(TileGrid.count(plane) - firstTile + tileStep - 1) / tileStep];
        int mostCandidates = Math.max(
                briefly ? FEW_CANDIDATES_PER_TILE : MOST_CANDIDATES_PER_TILE,
                LEAST_CANDIDATES_PER_PLANE / TileGrid.count(plane));
        workers.forEach(tiles.length, (worker, n) -> {
            worker.moveTo(plane, firstTile + n * tileStep);
            tiles[n] = new OutlierSearch(plane, mostCandidates);
            tiles[n].searchTile(worker);
        });
        List<Outlier> candidates = new ArrayList<>();
        List<Outlier> dots = new ArrayList<>();
        double candidateCount = 0;
        double dotCount = 0;
        for (OutlierSearch tile : tiles) {
            candidates.addAll(tile.candidates);
            dots.addAll(tile.dots.subList(0, Math.min(MOST_EXAMPLES_PER_TILE, tile.dots.size())));
            candidateCount += tile.candidateCount * tile.extrapolation;
            dotCount += tile.dots.size() * tile.extrapolation;
        }
        return new Result(new Outliers(candidates, tileStep * candidateCount), new Outliers(dots, tileStep * dotCount));
    }

    private void searchTile(Worker worker) {
        short[] words = worker.buffers(Buffers.class, Buffers::new).words;
        worker.load(plane, words, 2);
        int end = Tile.row(worker.height());
        for (int i = Tile.row(0);
                (i = worker.kernels().flaws().nextCandidate(words, plane.depth(), LEAST_CONTRAST_LEVELS, i, end)) < end;
                i++) {
            int column = (i - Tile.row(0)) % Tile.STRIDE - Tile.HALO;
            int x = worker.left() + column;
            int y = worker.top() + (i - Tile.row(0)) / Tile.STRIDE;
            if (column >= 0
                    && column < worker.width()
                    && x >= EDGE_PIXELS
                    && y >= EDGE_PIXELS
                    && x < plane.width() - EDGE_PIXELS
                    && y < plane.height() - EDGE_PIXELS) {
                examine(x, y);
                if (++candidateCount == mostCandidates) {
                    extrapolation = (end - Tile.row(0)) / (i + 1.0 - Tile.row(0));
                    return;
                }
            }
        }
    }

    private void examine(int x, int y) {
        int own = level(plane, x, y);
        int contrast = offColumn(x, y);
        if (candidates.size() < 2) {
            candidates.add(new Outlier(x, y, own, contrast, false));
        }
        int lowest = 255;
        int highest = 0;
        for (int k = 0; k < 9; k += k == 3 ? 2 : 1) {
            int neighbour = level(plane, x + k % 3 - 1, y + k / 3 - 1);
            lowest = Math.min(lowest, neighbour);
            highest = Math.max(highest, neighbour);
        }
        if (2 * Math.max(own - highest, lowest - own) > 2 * LEAST_CONTRAST_LEVELS + 3 * (highest - lowest)) {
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
