package io.unspeck.filter.compression;

import java.util.Arrays;

/** Guesses where the edges of a codec's blocks lie along one direction: at the phase where neighbouring pixels jump most. */
final class GridPhase {
    /** How many pixels a run has, besides two before it and one after it. */
    static final int RUN_PIXELS = 16;

    /** A larger jump, in grey levels, is an edge of the scene and counts only this much; chosen. */
    private static final float LARGEST_JUMP = 12;

    /** The weight that the earlier frames keep with each new one; chosen to span about a second. */
    private static final double MEMORY = 0.96;

    private final double[] jumps;

    /** @param period the side of a block */
    GridPhase(int period) {
        jumps = new double[period];
    }

    void startFrame() {
        Arrays.setAll(jumps, phase -> MEMORY * jumps[phase]);
    }

    /** @param run grey levels, from two pixels before a run that starts at phase 0 */
    void add(float[] run) {
        for (int i = 0; i < RUN_PIXELS; i++) {
            // The slopes on both sides are taken off, so that a gradient is no jump.
            float jump = Math.abs(1.5f * (run[i + 2] - run[i + 1]) - 0.5f * (run[i + 3] - run[i]));
            jumps[i % jumps.length] += jump < LARGEST_JUMP ? jump : LARGEST_JUMP;
        }
    }

    /** The phase of a block's first pixel. */
    int likeliest() {
        int highest = 0;
        for (int phase = 1; phase < jumps.length; phase++) {
            highest = jumps[phase] > jumps[highest] ? phase : highest;
        }
        return highest;
    }
}
