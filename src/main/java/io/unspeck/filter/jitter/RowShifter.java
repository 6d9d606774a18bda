package io.unspeck.filter.jitter;

import io.unspeck.filter.lasting.RowBuffers;
import java.util.Arrays;

/** Moves a row sideways by any fraction of a pixel, with Lanczos' six taps. */
final class RowShifter {

    /** Chosen: the lobes of Lanczos' window, and the steps into which a pixel is divided. */
    private static final int LOBES = 3;

    private static final int PHASES = 64;
    private static final float[][] TAPS = new float[PHASES][2 * LOBES];

    static {
        for (int phase = 0; phase < PHASES; phase++) {
            float sum = 0;
            for (int tap = 0; tap < 2 * LOBES; tap++) {
                double x = Math.PI * (tap - (LOBES - 1) - (double) phase / PHASES);
                TAPS[phase][tap] = x == 0 ? 1 : (float) (LOBES * Math.sin(x) * Math.sin(x / LOBES) / (x * x));
                sum += TAPS[phase][tap];
            }
            for (int tap = 0; tap < 2 * LOBES; tap++) {
                TAPS[phase][tap] /= sum;
            }
        }
    }

    private RowShifter() {}

    /** Gives each pixel what the row has {@code shift} pixels to its right; the ends are repeated. It uses spare row 2. */
    static void shift(RowBuffers rows, float[] row, int width, float shift, float[] out) {
        int steps = Math.round(shift * PHASES);
        int whole = Math.floorDiv(steps, PHASES);
        int margin = Math.abs(whole) + LOBES;
        float[] padded = rows.spare(2, width + 2 * margin);
        Arrays.fill(padded, 0, margin, row[0]);
        System.arraycopy(row, 0, padded, margin, width);
        Arrays.fill(padded, margin + width, width + 2 * margin, row[width - 1]);
        Arrays.fill(out, 0, width, 0);
        float[] taps = TAPS[Math.floorMod(steps, PHASES)];
        for (int tap = 0; tap < taps.length; tap++) {
            rows.kernels().addScaled(padded, margin + whole + tap - (LOBES - 1), taps[tap], out, 0, width);
        }
    }
}
