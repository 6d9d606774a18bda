package io.unspeck.filter.lasting;

import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.RowKernels;
import io.unspeck.kernel.SampleKernels;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;

/** One thread's access to the rows of planes of any depth, as floats on the 8-bit scale. */
public final class RowBuffers {
    /** The conversions run on to the end of a vector. */
    private static final int SPARE_SAMPLES = 64;

    /** Chosen: so many rows are one piece of work for a thread. */
    private static final int ROWS_A_PIECE = 32;

    private static final int BUFFERS = 3;

    private final Kernels kernels;
    private final float[][] buffers = new float[BUFFERS][0];
    private short[] words = new short[0];

    /** Work on one row. It may run on any thread. */
    public interface RowTask {
        /** @param row the grey levels of row {@code y} */
        void run(RowBuffers rows, int y, float[] row);
    }

    public RowBuffers(Kernels kernels) {
        this.kernels = kernels;
    }

    public static RowBuffers of(Worker worker) {
        return worker.buffers(RowBuffers.class, () -> new RowBuffers(worker.kernels()));
    }

    /** Hands every row of a plane to the task. */
    public static void read(Workers workers, Plane plane, RowTask task) {
        workers.forEach((plane.height() + ROWS_A_PIECE - 1) / ROWS_A_PIECE, (worker, piece) -> {
            RowBuffers rows = of(worker);
            for (int y = piece * ROWS_A_PIECE; y < Math.min(plane.height(), (piece + 1) * ROWS_A_PIECE); y++) {
                task.run(rows, y, rows.load(plane, y));
            }
        });
    }

    /** Writes every row of the source to the target, as the task has changed it. */
    public static void rewrite(Workers workers, Plane source, Plane target, RowTask task) {
        read(workers, source, (rows, y, row) -> {
            task.run(rows, y, row);
            rows.store(row, target, y);
        });
    }

    public RowKernels kernels() {
        return kernels.rows();
    }

    /** Spare row 1 or 2, with whatever was left in it. Row 0 is the one that {@link #load} fills. */
    public float[] spare(int number, int length) {
        if (buffers[number].length < length + SPARE_SAMPLES) {
            buffers[number] = new float[length + SPARE_SAMPLES];
        }
        return buffers[number];
    }

    /** The result holds until the next call. */
    public float[] load(Plane plane, int y) {
        int width = plane.width();
        float[] row = spare(0, width);
        if (words.length < row.length) {
            words = new short[row.length];
        }
        SampleKernels samples = kernels.samples();
        if (plane.isDeep()) {
            samples.flip(plane.words(), plane.rowStart(y), words, 0, width);
        } else {
            samples.load(plane.bytes(), plane.rowStart(y), words, 0, width, 0);
        }
        samples.toFloats(words, row, 1f / plane.valuesPerLevel(), 0, width);
        return row;
    }

    private void store(float[] row, Plane plane, int y) {
        SampleKernels samples = kernels.samples();
        samples.toWords(row, words, plane.valuesPerLevel(), plane.peak(), 0, plane.width());
        if (plane.isDeep()) {
            samples.flip(words, 0, plane.words(), plane.rowStart(y), plane.width());
        } else {
            samples.store(words, 0, plane.bytes(), plane.rowStart(y), plane.width());
        }
    }
}
