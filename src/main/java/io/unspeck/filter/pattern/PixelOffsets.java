package io.unspeck.filter.pattern;

import static io.unspeck.kernel.MotionKernels.BLOCK;

import io.unspeck.filter.lasting.MotionSearchPicture;
import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.lasting.SceneMotion;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.Arrays;

/**
 * Learns the offset of each pixel of a sensor from a moving scene, by registration-based non-uniformity correction: when
 * a point of the scene moves from one pixel to another, the change in its level is the difference of their offsets. Where nothing moves, nothing is learnt.
 */
final class PixelOffsets {
    /** Chosen: a block that moves by less, in pixels, is compared mostly with itself. */
    private static final double LEAST_MOTION_PIXELS = 0.4;

    /** Chosen: the first good match counts as one of so many, and later ones as one of at most so many. */
    private static final float FIRST_MATCHES = 2.5f;

    private static final float MOST_MATCHES = 16;

    /** Chosen: a block whose error is this many times the usual one is a poor match. */
    private static final float POOR_MATCH = 2;

    private final Workers workers;
    private final SceneMotion motion;
    private final FloatPlane offsets;
    private final FloatPlane errors;
    private final int blockColumns;
    private final float[] matches;
    private MotionSearchPicture now;
    private MotionSearchPicture before;
    private boolean hasBefore;
    private float confirmed = 1;

    PixelOffsets(Workers workers, Plane like) {
        this.workers = workers;
        motion = new SceneMotion(workers, like);
        offsets = new FloatPlane(like.width(), like.height());
        errors = offsets.blank();
        blockColumns = blocksIn(like.width());
        matches = new float[blockColumns * blocksIn(like.height())];
        now = new MotionSearchPicture(like);
        before = new MotionSearchPicture(like);
    }

    /** The motion's blocks start half a block outside the picture. */
    private static int blocksIn(int length) {
        return (length - 1 + BLOCK / 2) / BLOCK + 1;
    }

    /** In grey levels. */
    FloatPlane offsets() {
        return offsets;
    }

    /** The share of the offsets that new frames bear out. The rest is grain that was learnt, and must not be subtracted. */
    float confirmed() {
        return confirmed;
    }

    /**
     * @param corrected a frame with all offsets known so far taken out
     * @param followsOn whether the frame that was last given is the one before it, in the same shot
     */
    void learn(Plane corrected, PictureArea area, boolean followsOn) {
        MotionSearchPicture spare = before;
        before = now;
        now = spare.fill(workers, corrected);
        if (hasBefore && followsOn) {
            motion.search(now, before);
            Arrays.fill(errors.values(), 0);
            motion.addAligned(before, -1, errors);
            int width = errors.width();
            RowBuffers.read(
                    workers,
                    corrected,
                    (rows, y, row) -> rows.kernels().addScaled(row, 0, 1, errors.values(), y * width, (y + 1) * width));
            update(area);
        }
        hasBefore = true;
    }

    private interface RunTask {
        /** @param from and {@code to} bound one row of the block, as indices of the plane */
        void run(RowBuffers rows, int block, int from, int to);
    }

    private void forEachRun(PictureArea area, RunTask task) {
        workers.forEach(matches.length / blockColumns, (worker, blockRow) -> {
            int bottom = Math.min(area.bottom(), blockRow * BLOCK + BLOCK / 2);
            for (int y = Math.max(area.top(), blockRow * BLOCK - BLOCK / 2); y < bottom; y++) {
                for (int column = 0; column < blockColumns; column++) {
                    int left = Math.max(area.left(), column * BLOCK - BLOCK / 2);
                    int right = Math.min(area.right(), column * BLOCK + BLOCK / 2);
                    if (left < right) {
                        int start = y * errors.width();
                        task.run(RowBuffers.of(worker), blockRow * blockColumns + column, start + left, start + right);
                    }
                }
            }
        });
    }

    private void update(PictureArea area) {
        float[] values = errors.values();
        float[] variances = new float[matches.length];
        float[] overlaps = new float[matches.length];
        float[] energies = new float[matches.length];
        int[] pixels = new int[matches.length];
        forEachRun(area, (rows, block, from, to) -> {
            variances[block] += rows.kernels().dot(values, from, values, from, to - from);
            overlaps[block] += rows.kernels().dot(values, from, offsets.values(), from, to - from);
            energies[block] += rows.kernels().dot(offsets.values(), from, offsets.values(), from, to - from);
            pixels[block] += to - from;
        });

        float[] moving = new float[matches.length];
        int count = 0;
        float[] rates = new float[matches.length];
        for (int block = 0; block < matches.length; block++) {
            SceneMotion.Block moved = motion.blockAt(block % blockColumns * BLOCK, block / blockColumns * BLOCK);
            variances[block] /= Math.max(1, pixels[block]);
            if (pixels[block] > 0 && Math.hypot(moved.right(), moved.down()) >= LEAST_MOTION_PIXELS) {
                moving[count++] = variances[block];
                rates[block] = 1;
            }
        }
        float usual = Math.max(0.01f, RobustStats.quantile(moving, count, 0.25));
        float overlap = 0;
        float energy = 1;
        for (int block = 0; block < matches.length; block++) {
            float trust = rates[block] * RobustStats.weight(Math.max(0, variances[block] - usual), POOR_MATCH * usual);
            overlap += trust * overlaps[block];
            energy += trust * energies[block];
            rates[block] = trust / (FIRST_MATCHES + matches[block]);
            matches[block] = Math.min(MOST_MATCHES, matches[block] + trust / 2);
        }
        float unsubtracted = 1 - confirmed;
        forEachRun(area, (rows, block, from, to) -> {
            rows.kernels().addScaled(offsets.values(), from, -unsubtracted, values, from, to);
            rows.kernels().addScaled(values, from, rates[block], offsets.values(), from, to);
        });
        confirmed = RobustStats.clamp(confirmed + overlap / (2 * energy), 0, 1);
    }
}
