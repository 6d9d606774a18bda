package io.unspeck.filter.compression;

import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;

/**
 * Finds the 8x8 grid and the quantiser step of an earlier codec from the pixels alone, wherever a crop has moved the grid.
 * A quantiser sets cosine coefficients below its step to zero. So on the grid such coefficients are rare, and in blocks
 * that straddle it they are not; the largest size that is rare is the step. Key frames show this best, so the highest
 * recent step is held.
 */
final class BlockGridMeter {
    private static final int BLOCK = 8;

    /** How many places of each frame are sampled. */
    private static final int SAMPLES = 160;

    /** Coefficients are counted by size, in half octaves from the smallest up. That is above a second codec's own errors. */
    private static final double SMALLEST_COEFFICIENT = 2.5;

    private static final int MAGNITUDE_BINS = 9;

    /** A size is rare if the grid has at most this share of the count beside it, by a margin of standard errors; chosen. */
    private static final double RARE = 0.7;

    private static final double STANDARD_ERRORS = 2;

    /** Chosen. The first frames are all measured, and one in a few after them, since a grid seldom changes. */
    private static final int FIRST_FRAMES = 25;

    private static final int LATER_FRAMES_A_MEASUREMENT = 4;

    /** Chosen. This share of the held step is kept with each measurement, so that it halves in about ten seconds. */
    private static final double HOLD = 0.99;

    private final int blockHeight;
    private final float[] rowBasis = cosines(BLOCK);
    private final float[] columnBasis;
    private final GridPhase across = new GridPhase(BLOCK);
    private final GridPhase down;
    private final float[] row = new float[GridPhase.RUN_PIXELS + 3];
    private final float[] halfway = new float[BLOCK * BLOCK];
    private long samplesTaken;
    private long frames;
    private double step;

    /** @param field whether the planes are fields, which hold four rows of a frame's block */
    BlockGridMeter(boolean field) {
        blockHeight = field ? BLOCK / 2 : BLOCK;
        columnBasis = cosines(blockHeight);
        down = new GridPhase(blockHeight);
    }

    /** The orthonormal cosine transform's matrix, a row for each frequency. */
    private static float[] cosines(int size) {
        float[] basis = new float[size * size];
        for (int i = 0; i < basis.length; i++) {
            int frequency = i / size;
            double angle = Math.PI * frequency * (i % size + 0.5) / size;
            basis[i] = (float) (Math.sqrt((frequency == 0 ? 1.0 : 2.0) / size) * Math.cos(angle));
        }
        return basis;
    }

    /** The quantiser step in grey levels; 0 if there is no grid. */
    double step() {
        return step;
    }

    void measure(Plane luma) {
        int columns = luma.width() / BLOCK - 3;
        int rows = luma.height() / BLOCK - 3;
        if (columns < 1 || rows < 1 || !isDue()) {
            return;
        }
        int[] blocks = new int[Math.min(SAMPLES, columns * rows)];
        across.startFrame();
        down.startFrame();
        for (int n = 0; n < blocks.length; n++) {
            blocks[n] = GoldenSequence.place(samplesTaken++, columns * rows);
            addJumps(luma, (1 + blocks[n] % columns) * BLOCK, (1 + blocks[n] / columns) * BLOCK);
        }
        int[] onGrid = new int[MAGNITUDE_BINS];
        int[] offGrid = new int[MAGNITUDE_BINS];
        for (int block : blocks) {
            int left = (1 + block % columns) * BLOCK + across.likeliest();
            int top = (1 + block / columns) * BLOCK + down.likeliest();
            // The block beside the grid overlaps the one on it, so the scene is much the same.
            int shift = block % 2 == 0 ? 3 : -3;
            countCoefficients(luma, left, top, onGrid);
            countCoefficients(luma, left + shift, top + shift, offGrid);
        }
        step = Math.max(HOLD * step, estimateStep(onGrid, offGrid));
    }

    /** The later frames are picked irregularly, so that no rhythm of key frames is always missed. */
    private boolean isDue() {
        return ++frames <= FIRST_FRAMES || GoldenSequence.place(frames, LATER_FRAMES_A_MEASUREMENT) == 0;
    }

    private void addJumps(Plane luma, int left, int top) {
        float scale = 1f / luma.valuesPerLevel();
        for (int line = 1; line < BLOCK; line += 3) {
            for (int i = 0; i < row.length; i++) {
                row[i] = scale * luma.get(left - 2 + i, top + line);
            }
            across.add(row);
            for (int i = 0; i < row.length; i++) {
                row[i] = scale * luma.get(left + line, top - 2 + i);
            }
            down.add(row);
        }
    }

    private void countCoefficients(Plane luma, int left, int top, int[] counts) {
        float scale = (float) (1 / (luma.valuesPerLevel() * SMALLEST_COEFFICIENT));
        for (int y = 0; y < blockHeight; y++) {
            for (int x = 0; x < BLOCK; x++) {
                row[x] = scale * luma.get(left + x, top + y);
            }
            for (int u = 0; u < BLOCK; u++) {
                halfway[u * BLOCK + y] = dot(row, 0, rowBasis, u * BLOCK, BLOCK);
            }
        }
        for (int k = 1; k < BLOCK * blockHeight; k++) {
            float coefficient = dot(halfway, k % BLOCK * BLOCK, columnBasis, k / BLOCK * blockHeight, blockHeight);
            int size = Math.getExponent(coefficient * coefficient);
            if (size >= 0 && size < MAGNITUDE_BINS) {
                counts[size]++;
            }
        }
    }

    private static float dot(float[] a, int atA, float[] b, int atB, int count) {
        float sum = 0;
        for (int i = 0; i < count; i++) {
            sum += a[atA + i] * b[atB + i];
        }
        return sum;
    }

    /** The upper end of the first run of rare sizes. A single rare size is taken for chance. */
    private static double estimateStep(int[] onGrid, int[] offGrid) {
        int run = 0;
        for (int size = 0; size <= MAGNITUDE_BINS; size++) {
            if (size < MAGNITUDE_BINS
                    && onGrid[size] < RARE * offGrid[size] - STANDARD_ERRORS * Math.sqrt(offGrid[size])) {
                run++;
            } else if (run >= 2) {
                return SMALLEST_COEFFICIENT * Math.pow(2, size / 2.0);
            } else {
                run = 0;
            }
        }
        return 0;
    }
}
