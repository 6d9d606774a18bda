package io.unspeck.filter.motion;

import static io.unspeck.kernel.MotionKernels.BLOCK;
import static io.unspeck.kernel.MotionKernels.TAPS;

import io.unspeck.kernel.MotionKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;

/** Motion compensation: fills a tile and its halo from another picture, block by block, with bicubic interpolation. */
public final class MotionCompensation {
    private static final int PHASE_BITS = 5;
    private static final int PHASES = 1 << PHASE_BITS;
    private static final int BEFORE = TAPS / 2 - 1;

    /** Keys' cubic with this slope keeps fine detail to within 0.05 dB of Lanczos' six taps, in half the time. */
    private static final double SHARPNESS = 0.7;

    /** Rows and columns each take this factor, and together turn words into grey levels. */
    private static final float[] CUBIC = cubic(1 / Math.sqrt(WordCoding.STEPS_PER_LEVEL));

    /** Chosen: luma vectors that differ by less than this move the colour alike, since that is smoother. */
    private static final float ALIKE_FOR_CHROMA_PIXELS = 0.4f;

    private MotionCompensation() {}

    private static float[] cubic(double gain) {
        float[] taps = new float[PHASES * TAPS];
        for (int i = 0; i < taps.length; i++) {
            int phase = i / TAPS;
            double x = Math.abs(i % TAPS - BEFORE - (double) phase / PHASES);
            double weight =
                    x < 1 ? (1 - x) * (1 + x - (2 - SHARPNESS) * x * x) : SHARPNESS * (1 - x) * (2 - x) * (2 - x);
            taps[i] = (float) (weight * gain);
        }
        return taps;
    }

    /**
     * Fills the tile with grey levels, aligned to a fraction of a pixel and matched in brightness, so that a fade
     * leaves no trail.
     */
    static void alignAndMatchBrightness(Worker worker, ReferencePlane other, float[] tile, int margin, int width) {
        WordPlane source = other.plane();
        MotionField motion = other.motion();
        MotionKernels kernels = worker.kernels().motion();
        int middle = motion.blockAt(worker.left() + worker.width() / 2, worker.top() + worker.height() / 2);
        int top = worker.top() + (int) motion.down[middle];
        worker.prefetch()
                .tile(
                        source,
                        worker.left() + (int) motion.right[middle],
                        top - margin - BEFORE,
                        top + worker.height() + margin + BEFORE + 1);
        int bottom = worker.rows() + margin;
        for (int y = -margin, count; y < bottom; y += count) {
            count = Math.min(bottom - y, BLOCK - (y + Tile.HALO) % BLOCK);
            for (int x = -Tile.HALO; x < width + Tile.HALO; x += BLOCK) {
                int block = motion.blockAt(worker.left() + x, worker.top() + y);
                move(kernels, other, worker.left() + x, worker.top() + y, block, count, tile, Tile.at(x, y));
            }
        }
    }

    /**
     * Aligns a colour plane of half the size each way by the luma's motion. The part under the luma's tile, with its halo
     * and half of {@code margin} rows above and below, goes to the top left of the buffer.
     */
    public static void alignChromaByLumaMotion(Worker worker, ReferencePlane other, float[] tile, int margin) {
        MotionField motion = other.motion();
        int bottom = worker.rows() + margin;
        for (int y = -margin, count; y < bottom; y += count) {
            count = Math.min(bottom - y, BLOCK - (y + Tile.HALO) % BLOCK);
            // The kernel writes the width of two blocks, so the next is skipped if it moves alike.
            for (int x = -Tile.HALO, blocks; x < worker.width() + Tile.HALO; x += blocks * BLOCK) {
                int block = motion.blockAt(worker.left() + x, worker.top() + y);
                int next = motion.blockAt(worker.left() + x + BLOCK, worker.top() + y);
                float apart = Math.abs(motion.right[block] - motion.right[next])
                        + Math.abs(motion.down[block] - motion.down[next]);
                blocks = apart < ALIKE_FOR_CHROMA_PIXELS ? 2 : 1;
                interpolate(
                        worker.kernels().motion(),
                        other.plane(),
                        (worker.left() + x) / 2 * PHASES + (int) Math.rint(PHASES / 2f * motion.right[block]),
                        (worker.top() + y) / 2 * PHASES + (int) Math.rint(PHASES / 2f * motion.down[block]),
                        0,
                        count / 2,
                        tile,
                        Tile.at((x - Tile.HALO) / 2, (y + margin) / 2));
            }
        }
    }

    /** One block that starts at a pixel of the current picture, moved as another block is. */
    public static void block(Worker worker, ReferencePlane other, int x, int y, int block, float[] tile, int to) {
        move(worker.kernels().motion(), other, x, y, block, BLOCK, tile, to);
    }

    private static void move(
            MotionKernels kernels, ReferencePlane other, int x, int y, int block, int count, float[] tile, int to) {
        MotionField motion = other.motion();
        int right = x * PHASES + (int) Math.rint(PHASES * motion.right[block]);
        int down = y * PHASES + (int) Math.rint(PHASES * motion.down[block]);
        interpolate(kernels, other.plane(), right, down, motion.brighter[block], count, tile, to);
    }

    /** Reads the block whose corner is at {@code right} and {@code down}, in 32nds of a pixel. */
    private static void interpolate(
            MotionKernels kernels,
            WordPlane source,
            int right,
            int down,
            float brighter,
            int count,
            float[] tile,
            int to) {
        int at = BlockVectors.place(source, right >> PHASE_BITS, down >> PHASE_BITS);
        float level = brighter + (float) Tile.BIAS / WordCoding.STEPS_PER_LEVEL;
        kernels.interpolate(
                source.words(),
                at - BEFORE * (source.stride() + 1),
                source.stride(),
                CUBIC,
                TAPS * (right & (PHASES - 1)),
                TAPS * (down & (PHASES - 1)),
                level,
                tile,
                to,
                count);
    }
}
