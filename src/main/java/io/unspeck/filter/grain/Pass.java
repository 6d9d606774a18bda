package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.RUNS;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;
import static io.unspeck.kernel.GrainKernels.START;

import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.step.Scratch;
import io.unspeck.kernel.CosineKernels;
import io.unspeck.kernel.GrainKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the tiles of a plane: merges each block's coefficients with those of the aligned past and later frames,
 * and shrinks them by the variance that is left.
 *
 * @param average gets the merge with the past alone, for the next frame; null if that will not need it
 */
record Pass(Inputs inputs, Gains gains, Plan plan, @Nullable Average average) {
    /** Planes come and go through this tile. The others are dealt. */
    private static final int PLAIN = 0;

    private static final int SUMS = 1;
    private static final int OWN = 2;
    private static final int MEANS = 3;
    private static final int PAST = 4;
    private static final int LATER = 5;

    /** The share of the grain's variance by which another frame ages with each step in time. */
    private static final float AGEING = 0.07f;

    private static final float[] NONE = GrainKernels.runs(1);

    record Past(Average average, MotionField motion) {}

    record Inputs(
            WordPlane own, Brightness brightness, @Nullable Past past, List<Neighbour> later) {}

    /**
     * A row of blocks.
     *
     * @param keptWindow given if its merge with the past is kept
     * @param end the row of the tile up to which its variances are then kept
     */
    private record Row(int top, float[] window, float @Nullable [] keptWindow, int end) {}

    private static final class Buffers {
        final GrainKernels.Estimate estimate = new GrainKernels.Estimate();
        final float[] other = GrainKernels.runs(COEFFICIENTS);
        final float[] otherVariance = GrainKernels.runs(1);
        final float[] energies = GrainKernels.runs(2 * COEFFICIENTS);
        final Strip strip;
        final List<float[]> tiles = new ArrayList<>();

        Buffers(Worker worker) {
            strip = new Strip(worker.kernels().cosines());
        }
    }

    /** Returns the tile, without its halo. */
    float[] run(Worker worker) {
        Buffers b = worker.buffers(Buffers.class, () -> new Buffers(worker));
        while (b.tiles.size() < LATER + inputs.later.size()) {
            b.tiles.add(Scratch.tile(worker, b.tiles.size()));
        }
        load(worker, b.tiles);
        List<Grid> grids = new ArrayList<>();
        for (Plan.Offset offset : plan.grids()) {
            grids.add(new Grid(offset, plan.rowStep(), worker.width(), worker.height()));
        }
        Overlap all = new Overlap(grids);
        Overlap kept = grids.size() == 1 ? all : new Overlap(grids.subList(0, 1));
        for (int n = 0; n < grids.size(); n++) {
            Grid grid = grids.get(n);
            for (int row = 0; row < grid.rows(); row++) {
                int y = grid.top(row);
                int end = row + 1 < grid.rows() ? grid.top(row + 1) + Plan.FIRST.y() : worker.height();
                Row blocks = new Row(y, all.windowAt(y), n == 0 && average != null ? kept.windowAt(y) : null, end);
                for (int strip = 0; strip < grid.strips(); strip++) {
                    filterStrip(worker, b, grid.left(strip), Strip.windowOf(strip, grid.strips()), blocks);
                }
            }
        }
        if (average != null) {
            worker.storeWithBorder(
                    collected(worker, b.tiles, inputs.past == null ? OWN : MEANS), Coding.LEVELS, average.mean());
        }
        return collected(worker, b.tiles, SUMS);
    }

    private static float[] collected(Worker worker, List<float[]> tiles, int number) {
        worker.kernels().cosines().collect(tiles.get(number), tiles.get(PLAIN), worker.from(0), worker.to(0));
        return tiles.get(PLAIN);
    }

    private void load(Worker worker, List<float[]> tiles) {
        CosineKernels kernels = worker.kernels().cosines();
        float[] plain = tiles.get(PLAIN);
        int margin = plan.margin();
        int from = worker.from(margin);
        int to = worker.to(margin);
        worker.load(inputs.own, Coding.LEVELS, plain, margin);
        kernels.deal(plain, tiles.get(OWN), from, to);
        if (average != null) {
            average.prefetch(worker);
        }
        if (inputs.past != null) {
            inputs.past.average.prefetch(worker);
            new Neighbour(inputs.past.average.mean(), inputs.past.motion).alignInto(worker, plain, margin);
            kernels.deal(plain, tiles.get(PAST), from, to);
            CosineKernels.clear(tiles.get(MEANS), from, to);
        }
        for (int n = 0; n < inputs.later.size(); n++) {
            inputs.later.get(n).alignInto(worker, plain, margin);
            kernels.deal(plain, tiles.get(LATER + n), from, to);
        }
        CosineKernels.clear(tiles.get(SUMS), from, to);
    }

    private void filterStrip(Worker worker, Buffers b, int x, float[] across, Row row) {
        GrainKernels kernels = worker.kernels().grain();
        GrainKernels.Estimate estimate = b.estimate;
        int at = Tile.at(x, row.top);
        int middleX = worker.left() + x + SIDE / 2;
        int middleY = worker.top() + row.top + SIDE / 2;
        b.strip.transform(b.tiles.get(OWN), at, estimate.mean());
        inputs.brightness.weigh(middleX, middleY, estimate, gains.byBrightness());
        kernels.start(estimate, gains.tuning());
        if (inputs.past != null) {
            b.strip.transform(b.tiles.get(PAST), at, b.other);
            recallVariances(inputs.past, middleX, middleY, b.otherVariance);
            kernels.merge(estimate, b.other, b.otherVariance, AGEING, gains.tuning());
            if (row.keptWindow != null) {
                b.strip.addBack(estimate.mean(), across, row.keptWindow, b.tiles.get(MEANS), at);
            }
        }
        if (row.keptWindow != null && average != null) {
            average.setVariances(
                    middleX, middleY - Plan.FIRST.y(), worker.top() + row.end - 1, estimate.overall(), START);
        }
        for (int n = 0; n < inputs.later.size(); n++) {
            b.strip.transform(b.tiles.get(LATER + n), at, b.other);
            kernels.merge(estimate, b.other, NONE, 1 + AGEING * (n + 1), gains.tuning());
        }
        kernels.shrink(estimate, gains.tuning(), b.energies);
        b.strip.addBack(estimate.mean(), across, row.window, b.tiles.get(SUMS), at);
    }

    private static void recallVariances(Past past, int left, int y, float[] variances) {
        for (int first = 0; first < RUN; first += Average.FEW) {
            int x = left + RUNS * first;
            int block = past.motion.blockAt(x, y);
            past.average.variances(
                    x + (int) past.motion.right(block), y + (int) past.motion.down(block), variances, START + first);
        }
    }
}
