package io.unspeck.filter.motion;

import io.unspeck.filter.step.SpareTiles;
import io.unspeck.kernel.MotionKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;

/**
 * A Gaussian pyramid to search for motion on: a slightly blurred picture at full size, half size, quarter size and so
 * on.
 */
public final class Pyramid {
    private static final int SMALLEST_WIDTH = 64;

    /** A tile's width can be halved four times, so each tile makes its own part of every level. */
    private static final int MOST_LEVELS = 5;

    private final List<WordPlane> levels = new ArrayList<>();

    /** The rows beyond a tile that the blur reads. */
    private static final int MARGIN_ROWS = 2;

    private static final int BITS_BELOW_A_LEVEL = Integer.numberOfTrailingZeros(MotionKernels.STEPS_PER_LEVEL);

    private static final class Buffers {
        final short[] sharp = Tile.words();
        final short[] smooth = Tile.words();
    }

    public Pyramid(int width, int height) {
        for (int level = 0; level < 2 || (level < MOST_LEVELS && width >> level >= SMALLEST_WIDTH); level++) {
            levels.add(new WordPlane(shrunk(width, level), shrunk(height, level)));
        }
    }

    private static int shrunk(int length, int level) {
        return -(-length >> level);
    }

    /** Takes in a whole picture. */
    public void fill(Workers workers, Plane picture) {
        workers.forEachTile(picture, worker -> {
            if (picture.isDeep()) {
                worker.load(picture, SpareTiles.tile(worker, 0), MARGIN_ROWS);
                put(worker, SpareTiles.tile(worker, 0));
            } else {
                Buffers b = worker.buffers(Buffers.class, Buffers::new);
                worker.load(picture, b.sharp, MARGIN_ROWS, BITS_BELOW_A_LEVEL);
                blurAndHalve(worker, b);
            }
        });
    }

    /** Takes in one tile of the picture, which must be valid two rows beyond it. */
    public void put(Worker worker, float[] picture) {
        Buffers b = worker.buffers(Buffers.class, Buffers::new);
        int steps = MotionKernels.STEPS_PER_LEVEL;
        worker.kernels()
                .samples()
                .toWords(picture, b.sharp, steps, 255 * steps, worker.from(MARGIN_ROWS), worker.to(MARGIN_ROWS));
        blurAndHalve(worker, b);
    }

    private void blurAndHalve(Worker worker, Buffers b) {
        MotionKernels kernels = worker.kernels().motion();
        kernels.smooth(b.sharp, b.smooth, worker.from(0), worker.to(1));
        for (int level = 0; level < levels.size(); level++) {
            WordPlane plane = levels.get(level);
            int columns = shrunk(worker.width(), level);
            int rows = shrunk(worker.height(), level);
            for (int y = 0; y < rows; y++) {
                if (level > 0) {
                    kernels.halve(
                            b.smooth,
                            Tile.at(0, 2 * y),
                            b.smooth,
                            Tile.at(0, y),
                            (columns + MotionKernels.BLOCK - 1) & -MotionKernels.BLOCK);
                }
                System.arraycopy(
                        b.smooth,
                        Tile.at(0, y),
                        plane.words(),
                        plane.at(worker.left() >> level, (worker.top() >> level) + y),
                        columns);
            }
            plane.extend(worker.left() >> level, worker.top() >> level, columns, rows);
        }
    }

    int depth() {
        return levels.size();
    }

    WordPlane level(int index) {
        return levels.get(index);
    }
}
