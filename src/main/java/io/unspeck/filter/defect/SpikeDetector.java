package io.unspeck.filter.defect;

import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.PatchMosaic;
import io.unspeck.filter.net.TileRepair.Rows;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.kernel.FlawKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cheap tests that spare the network most of the picture. A spike is a pixel above or below both frames around it,
 * as in Kokaram's spike detection index.
 */
final class SpikeDetector {
    /** Chosen: without motion compensation, a spike must stand out by so many grey levels. */
    private static final int LEAST_UNALIGNED_LEVELS = 16;

    /**
     * Chosen: a spike also stands out from the pixels so many rows above and below, without and with motion
     * compensation.
     */
    private static final int ROWS_AWAY = 3;

    private static final int ROWS_AWAY_IF_ALIGNED = 5;
    private static final int BAND_ROWS = PatchMosaic.CELL_PIXELS;

    /**
     * Chosen: grain's highest spike in a tile is rarely this many times its mean one. Without the test of rows, half as
     * many.
     */
    private static final double ABOVE_GRAIN_RATIO = 28;

    /** Chosen: the threshold stays within these limits, whatever the grain. */
    private static final double LOWEST_THRESHOLD_LEVELS = 10;

    private static final double HIGHEST_THRESHOLD_LEVELS = 36;

    private SpikeDetector() {}

    /**
     * For each tile, the energy of what the frames around lack in the same place. This needs no motion.
     *
     * @param repaired the frame's plane without its impulses, or null to take it as it came
     */
    static double[] energiesWithoutMotion(Frame frame, int plane, @Nullable WordPlane repaired, Workers workers) {
        List<Plane> around =
                frame.nearestInShot().stream().map(other -> other.plane(plane)).toList();
        Plane input = frame.plane(plane);
        double[] energies = new double[TileGrid.count(input)];
        if (repaired == null && input.width() >= Tile.STRIDE && around.stream().allMatch(input::hasBytesLike)) {
            workers.forEachTile(input, worker -> energies[worker.index()] = energyOfBytes(worker, input, around));
            return energies;
        }
        workers.forEachTile(frame.plane(plane), worker -> {
            if (repaired == null) {
                worker.load(input, SpareTiles.tile(worker, 0), ROWS_AWAY);
            } else {
                worker.load(repaired, WordCoding.LEVELS, SpareTiles.tile(worker, 0), ROWS_AWAY);
            }
            for (int n = 0; n < around.size(); n++) {
                worker.load(around.get(n), SpareTiles.tile(worker, 1 + n), 0);
            }
            float[] results = measure(
                    worker,
                    SpareTiles.tile(worker, 0),
                    SpareTiles.tile(worker, 1),
                    SpareTiles.tile(worker, around.size()),
                    ROWS_AWAY * Tile.STRIDE,
                    new Rows(0, worker.height()));
            energies[worker.index()] = results[FlawKernels.ENERGY];
        });
        return energies;
    }

    /** The quick way for 8-bit planes, which reads them in place. It counts a few columns twice. */
    private static int energyOfBytes(Worker worker, Plane own, List<Plane> around) {
        int top = Math.max(ROWS_AWAY, worker.top());
        int rows = Math.min(own.height() - ROWS_AWAY, worker.top() + worker.height()) - top;
        int stride = own.rowStart(1) - own.rowStart(0);
        return worker.kernels()
                .flaws()
                .spikeEnergy(
                        own.bytes(),
                        around.get(0).bytes(),
                        around.get(around.size() - 1).bytes(),
                        own.rowStart(top) + Math.min(worker.left(), own.width() - Tile.STRIDE),
                        stride,
                        rows,
                        ROWS_AWAY * stride,
                        LEAST_UNALIGNED_LEVELS);
    }

    /**
     * Where a tile has spikes that grain does not explain.
     *
     * @param rows from the first such band to the last; perhaps none
     * @param highest of each band's spikes
     * @param threshold in grey levels
     */
    record Spikes(Rows rows, float[] highest, double threshold) {}

    /** Looks for what the aligned frames lack. */
    static Spikes find(Worker worker, DefectInput seen) {
        int reach = seen.dust() ? 0 : ROWS_AWAY_IF_ALIGNED * Tile.STRIDE;
        float[] highest = new float[worker.rows() / BAND_ROWS];
        float[] sums = new float[highest.length];
        for (int band = 0; band < highest.length; band++) {
            float[] results = measure(
                    worker,
                    seen.own(),
                    seen.first(),
                    seen.second(),
                    reach,
                    new Rows(band * BAND_ROWS, (band + 1) * BAND_ROWS));
            highest[band] = results[FlawKernels.HIGHEST];
            sums[band] = results[FlawKernels.SUM];
        }
        // The median band gives the grain, since large defects would raise a mean above the faint ones beside them.
        Arrays.sort(sums);
        double mean = sums[(sums.length - 1) / 2] / (BAND_ROWS * worker.width());
        double least = Math.max(
                LOWEST_THRESHOLD_LEVELS,
                Math.min(HIGHEST_THRESHOLD_LEVELS, (seen.dust() ? ABOVE_GRAIN_RATIO / 2 : ABOVE_GRAIN_RATIO) * mean));
        int from = worker.rows();
        int to = 0;
        for (int band = 0; band < highest.length; band++) {
            if (highest[band] > least) {
                from = Math.min(from, band * BAND_ROWS);
                to = (band + 1) * BAND_ROWS;
            }
        }
        // The soft rim of a blotch has no spike of its own.
        return new Spikes(seen.dust() && from < to ? new Rows(0, worker.rows()) : new Rows(from, to), highest, least);
    }

    /** Gathers the runs of cells in which a pixel is above or below both aligned frames by more than grain explains. */
    static PatchMosaic patches(Worker worker, DefectInput seen, Spikes spikes) {
        PatchMosaic mosaic = new PatchMosaic();
        float[] columns = SpareTiles.tile(worker, 0);
        for (int top = spikes.rows.from(); top < spikes.rows.to(); top += BAND_ROWS) {
            if (spikes.highest[top / BAND_ROWS] <= spikes.threshold) {
                continue;
            }
            worker.kernels()
                    .flaws()
                    .highestSpikes(
                            seen.own(),
                            seen.first(),
                            seen.second(),
                            columns,
                            Tile.row(0),
                            Tile.row(top),
                            Tile.row(top + BAND_ROWS));
            for (int left = 0, right = 0; left < worker.width(); left = right + BAND_ROWS, right = left) {
                while (right < worker.width() && highestInCell(columns, right) > spikes.threshold) {
                    right += BAND_ROWS;
                }
                if (right > left) {
                    mosaic.add(left, top, right - left);
                }
            }
        }
        return mosaic;
    }

    private static float highestInCell(float[] columns, int left) {
        float highest = 0;
        for (int i = Tile.at(left, 0); i < Tile.at(left + BAND_ROWS, 0); i++) {
            highest = columns[i] > highest ? columns[i] : highest;
        }
        return highest;
    }

    private static float[] measure(Worker worker, float[] own, float[] first, float[] second, int reach, Rows rows) {
        float[] results = new float[3];
        worker.kernels()
                .flaws()
                .spikes(
                        own,
                        first,
                        second,
                        reach,
                        LEAST_UNALIGNED_LEVELS,
                        worker.width(),
                        results,
                        Tile.row(rows.from()),
                        Tile.row(rows.to()));
        return results;
    }
}
