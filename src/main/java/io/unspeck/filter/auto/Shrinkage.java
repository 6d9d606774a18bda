package io.unspeck.filter.auto;

import static io.unspeck.kernel.GrainKernels.SIDE;

import io.unspeck.kernel.GrainKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Removes grain from a tile by shrinking the coefficients of overlapping 8x8 cosine transforms. Blocks start at every
 * column, each in a lane of its own, so nothing is ever transposed; and at every few rows.
 */
final class Shrinkage {
    private static final int ROW = Tile.STRIDE;
    private static final int LEAD = 28;
    private static final int END = LEAD + ROW;

    /** Rows near a block's edge are estimated least well. */
    private static final float[] ROW_WEIGHTS = {0.55f, 0.85f, 1, 1, 1, 1, 0.85f, 0.55f};

    /** In variances of the noise: the squared coefficient over which the gain rises from 0 to 1. */
    private static final float THRESHOLD = 7;

    private static final float PILOT_THRESHOLD = 10;
    private static final float RAMP_START = 0.25f;

    /** A pilot is weaker than the picture, so Wiener's gain is told of less noise than there is. */
    private static final float WIENER_NOISE = 0.6f;

    private final float[] columns = rows(SIDE);
    private final float[] spectrum = rows(SIDE * SIDE);
    private final float[] pilotSpectrum = rows(SIDE * SIDE);
    private final float[] scratch = rows(1);
    private final float[] precision = rows(1);
    private final float[] kept = rows(1);
    private final float[] ones = rows(1);

    Shrinkage() {
        Arrays.fill(ones, 1);
    }

    private static float[] rows(int count) {
        return new float[2 * LEAD + count * ROW];
    }

    /** Takes the beliefs' estimate and its variance, valid over the whole halo. The result is in their first buffer. */
    void run(Worker worker, Beliefs b, boolean twice) {
        if (twice) {
            shrink(worker, b, null, b.second, SIDE / 2, PILOT_THRESHOLD);
            shrink(worker, b, b.second, b.first, SIDE / 4, WIENER_NOISE);
        } else {
            shrink(worker, b, null, b.first, SIDE / 2, THRESHOLD);
        }
    }

    /** @param pilot a first estimate, for Wiener's gain; null thresholds instead */
    private void shrink(Worker worker, Beliefs b, float @Nullable [] pilot, float[] out, int step, float strength) {
        float[] picture = b.estimate;
        float[] variance = b.scale;
        float[] sum = b.third;
        float[] weights = b.fourth;
        GrainKernels kernels = worker.kernels().grain();
        int from = worker.from(Tile.HALO);
        int to = worker.to(Tile.HALO);
        Tile.fill(sum, 0, from, to);
        Tile.fill(weights, 0, from, to);
        for (int y = step - SIDE; y < worker.rows(); y += step) {
            kernels.gather(variance, Tile.row(y), ROW + 1, scratch, LEAD, LEAD, END - 16);
            kernels.gather(variance, Tile.row(y) + ROW - 16, ROW, scratch, END - 16, END - 16, END);
            kernels.inverse(scratch, precision, SIDE / strength, LEAD, END);
            transform(kernels, picture, y, spectrum);
            Arrays.fill(kept, LEAD, END, 1);
            // The first coefficient is the block's brightness, which always stays.
            if (pilot == null) {
                kernels.threshold(spectrum, LEAD + ROW, SIDE * SIDE - 1, precision, kept, RAMP_START, LEAD, END);
            } else {
                transform(kernels, pilot, y, pilotSpectrum);
                kernels.wiener(spectrum, pilotSpectrum, LEAD + ROW, SIDE * SIDE - 1, precision, kept, LEAD, END);
            }
            kernels.inverse(kept, kept, 1, LEAD, END);
            addBack(kernels, y, sum, weights);
        }
        System.arraycopy(picture, from, out, from, to - from);
        worker.kernels().trust().meanOrKeep(sum, weights, out, 1e-9f, from, to);
    }

    private void transform(GrainKernels kernels, float[] picture, int y, float[] out) {
        kernels.transform(picture, ROW, columns, LEAD, Tile.row(y), Tile.row(y + 1));
        for (int k = 0; k < SIDE; k++) {
            kernels.transform(columns, 1, out, LEAD + k * SIDE * ROW, LEAD + k * ROW, END + k * ROW);
        }
    }

    /** A block counts the more, the fewer coefficients it kept. */
    private void addBack(GrainKernels kernels, int y, float[] sum, float[] weights) {
        // Blocks that reach over the tile's side would mix rows.
        Arrays.fill(kept, END - SIDE + 1, END, 0);
        for (int k = 0; k < SIDE; k++) {
            kernels.transformBack(spectrum, LEAD + k * SIDE * ROW, kept, LEAD, END);
            kernels.gather(spectrum, LEAD + k * SIDE * ROW, ROW - 1, columns, LEAD + k * ROW, LEAD, END);
        }
        kernels.transformBack(columns, LEAD, ones, LEAD, END);
        kernels.gather(kept, LEAD, -1, scratch, LEAD, LEAD, END);
        for (int n = 0; n < SIDE; n++) {
            kernels.accumulate(columns, LEAD + n * ROW, ROW_WEIGHTS[n], sum, Tile.row(y + n), Tile.row(y + n + 1));
            kernels.accumulate(scratch, LEAD, ROW_WEIGHTS[n], weights, Tile.row(y + n), Tile.row(y + n + 1));
        }
    }
}
