package io.unspeck.filter.jitter;

import static io.unspeck.kernel.MotionKernels.BLOCK;

import io.unspeck.filter.lasting.MotionSearchPicture;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.lasting.SceneMotion;
import io.unspeck.filter.lasting.Smoothing;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * Measures the jitter of each row against the mean of the motion-compensated frames around, in which it averages out. The
 * frame before has been straightened already, so it stands for several.
 */
final class RowJitterEstimator {
    /** Chosen: the straightened past counts as at most so many frames, so that its own errors die away. */
    private static final float MOST_PAST_FRAMES = 5;

    /** Chosen: sideways motion that changes more slowly down the picture, in rows of blocks, is the scene's own. */
    private static final double SCENE_SIGMA_BLOCKS = 2.5;

    /** Chosen: how far the motion of a row of blocks is usually off. */
    private static final float BLOCK_ERROR_PIXELS = 0.45f;

    /** Chosen: how far the scene's own slants put a row's shift against its neighbours off. */
    private static final float ROW_ERROR_PIXELS = 0.15f;

    private static final int LEAST_BLOCKS_A_ROW = 4;

    private final Workers workers;
    private final SceneMotion motion;
    private final RowAligner aligner;
    private final MotionSearchPicture own;
    private final MotionSearchPicture past;
    private final MotionSearchPicture later;
    private final FloatPlane reference;
    private final Plane straightened;

    /** How many frames' jitter has been averaged in {@link #past}; 0 if it holds nothing. */
    private float pastFrames;

    RowJitterEstimator(Workers workers, Plane like) {
        this.workers = workers;
        motion = new SceneMotion(workers, like);
        aligner = new RowAligner(workers, like);
        own = new MotionSearchPicture(like);
        past = new MotionSearchPicture(like);
        later = new MotionSearchPicture(like);
        straightened = like.blank();
        reference = new FloatPlane(like.width(), like.height());
    }

    /** Notes the frame that comes before the next one to be measured. */
    void remember(Plane plane, boolean wasStraightened, int laterFramesUsed) {
        past.fill(workers, plane);
        pastFrames = wasStraightened ? Math.min(MOST_PAST_FRAMES, Math.max(pastFrames, laterFramesUsed / 2f) + 1) : 1;
    }

    void forget() {
        pastFrames = 0;
    }

    boolean hasPast() {
        return pastFrames > 0;
    }

    /** @return for each row, how far to the right its content lies, in pixels */
    float[] shifts(Plane plane, List<Plane> laterPlanes) {
        float others = pastFrames + laterPlanes.size();
        Arrays.fill(reference.values(), 0);
        if (others == 0) {
            return shiftsAgainstNeighbouringRows(plane);
        }
        float[] followed = new float[plane.height()];
        own.fill(workers, plane);
        if (hasPast()) {
            addToReference(past, pastFrames / others, followed);
        }
        for (Plane laterPlane : laterPlanes) {
            addToReference(later.fill(workers, laterPlane), 1 / others, followed);
        }
        float[] shifts = aligner.shifts(plane, reference);
        // Slight jitter is outweighed in the blocks' motion by things that really move.
        float sigma = RobustStats.sigma(shifts, shifts.length);
        float trust = sigma * sigma / (sigma * sigma + BLOCK_ERROR_PIXELS * BLOCK_ERROR_PIXELS);
        for (int y = 0; y < shifts.length; y++) {
            // The frame's own rows are one more opinion on where they belong.
            shifts[y] = (shifts[y] + trust * followed[y]) * others / (others + 1);
        }
        addResidualRowShifts(plane, shifts, sigma * sigma / (others + 1));
        return shifts;
    }

    /**
     * The jitter of the other frames has not quite averaged out. What is left of it from row to row shows against the
     * neighbouring rows, and is taken out as far as it exceeds the errors of that comparison.
     *
     * @param leftVariance in squared pixels
     */
    private void addResidualRowShifts(Plane plane, float[] shifts, float leftVariance) {
        RowBuffers.rewrite(
                workers,
                plane,
                straightened,
                (rows, y, row) -> RowShifter.shift(rows, row, plane.width(), shifts[y], row));
        Arrays.fill(reference.values(), 0);
        float[] ragged = shiftsAgainstNeighbouringRows(straightened);
        float share = leftVariance / (leftVariance + ROW_ERROR_PIXELS * ROW_ERROR_PIXELS);
        for (int y = 0; y < shifts.length; y++) {
            shifts[y] += share * ragged[y];
        }
    }

    /** With no other frame, only what is ragged from row to row can be told from the picture's own slants. */
    private float[] shiftsAgainstNeighbouringRows(Plane plane) {
        RowBuffers rows = new RowBuffers(workers.kernels());
        int width = plane.width();
        for (int y = 0; y < plane.height(); y++) {
            for (int away = -2; away <= 2; away++) {
                float[] row = rows.load(plane, Plane.mirror(y + away, plane.height()));
                rows.kernels()
                        .addScaled(row, 0, (3 - Math.abs(away)) / 9f, reference.values(), y * width, (y + 1) * width);
            }
        }
        return aligner.shifts(plane, reference);
    }

    /** The motion search follows the slower part of the jitter, which is therefore read back from its blocks. */
    private void addToReference(MotionSearchPicture other, float weight, float[] followed) {
        motion.search(own, other);
        motion.addAligned(other, weight, reference);

        int blockRows = (followed.length - 1 + BLOCK / 2) / BLOCK + 1;
        float[][] shears = new float[blockRows][reference.width() / BLOCK + 1];
        int[] counts = new int[blockRows];
        for (SceneMotion.Block block : motion.detailedBlocks(own)) {
            int row = block.y() / BLOCK;
            shears[row][counts[row]++] =
                    block.right() - motion.blockAt(block.x(), block.y() - BLOCK).right();
        }
        float[] rights = new float[blockRows];
        float[] ones = new float[blockRows];
        Arrays.fill(ones, 1);
        for (int row = 1; row < blockRows; row++) {
            rights[row] = rights[row - 1]
                    + (counts[row] < LEAST_BLOCKS_A_ROW ? 0 : RobustStats.median(shears[row], counts[row]));
        }
        float[] scene = Smoothing.localMeans(rights, ones, SCENE_SIGMA_BLOCKS, 0);
        for (int y = 0; y < followed.length; y++) {
            int row = (y + BLOCK / 2) / BLOCK;
            followed[y] -= weight * (rights[row] - scene[row]);
        }
    }
}
