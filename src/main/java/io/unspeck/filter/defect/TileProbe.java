package io.unspeck.filter.defect;

import io.unspeck.diagnosis.FadingSums;
import io.unspeck.filter.defect.DefectEvidence.Count;
import io.unspeck.filter.net.DefectCount;
import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.ReferenceCount;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.TileRepair.Rows;
import io.unspeck.filter.net.TileRepair.RunOptions;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.VisibleArea;
import io.unspeck.tile.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A trial repair of one tile, which changes nothing. It counts the marks that the network would remove, and describes
 * the scene in the cells that have marks and in all cells, so that the two can be compared.
 */
final class TileProbe {
    /** Chosen: marks and the scene are described in squares with this side. */
    private static final int CELL_PIXELS = 16;

    /** Chosen: a cell has a mark from so many sure pixels on, a faint one counting as a share of a glaring one. */
    private static final double SURE_PIXELS_PER_MARK = 0.5;

    final int left;
    final int top;
    final int width;
    final int height;
    final VisibleArea visible;

    final FadingSums<Count> marks = new FadingSums<>(Count.class);

    /** The scene in the cells that have marks, and in all cells. */
    final SceneStatistics sceneAtMarks = new SceneStatistics();

    final SceneStatistics scene = new SceneStatistics();

    /** Where each mark begins. */
    final List<Place> places = new ArrayList<>();

    record Place(int x, int y) {}

    /** Probes the worker's current tile. */
    TileProbe(Worker worker, AlignedFrames frames, VisibleArea visible) {
        left = worker.left();
        top = worker.top();
        width = worker.width();
        height = worker.height();
        this.visible = visible;
        TileRepair tile = TileRepair.of(worker);
        DefectInput seen = tile.load(worker, frames.own(), frames.others(), frames.references(), false);
        boolean alone = frames.references() == ReferenceCount.NO_REFERENCE;
        Rows rows = alone
                ? new Rows(0, worker.rows())
                : SpikeDetector.find(worker, seen).rows();
        DefectCount defectCount = DefectCount.NONE;
        boolean drawn = rows.from() < rows.to() && PrintGuard.isDrawn(worker, seen.own());
        // Print that has jumped is new against one other frame, and only two that agree could show it to be damage.
        boolean unprovable = drawn
                && !alone
                && (frames.references() == ReferenceCount.ONE_REFERENCE || PrintGuard.hasJumped(worker, seen));
        if (rows.from() < rows.to() && !unprovable) {
            Arrays.fill(tile.sure(), worker.from(0), worker.to(0), 0);
            defectCount = tile.run(worker, new RunOptions(TrainedNetwork.DEFECTS_SEARCH.network()), seen, rows);
        }
        if (defectCount.sure() > 0 && !alone) {
            defectCount = defectCount.less(frames.objects().restore(worker, seen, tile.repaired()));
        }
        marks.add(Count.LIKELY_PIXELS, defectCount.likely());
        marks.add(Count.STREAK_PIXELS, defectCount.inStreaks());
        countCells(seen, tile, defectCount.sure() > 0, frames, visible);

        marks.add(Count.MARKS, places.size());
        marks.add(Count.MARKS_ON_DRAWINGS, drawn ? places.size() : 0);
    }

    private void countCells(
            DefectInput seen, TileRepair tile, boolean anySure, AlignedFrames frames, VisibleArea visible) {
        boolean[] markedAbove = new boolean[Tile.WIDTH / CELL_PIXELS];
        for (int y = 0; y < height; y += CELL_PIXELS) {
            boolean markedBeside = false;
            for (int x = 0; x < width; x += CELL_PIXELS) {
                if (!visible.showsSquare(
                        left + x,
                        top + y,
                        CELL_PIXELS,
                        frames.own().width(),
                        frames.own().height())) {
                    continue;
                }
                SceneStatistics.Cell around = surroundings(seen, tile.repaired(), x, y);
                scene.add(around);
                boolean marked = anySure && countMark(seen, tile, x, y);
                if (marked) {
                    sceneAtMarks.add(around);
                }
                if (marked && !markedBeside && !markedAbove[x / CELL_PIXELS]) {
                    places.add(new Place(left + x, top + y));
                }
                markedBeside = marked;
                markedAbove[x / CELL_PIXELS] = marked;
            }
        }
    }

    /** Counts the sure pixels of a cell, if they are enough for a mark. */
    private boolean countMark(DefectInput seen, TileRepair tile, int cellLeft, int cellTop) {
        float[] own = seen.own();
        float[] repaired = tile.repaired();
        double sure = 0;
        double thin = 0;
        double dark = 0;
        for (int y = cellTop; y < Math.min(height, cellTop + CELL_PIXELS); y++) {
            for (int i = Tile.at(cellLeft, y); i < Tile.at(Math.min(width, cellLeft + CELL_PIXELS), y); i++) {
                float change = repaired[i] - own[i];
                if (tile.sure()[i] > 0 && Math.abs(change) > TileRepair.VISIBLE_LEVELS) {
                    int up = i - Tile.STRIDE;
                    int down = i + Tile.STRIDE;
                    float besides = (repaired[up] - own[up] + repaired[down] - own[down]) / 2;
                    sure += tile.sure()[i];
                    dark += change > 0 ? tile.sure()[i] : 0;
                    thin += tile.sure()[i] * Math.max(0, Math.min(1, 1 - besides / change));
                }
            }
        }
        if (sure < SURE_PIXELS_PER_MARK) {
            return false;
        }
        marks.add(Count.SURE_PIXELS, sure);
        marks.add(Count.THIN_PIXELS, thin);
        marks.add(Count.DARK_PIXELS, dark);
        return true;
    }

    /**
     * How much the two other frames differ from each other, how much the repaired frame still differs from them, and how
     * much detail it has. Damage leaves all three as they are elsewhere.
     */
    private SceneStatistics.Cell surroundings(DefectInput seen, float[] repaired, int cellLeft, int cellTop) {
        float[] first = seen.first();
        float[] second = seen.second();
        float level = 0;
        float change = 0;
        float leftover = 0;
        float texture = 0;
        int samples = 0;
        for (int y = cellTop; y < Math.min(height, cellTop + CELL_PIXELS); y++) {
            int end = Tile.at(Math.min(width, cellLeft + CELL_PIXELS), y);
            for (int i = Tile.at(cellLeft + (3 * y & 3), y); i < end; i += 4, samples++) {
                level += repaired[i];
                change += square(first[i] - second[i]);
                leftover += (square(repaired[i] - first[i]) + square(repaired[i] - second[i])) / 2;
                texture += square(repaired[i] - repaired[i + Tile.STRIDE + 1]);
            }
        }
        // One other frame leaves only the difference from it, and none leaves nothing.
        leftover = seen.references() == ReferenceCount.NO_REFERENCE ? 0 : leftover;
        change = seen.references() == ReferenceCount.TWO_REFERENCES ? change : leftover;
        return new SceneStatistics.Cell(
                level / Math.max(1, samples),
                logRms(change, samples),
                logRms(leftover, samples),
                logRms(texture, samples));
    }

    private static float square(float value) {
        return value * value;
    }

    private static double logRms(float squares, int samples) {
        return Math.log1p(Math.sqrt(squares / Math.max(1, samples)));
    }
}
