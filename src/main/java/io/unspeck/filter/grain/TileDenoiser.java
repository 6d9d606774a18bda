package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.PHASES;
import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;
import static io.unspeck.kernel.GrainKernels.START;

import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.kernel.CosineKernels;
import io.unspeck.kernel.GrainKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Denoises the tiles of one plane of one frame. A Kalman filter merges each block's cosine coefficients with those of
 * the aligned past and later frames, and each coefficient is then shrunk by the variance that remains.
 *
 * @param average receives the merge with the past alone, for the next frame; null if the next frame will not need it
 */
record TileDenoiser(
        Inputs inputs,
        ShrinkageTuning shrinkage,
        GrainPlan plan,
        @Nullable TemporalHistory average) {
    /**
     * Numbers of the scratch tiles. The first holds pixels in their usual order; the others have their columns
     * deinterleaved.
     */
    private static final int PLAIN = 0;

    private static final int SUMS = 1;
    private static final int OWN = 2;
    private static final int MEANS = 3;
    private static final int PAST = 4;
    private static final int LATER = 5;

    /** Fitted. Another frame's variance grows by this share of the grain's for each frame of distance in time. */
    private static final float AGEING_PER_FRAME = 0.07f;

    private static final float[] NONE = GrainKernels.runs(1);

    record Past(TemporalHistory average, MotionField motion) {}

    /**
     * @param own loads a tile of the noisy plane, with the plan's margin
     * @param frameNumber counts the frames, so that the rows of blocks take turns to be transformed
     */
    record Inputs(
            int frameNumber,
            BiConsumer<Worker, float[]> own,
            BrightnessMap brightness,
            @Nullable Past past,
            List<ReferencePlane> later) {}

    /**
     * A row of blocks.
     *
     * @param keptWindow the weights for adding its merge with the past to the temporal average; null if that is not kept
     * @param end the row of the tile up to which the average takes these blocks' variances
     */
    private record Row(int top, float[] window, float @Nullable [] keptWindow, int end) {}

    private static final class Buffers {
        final GrainKernels.Estimate estimate = new GrainKernels.Estimate();
        final float[] other = GrainKernels.runs(COEFFICIENTS);
        final float[] otherVariance = GrainKernels.runs(1);
        final float[] energies = GrainKernels.runs(2 * COEFFICIENTS);
        final StripTransform strip;
        final StripBlender blender;
        final List<float[]> tiles = new ArrayList<>();

        Buffers(Worker worker) {
            strip = new StripTransform(worker.kernels().cosines());
            blender = new StripBlender(worker.kernels().cosines());
        }
    }

    /** Returns the cleaned tile, without its halo. */
    float[] run(Worker worker) {
        Buffers buffers = worker.buffers(Buffers.class, () -> new Buffers(worker));
        while (buffers.tiles.size() < LATER + inputs.later.size()) {
            buffers.tiles.add(SpareTiles.tile(worker, buffers.tiles.size()));
        }
        load(worker, buffers.tiles);
        List<TransformGrid> grids = new ArrayList<>();
        for (GrainPlan.Offset offset : plan.grids()) {
            grids.add(new TransformGrid(offset, plan.rowStep(), worker.width(), worker.height()));
        }
        OverlapWeights all = new OverlapWeights(grids);
        OverlapWeights kept = grids.size() == 1 ? all : new OverlapWeights(grids.subList(0, 1));
        for (int n = 0; n < grids.size(); n++) {
            TransformGrid grid = grids.get(n);
            for (int row = 0; row < grid.rows(); row++) {
                int y = grid.top(row);
                int end = row + 1 < grid.rows() ? grid.top(row + 1) + GrainPlan.FIRST.y() : worker.height();
                Row blocks = new Row(y, all.windowAt(y), n == 0 && average != null ? kept.windowAt(y) : null, end);
                boolean mayBlend = (inputs.frameNumber + row) % plan.framesATransform() != 0;
                for (int strip = 0; strip < grid.strips(); strip++) {
                    float[] across = StripTransform.windowOf(strip, grid.strips());
                    if (!mayBlend || !blendStrip(worker, buffers, grid.left(strip), across, blocks)) {
                        filterStrip(worker, buffers, grid.left(strip), across, blocks);
                    }
                }
            }
        }
        if (average != null && keepsAverage()) {
            float[] mean = interleaved(worker, buffers.tiles, inputs.past == null ? OWN : MEANS);
            worker.storeWithBorder(mean, WordCoding.LEVELS, average.mean());
        }
        float[] cleaned = interleaved(worker, buffers.tiles, SUMS);
        if (average != null && !keepsAverage()) {
            worker.storeWithBorder(cleaned, WordCoding.LEVELS, average.mean());
        }
        return cleaned;
    }

    private boolean keepsAverage() {
        return plan.history() == GrainPlan.History.AVERAGE;
    }

    private static float[] interleaved(Worker worker, List<float[]> tiles, int number) {
        worker.kernels().cosines().interleave(tiles.get(number), tiles.get(PLAIN), worker.from(0), worker.to(0));
        return tiles.get(PLAIN);
    }

    private void load(Worker worker, List<float[]> tiles) {
        CosineKernels kernels = worker.kernels().cosines();
        float[] plain = tiles.get(PLAIN);
        int margin = plan.margin();
        int from = worker.from(margin);
        int to = worker.to(margin);
        inputs.own.accept(worker, plain);
        kernels.deinterleave(plain, tiles.get(OWN), from, to);
        if (average != null) {
            average.prefetch(worker);
        }
        if (inputs.past != null) {
            inputs.past.average.prefetch(worker);
            new ReferencePlane(inputs.past.average.mean(), inputs.past.motion).alignInto(worker, plain, margin);
            kernels.deinterleave(plain, tiles.get(PAST), from, to);
            if (keepsAverage()) {
                CosineKernels.clear(tiles.get(MEANS), from, to);
            }
        }
        for (int n = 0; n < inputs.later.size(); n++) {
            inputs.later.get(n).alignInto(worker, plain, margin);
            kernels.deinterleave(plain, tiles.get(LATER + n), from, to);
        }
        CosineKernels.clear(tiles.get(SUMS), from, to);
    }

    /** Returns false, with nothing done, unless the past explains the strip. */
    private boolean blendStrip(Worker worker, Buffers buffers, int x, float[] across, Row row) {
        if (inputs.past == null || average == null) {
            return false;
        }
        float[] own = buffers.tiles.get(OWN);
        float[] past = buffers.tiles.get(PAST);
        int at = Tile.at(x, row.top);
        int middleX = worker.left() + x + SIDE / 2;
        int middleY = worker.top() + row.top + SIDE / 2;
        buffers.blender.compare(own, past, at, buffers.estimate);
        inputs.brightness.weigh(middleX, middleY, buffers.estimate, shrinkage.byBrightness());
        if (!buffers.blender.differsByGrainAlone(
                shrinkage.variance(), buffers.estimate.varianceFactor(), worker.width() - x)) {
            return false;
        }
        buffers.blender.addBlend(own, past, across, row.window, buffers.tiles.get(SUMS), at);
        recallVariances(inputs.past, middleX, middleY, buffers.otherVariance);
        average.setVariances(
                middleX, middleY - GrainPlan.FIRST.y(), worker.top() + row.end - 1, buffers.otherVariance, START);
        return true;
    }

    private void filterStrip(Worker worker, Buffers buffers, int x, float[] across, Row row) {
        GrainKernels kernels = worker.kernels().grain();
        GrainKernels.Estimate estimate = buffers.estimate;
        int at = Tile.at(x, row.top);
        int middleX = worker.left() + x + SIDE / 2;
        int middleY = worker.top() + row.top + SIDE / 2;
        buffers.strip.transform(buffers.tiles.get(OWN), at, estimate.mean());
        inputs.brightness.weigh(middleX, middleY, estimate, shrinkage.byBrightness());
        kernels.start(estimate, shrinkage.tuning());
        if (inputs.past != null) {
            buffers.strip.transform(buffers.tiles.get(PAST), at, buffers.other);
            recallVariances(inputs.past, middleX, middleY, buffers.otherVariance);
            kernels.merge(estimate, buffers.other, buffers.otherVariance, AGEING_PER_FRAME, shrinkage.tuning());
            if (row.keptWindow != null && keepsAverage()) {
                buffers.strip.addBack(estimate.mean(), across, row.keptWindow, buffers.tiles.get(MEANS), at);
            }
        }
        if (row.keptWindow != null && average != null) {
            average.setVariances(
                    middleX, middleY - GrainPlan.FIRST.y(), worker.top() + row.end - 1, estimate.overall(), START);
        }
        for (int n = 0; n < inputs.later.size(); n++) {
            buffers.strip.transform(buffers.tiles.get(LATER + n), at, buffers.other);
            kernels.merge(estimate, buffers.other, NONE, 1 + AGEING_PER_FRAME * (n + 1), shrinkage.tuning());
        }
        kernels.shrink(estimate, shrinkage.tuning(), buffers.energies);
        buffers.strip.addBack(estimate.mean(), across, row.window, buffers.tiles.get(SUMS), at);
    }

    private static void recallVariances(Past past, int left, int y, float[] variances) {
        for (int first = 0; first < RUN; first += TemporalHistory.CELLS_A_VECTOR) {
            int x = left + PHASES * first;
            int block = past.motion.blockAt(x, y);
            past.average.variances(
                    x + (int) past.motion.right(block), y + (int) past.motion.down(block), variances, START + first);
        }
    }
}
