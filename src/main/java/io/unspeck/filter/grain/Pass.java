package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.RUNS;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;
import static io.unspeck.kernel.GrainKernels.START;

import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.motion.Warp;
import io.unspeck.filter.step.Scratch;
import io.unspeck.kernel.GrainKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One pass over the tiles of a plane: merges each block's coefficients with those of the aligned past and later frames,
 * and shrinks them by the variance that is left.
 *
 * @param average gets the merge with the past alone, for the next frame
 */
record Pass(Inputs inputs, Gains gains, List<Plan.Offset> grids, Average average) {
    private static final int PLAIN = 0;
    private static final int OWN = 1;
    private static final int SUMS = 2;
    private static final int WEIGHTS = 3;
    private static final int MEANS = 4;
    private static final int PAST = 5;
    private static final int LATER = 6;

    /** The share of the grain's variance by which another frame ages with each step in time. */
    private static final float AGEING = 0.07f;

    private static final float[] ONES = filled(1);

    record Past(Average average, MotionField motion) {}

    record Inputs(
            WordPlane own, Brightness brightness, @Nullable Past past, List<Neighbour> later) {}

    private static final class Buffers {
        final GrainKernels.Estimate estimate = new GrainKernels.Estimate();
        final float[] other = GrainKernels.runs(COEFFICIENTS);
        final float[] otherVariance = GrainKernels.runs(1);
        final float[] weights = GrainKernels.runs(1);
        final float[] energies = GrainKernels.runs(COEFFICIENTS);
        final BlockRow blocks;
        final List<float[]> tiles = new ArrayList<>();

        Buffers(Worker worker) {
            blocks = new BlockRow(worker.kernels().cosines());
        }
    }

    private static float[] filled(float value) {
        float[] values = GrainKernels.runs(COEFFICIENTS);
        Arrays.fill(values, value);
        return values;
    }

    /** Returns the tile, without its halo. */
    float[] run(Worker worker) {
        Buffers b = worker.buffers(Buffers.class, () -> new Buffers(worker));
        while (b.tiles.size() < LATER + inputs.later.size()) {
            b.tiles.add(Scratch.tile(worker, b.tiles.size()));
        }
        load(worker);
        for (int y = 1 - SIDE; y < worker.height(); y++) {
            for (int n = 0; n < grids.size(); n++) {
                if (Math.floorMod(y, RUNS) == grids.get(n).y()) {
                    filterRow(worker, b, grids.get(n).x(), y, n == 0 ? average : null);
                }
            }
        }
        float[] plain = Scratch.tile(worker, PLAIN);
        int from = worker.from(0);
        int to = worker.to(0);
        if (inputs.past != null) {
            worker.kernels().cosines().collect(Scratch.tile(worker, MEANS), plain, from, to);
            worker.storeWithBorder(plain, Coding.LEVELS, average.mean());
        }
        worker.kernels().grain().divide(Scratch.tile(worker, SUMS), Scratch.tile(worker, WEIGHTS), from, to);
        worker.kernels().cosines().collect(Scratch.tile(worker, SUMS), plain, from, to);
        return plain;
    }

    private void load(Worker worker) {
        float[] plain = Scratch.tile(worker, PLAIN);
        worker.load(inputs.own, Coding.LEVELS, plain, Tile.HALO);
        deal(worker, OWN);
        if (inputs.past != null) {
            Warp.finely(worker, inputs.past.average.mean(), inputs.past.motion, plain);
            deal(worker, PAST);
        } else {
            worker.storeWithBorder(plain, Coding.LEVELS, average.mean());
        }
        for (int n = 0; n < inputs.later.size(); n++) {
            inputs.later.get(n).alignInto(worker, plain);
            deal(worker, LATER + n);
        }
        for (int tile = SUMS; tile <= MEANS; tile++) {
            Tile.fill(Scratch.tile(worker, tile), 0, worker.from(Tile.HALO), worker.to(Tile.HALO));
        }
    }

    private static void deal(Worker worker, int tile) {
        worker.kernels()
                .cosines()
                .deal(
                        Scratch.tile(worker, PLAIN),
                        Scratch.tile(worker, tile),
                        worker.from(Tile.HALO),
                        worker.to(Tile.HALO));
    }

    private void filterRow(Worker worker, Buffers b, int x, int y, @Nullable Average kept) {
        GrainKernels kernels = worker.kernels().grain();
        GrainKernels.Estimate estimate = b.estimate;
        int middleX = worker.left() + x - Tile.HALO + SIDE / 2;
        int middleY = worker.top() + y + SIDE / 2;
        b.blocks.moveTo(x, y);
        b.blocks.transform(b.tiles.get(OWN), estimate.mean());
        System.arraycopy(ONES, START, estimate.variance(), START, COEFFICIENTS * RUN);
        System.arraycopy(ONES, START, estimate.overall(), START, RUN);
        inputs.brightness.weigh(middleX, middleY, estimate, gains.byBrightness());
        if (inputs.past != null) {
            b.blocks.transform(b.tiles.get(PAST), b.other);
            recallVariances(inputs.past, middleX, middleY, b.otherVariance);
            kernels.merge(estimate, b.other, b.otherVariance, gains.tuning());
            if (kept != null) {
                b.blocks.addBack(estimate.mean(), ONES, b.tiles.get(MEANS));
            }
        }
        if (kept != null && middleY >= worker.top() && middleY < worker.top() + Tile.HEIGHT) {
            kept.setVariances(worker.left(), middleY, estimate.overall(), START + 1);
        }
        for (int n = 0; n < inputs.later.size(); n++) {
            b.blocks.transform(b.tiles.get(LATER + n), b.other);
            Arrays.fill(b.otherVariance, 1 + AGEING * (n + 1));
            kernels.merge(estimate, b.other, b.otherVariance, gains.tuning());
        }
        kernels.shrink(estimate, gains.tuning(), b.energies, b.weights);
        b.blocks.addBack(estimate.mean(), b.weights, b.tiles.get(SUMS));
        b.blocks.addWeights(b.weights, b.tiles.get(WEIGHTS));
    }

    private void recallVariances(Past past, int left, int y, float[] variances) {
        for (int first = 0; first < RUN; first += RUNS) {
            int x = left + RUNS * first;
            int right = x + (int) past.motion.rightAt(x, y);
            int down = y + (int) past.motion.downAt(x, y);
            past.average.variances(right, down, AGEING, variances, START + first, RUNS);
        }
    }
}
