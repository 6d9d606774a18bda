package io.unspeck.kernel;

/**
 * The 8-point cosine transform of many blocks at once, each in a lane of its own. A row of a tile is first dealt out to
 * four runs, by the column's remainder; blocks that start four columns apart then lie side by side. These are the
 * references; a subclass holds the vector versions.
 */
public class CosineKernels {
    public static final int SIDE = 8;
    public static final int RUNS = 4;

    /** The length of a run, and so the number of blocks in a row. */
    public static final int RUN = Tile.STRIDE / RUNS;

    /** The orthonormal DCT's factors: Cn is cos(n π / 16) / 2. */
    static final float C1 = 0.49039263f;

    static final float C2 = 0.46193978f;
    static final float C3 = 0.4157348f;
    static final float C4 = 0.35355338f;
    static final float C5 = 0.27778512f;
    static final float C6 = 0.19134171f;
    static final float C7 = 0.09754516f;

    /**
     * Where one pass of the transform finds its values.
     *
     * @param count of transforms; their samples lie side by side
     * @param samples the offset of each of the eight
     * @param nextRun from the coefficients of one run to those of the next
     * @param nextFrequency from one coefficient to the next
     */
    public record Layout(int count, int[] samples, int nextRun, int nextFrequency) {}

    CosineKernels() {}

    public void deal(float[] in, float[] out, int from, int to) {
        for (int row = from; row < to; row += Tile.STRIDE) {
            for (int x = 0; x < Tile.STRIDE; x++) {
                out[row + x % RUNS * RUN + x / RUNS] = in[row + x];
            }
        }
    }

    /** The inverse of {@link #deal}. */
    public void collect(float[] in, float[] out, int from, int to) {
        for (int row = from; row < to; row += Tile.STRIDE) {
            for (int x = 0; x < Tile.STRIDE; x++) {
                out[row + x] = in[row + x % RUNS * RUN + x / RUNS];
            }
        }
    }

    private static float basis(int frequency, int sample) {
        return frequency == 0 ? C4 : BASIS[(2 * sample + 1) * frequency % BASIS.length];
    }

    private static final float[] BASIS = new float[4 * SIDE];

    static {
        for (int n = 0; n < BASIS.length; n++) {
            BASIS[n] = (float) (StrictMath.cos(n * Math.PI / (2 * SIDE)) / 2);
        }
    }

    public void transform(float[] in, int at, Layout layout, float[] out, int to) {
        for (int i = 0; i < layout.count; i++) {
            for (int k = 0; k < SIDE; k++) {
                float sum = 0;
                for (int n = 0; n < SIDE; n++) {
                    sum += basis(k, n) * in[at + i + layout.samples[n]];
                }
                out[to + i / RUN * layout.nextRun + i % RUN + k * layout.nextFrequency] = sum;
            }
        }
    }

    /** The inverse, with a weight for each block, from {@link Tile#MARGIN} on. */
    public void transformBack(float[] in, int at, Layout layout, float[] weights, float[] out, int to) {
        for (int i = 0; i < layout.count; i++) {
            for (int n = 0; n < SIDE; n++) {
                out[to + i + layout.samples[n]] = sample(in, at, layout, i, n) * weights[Tile.MARGIN + i % RUN];
            }
        }
    }

    /** Adds the inverse, with a weight for each sample. */
    public void addBack(float[] in, int at, Layout layout, float[] window, float[] out, int to) {
        for (int i = 0; i < layout.count; i++) {
            for (int n = 0; n < SIDE; n++) {
                out[to + i + layout.samples[n]] += sample(in, at, layout, i, n) * window[n];
            }
        }
    }

    private static float sample(float[] in, int at, Layout layout, int i, int n) {
        float sum = 0;
        for (int k = 0; k < SIDE; k++) {
            sum += basis(k, n) * in[at + i / RUN * layout.nextRun + i % RUN + k * layout.nextFrequency];
        }
        return sum;
    }

    /** The weighted sum of two stretches of one array: what two blocks give to the columns that they share. */
    public void overlap(
            float[] in, int first, int second, float gain, float secondGain, float[] out, int to, int count) {
        for (int i = 0; i < count; i++) {
            out[to + i] = in[first + i] * gain + in[second + i] * secondGain;
        }
    }

    /** Adds one row to eight rows of a tile, with a weight for each. */
    public void addToRows(float[] row, int at, float[] window, float[] tile, int to) {
        for (int n = 0; n < SIDE; n++) {
            for (int x = 0; x < Tile.STRIDE; x++) {
                tile[to + n * Tile.STRIDE + x] += row[at + x] * window[n];
            }
        }
    }
}
