package io.unspeck.media.loss.conceal;

/**
 * Dense motion vectors, which warp a plane of another picture onto this one: for each sample, how far away its content
 * lies there.
 */
record DisplacementField(FloatGrid right, FloatGrid down) {
    /** Chosen: positions are rounded to a 32nd of a pixel. */
    private static final int PHASE_BITS = 5;

    private static final int PHASES = 1 << PHASE_BITS;
    private static final int TAPS = 4;
    private static final float[] CUBIC = cubic();

    /** Keys's kernel with a = -3/4, which keeps detail over several moves in a row. */
    private static float[] cubic() {
        float[] taps = new float[PHASES * TAPS];
        for (int i = 0; i < taps.length; i++) {
            float d = Math.abs(i % TAPS - 1 - (float) Math.floorDiv(i, TAPS) / PHASES);
            taps[i] = d <= 1 ? (1.25f * d - 2.25f) * d * d + 1 : -0.75f * (d - 1) * (2 - d) * (2 - d);
        }
        return taps;
    }

    /** Warps the other plane with bicubic interpolation, which keeps its detail. */
    FloatGrid warpBicubic(FloatGrid other) {
        FloatGrid result = new FloatGrid(other.width, other.height);
        for (int y = 0, i = 0; y < other.height; y++) {
            for (int x = 0; x < other.width; x++, i++) {
                result.values[i] = sample(other, (int) (PHASES * (x + right.values[i]) + 0.5f), (int)
                        (PHASES * (y + down.values[i]) + 0.5f));
            }
        }
        return result;
    }

    private static float sample(FloatGrid grid, int phasesX, int phasesY) {
        int left = (phasesX >> PHASE_BITS) - 1;
        int top = (phasesY >> PHASE_BITS) - 1;
        int across = TAPS * (phasesX & (PHASES - 1));
        int along = TAPS * (phasesY & (PHASES - 1));
        float sum = 0;
        if (left < 0 || top < 0 || left > grid.width - TAPS || top > grid.height - TAPS) {
            for (int k = 0; k < TAPS * TAPS; k++) {
                sum += CUBIC[along + k / TAPS] * CUBIC[across + k % TAPS] * grid.at(left + k % TAPS, top + k / TAPS);
            }
            return sum;
        }
        float[] v = grid.values;
        for (int row = 0, at = top * grid.width + left; row < TAPS; row++, at += grid.width) {
            sum += CUBIC[along + row]
                    * (CUBIC[across] * v[at]
                            + CUBIC[across + 1] * v[at + 1]
                            + CUBIC[across + 2] * v[at + 2]
                            + CUBIC[across + 3] * v[at + 3]);
        }
        return sum;
    }

    /** Warps the other plane with bilinear interpolation, for values that must not overshoot. */
    FloatGrid warpBilinear(FloatGrid other) {
        FloatGrid result = new FloatGrid(other.width, other.height);
        for (int y = 0, i = 0; y < other.height; y++) {
            for (int x = 0; x < other.width; x++, i++) {
                result.values[i] = other.linear(x + right.values[i], y + down.values[i]);
            }
        }
        return result;
    }
}
