package io.unspeck.filter.lasting;

import static io.unspeck.kernel.MotionKernels.BLOCK;

import io.unspeck.filter.motion.MotionEstimator;
import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Plane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;

/**
 * The motion between two pictures, for steps that run before the shared motion search does. They ask for it only once
 * they suspect damage.
 */
public final class SceneMotion {
    /** Chosen: a block shows its motion if the means of adjacent upright strips differ by this many grey levels. Grain alone stays below that. */
    private static final float LEAST_DETAIL_LEVELS = 4;

    private static final int STRIP_PIXELS = 4;

    private final Workers workers;
    private final Plane like;
    private final MotionEstimator estimator;
    private final MotionField field;

    /** A block around a pixel, and how far to the right and down it lies in the other picture. */
    public record Block(int x, int y, float right, float down) {}

    public SceneMotion(Workers workers, Plane like) {
        this.workers = workers;
        this.like = like;
        this.estimator = new MotionEstimator(workers);
        this.field = new MotionField(like.width(), like.height());
    }

    /** The other methods tell of the last search. */
    public void search(MotionSearchPicture own, MotionSearchPicture other) {
        estimator.estimate(own.pyramid, other.pyramid, field);
    }

    public Block blockAt(int x, int y) {
        int block = field.blockAt(x, y);
        return new Block(x, y, field.right(block), field.down(block));
    }

    /** The whole blocks with enough detail across them to show how far they moved sideways, row by row. */
    public List<Block> detailedBlocks(MotionSearchPicture own) {
        List<Block> blocks = new ArrayList<>();
        // The grid of blocks starts half a block outside the picture, so their middles lie on multiples of its size.
        for (int y = BLOCK; y + BLOCK / 2 <= like.height(); y += BLOCK) {
            for (int x = BLOCK; x + BLOCK / 2 <= like.width(); x += BLOCK) {
                if (hasDetail(own, x - BLOCK / 2, y - BLOCK / 2)) {
                    blocks.add(blockAt(x, y));
                }
            }
        }
        return blocks;
    }

    private static boolean hasDetail(MotionSearchPicture picture, int left, int top) {
        float last = 0;
        float steps = 0;
        for (int strip = left; strip < left + BLOCK; strip += STRIP_PIXELS) {
            float sum = 0;
            for (int y = top; y < top + BLOCK; y++) {
                sum += WordCoding.level(picture.levels, strip + y % STRIP_PIXELS, y);
            }
            steps += strip == left ? 0 : Math.abs(sum - last);
            last = sum;
        }
        return steps / (BLOCK / STRIP_PIXELS - 1) >= LEAST_DETAIL_LEVELS * BLOCK;
    }

    /** Adds the other picture, moved onto the own one and times a weight, to a sum. */
    public void addAligned(MotionSearchPicture other, float weight, FloatPlane sum) {
        ReferencePlane neighbour = new ReferencePlane(other.levels, field);
        workers.forEachTile(like, worker -> {
            float[] tile = SpareTiles.tile(worker, 0);
            neighbour.alignInto(worker, tile, 0);
            for (int y = 0; y < worker.height(); y++) {
                int from = (worker.top() + y) * sum.width() + worker.left();
                worker.kernels()
                        .rows()
                        .addScaled(tile, Tile.at(0, y), weight, sum.values(), from, from + worker.width());
            }
        });
    }
}
