package io.unspeck.filter.motion;

import static io.unspeck.kernel.MotionKernels.BLOCK;
import static io.unspeck.kernel.MotionKernels.TAPS;

import io.unspeck.kernel.MotionKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;

/** Fills a tile and its halo with what another picture has in the same places of the scene. */
public final class Warp {
    private static final int PHASE_BITS = 5;
    private static final int PHASES = 1 << PHASE_BITS;
    private static final int BEFORE = TAPS / 2 - 1;
    private static final float[] ACROSS = lanczos(1);
    private static final float[] DOWN = lanczos(1.0 / Coding.STEPS_PER_LEVEL);

    private static final class Buffers {
        final float[] rows = new float[Tile.LEAD + BLOCK * (BLOCK + TAPS)];
    }

    private Warp() {}

    private static float[] lanczos(double gain) {
        float[] taps = new float[PHASES * TAPS];
        for (int phase = 0; phase < PHASES; phase++) {
            double[] weights = new double[TAPS];
            double total = 0;
            for (int k = 0; k < TAPS; k++) {
                double x = Math.PI * (k - BEFORE - (double) phase / PHASES);
                weights[k] = x == 0 ? 1 : Math.sin(x) * Math.sin(x / 3) * 3 / (x * x);
                total += weights[k];
            }
            for (int k = 0; k < TAPS; k++) {
                taps[phase * TAPS + k] = (float) (Math.rint(weights[k] / total * 1e7) / 1e7 * gain);
            }
        }
        return taps;
    }

    /** Grey levels, to a fraction of a pixel, and matched in brightness so that a fade leaves no trail. */
    static void finely(Worker worker, Neighbour other, float[] tile, int margin, int width) {
        WordPlane source = other.plane();
        MotionField motion = other.motion();
        float[] rows = worker.buffers(Buffers.class, Buffers::new).rows;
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
                move(kernels, rows, other, worker.left() + x, worker.top() + y, block, count, tile, Tile.at(x, y));
            }
        }
    }

    /** One block that starts at a pixel of the current picture, moved as another block is. */
    public static void block(Worker worker, Neighbour other, int x, int y, int block, float[] tile, int to) {
        float[] rows = worker.buffers(Buffers.class, Buffers::new).rows;
        move(worker.kernels().motion(), rows, other, x, y, block, BLOCK, tile, to);
    }

    private static void move(
            MotionKernels kernels,
            float[] rows,
            Neighbour other,
            int x,
            int y,
            int block,
            int count,
            float[] tile,
            int to) {
        WordPlane source = other.plane();
        MotionField motion = other.motion();
        int right = (int) Math.rint(PHASES * motion.right[block]);
        int down = (int) Math.rint(PHASES * motion.down[block]);
        int at = BlockGrid.place(source, x + (right >> PHASE_BITS), y + (down >> PHASE_BITS));
        float level = motion.brighter[block] + (float) Tile.BIAS / Coding.STEPS_PER_LEVEL;
        kernels.interpolateRows(
                source.words(),
                at - BEFORE * (source.stride() + 1),
                source.stride(),
                ACROSS,
                TAPS * (right & (PHASES - 1)),
                rows,
                count);
        kernels.interpolateColumns(rows, count, DOWN, TAPS * (down & (PHASES - 1)), level, tile, to);
    }
}
