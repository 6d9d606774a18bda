package io.unspeck.filter.auto;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.Warp;
import io.unspeck.kernel.BlurKernels;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Averages each pixel along its motion, as a Kalman filter over the past and over the pictures ahead. The variance that
 * remains sets how hard the result is then shrunk in space.
 */
final class GrainRemover {
    private static final int WINDOW_RADIUS = 3;

    /** How heavily a difference that grain does not explain counts against the other picture. */
    private static final float DISTRUST = 1.4f;

    /** The share of the grain's variance by which an average ages with each picture, which bounds its memory. */
    private static final float AGEING = 0.06f;

    private static final float AGEING_OF_THE_NEXT = 0.01f;

    private final Workers workers;
    private final Pool<WordPlane> pool;
    private final Repairer repairer;
    private final int lookahead;
    private final float[] window = BlurKernels.gaussian(WINDOW_RADIUS, WINDOW_RADIUS);
    private @Nullable Average past;
    private float grain;

    /** A mean over pictures, with the variance of each of its pixels; null for that of a single picture. */
    private record Average(
            Shot shot, WordPlane mean, @Nullable WordPlane variance) {}

    GrainRemover(Workers workers, Pool<WordPlane> pool, Repairer repairer, int lookahead) {
        this.workers = workers;
        this.pool = pool;
        this.repairer = repairer;
        this.lookahead = lookahead;
    }

    void remove(Shot shot, double sigma, Plane out) {
        boolean twice = repairer.presetFor(shot) == Preset.BEST;
        grain = (float) (sigma * sigma);
        repairer.repair(shot, Integer.MAX_VALUE);
        Average future = averageAfter(shot, 1);
        Average earlier = past != null && past.shot.equals(shot.before) ? past : null;
        MotionField backward =
                earlier == null ? null : repairer.before(shot).orElseThrow().motion();
        MotionField forward =
                future == null ? null : repairer.after(shot).orElseThrow().motion();
        Average latest = new Average(shot, pool.take(), pool.take());
        workers.forEachTile(out, worker -> {
            Beliefs b = start(worker, shot);
            if (earlier != null) {
                merge(worker, b, earlier, requireNonNull(backward), AGEING);
            }
            store(worker, b, latest);
            if (future != null) {
                merge(worker, b, future, requireNonNull(forward), AGEING_OF_THE_NEXT);
            }
            worker.buffers(Shrinkage.class, Shrinkage::new).run(worker, b, twice);
            worker.store(b.first, out);
        });
        release(future);
        release(past);
        past = latest;
    }

    /**
     * The average of the pictures from the one after the shot on, which is {@code distance} ahead. The furthest picture
     * that has come in is left out: it has no next one yet to be repaired with.
     */
    private @Nullable Average averageAfter(Shot shot, int distance) {
        Shot next = shot.after;
        if (next == null || distance >= lookahead) {
            return null;
        }
        repairer.repair(next, lookahead - distance);
        Average later = averageAfter(next, distance + 1);
        if (later == null) {
            return new Average(next, next.estimate(), null);
        }
        MotionField forward = repairer.after(next).orElseThrow().motion();
        Average average = new Average(next, pool.take(), pool.take());
        workers.forEachTile(next.noisy, worker -> {
            Beliefs b = start(worker, next);
            merge(worker, b, later, forward, AGEING);
            store(worker, b, average);
        });
        release(later);
        return average;
    }

    /** While grain is removed, the beliefs' scale holds the variance of their estimate. */
    private Beliefs start(Worker worker, Shot shot) {
        Beliefs b = Beliefs.of(worker);
        worker.load(shot.estimate(), Coding.LEVELS, b.estimate, Tile.HALO);
        Tile.fill(b.scale, grain, worker.from(Tile.HALO), worker.to(Tile.HALO));
        return b;
    }

    private void merge(Worker worker, Beliefs b, Average other, MotionField motion, float drift) {
        Kernels kernels = worker.kernels();
        int from = worker.from(Tile.HALO);
        int to = worker.to(Tile.HALO);
        Warp.finely(worker, other.mean, motion, b.first);
        if (other.variance == null) {
            Tile.fill(b.second, grain, from, to);
        } else {
            Warp.roughly(worker, other.variance, motion, b.second);
        }
        kernels.grain().squaredDifference(b.estimate, b.first, b.third, from, to);
        for (int k = 1; k <= WINDOW_RADIUS; k++) {
            System.arraycopy(b.third, from + k * Tile.STRIDE, b.third, from - k * Tile.STRIDE, Tile.STRIDE);
            System.arraycopy(b.third, to - (k + 1) * Tile.STRIDE, b.third, to + (k - 1) * Tile.STRIDE, Tile.STRIDE);
        }
        kernels.blur().blur(b.third, b.third, b.fourth, window, from, to);
        kernels.grain().merge(b.estimate, b.scale, b.first, b.second, b.third, DISTRUST, drift * grain, from, to);
    }

    private static void store(Worker worker, Beliefs b, Average average) {
        worker.storeWithBorder(b.estimate, Coding.LEVELS, average.mean);
        worker.storeWithBorder(b.scale, Coding.COARSE, requireNonNull(average.variance));
    }

    private void release(@Nullable Average average) {
        if (average != null && average.variance != null) {
            pool.give(average.mean);
            pool.give(average.variance);
        }
    }
}
