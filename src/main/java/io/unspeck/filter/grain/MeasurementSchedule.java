package io.unspeck.filter.grain;

import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;

/**
 * Decides in which frames the grain is measured. A measurement needs a motion search, which clean video should seldom
 * pay for.
 */
final class MeasurementSchedule {
    /** Chosen. This many frames at the start are all measured; the intervals below are chosen too. */
    private static final int FIRST_ESTIMATES = 4;

    private static final int FRAMES_APART_IF_REMOVING = 8;
    private static final int FRAMES_APART_AFTER_REPAIR = 13;
    private static final int FRAMES_APART_IF_SETTLED = 24;
    private static final int FRAMES_APART_IF_CLEAN = 75;

    /** Chosen. If the variance of the picture's flat parts changes by this factor, the grain is measured at once. */
    private static final double ROUGHNESS_CHANGE_RATIO = 2;

    private static final int PATCHES = 128;
    private static final int PATCH_PIXELS = 6;

    private final double[] patches = new double[PATCHES];
    private int estimates;
    private int waited;
    private double roughness;

    /** @param settled whether the last measurement only confirmed the estimate */
    boolean isDue(Plane luma, boolean recentlyRepaired, boolean removing, boolean settled) {
        double now = roughnessOf(luma) + 2;
        boolean changed = Math.max(now, roughness) > ROUGHNESS_CHANGE_RATIO * Math.min(now, roughness);
        int apart = removing
                ? FRAMES_APART_IF_REMOVING
                : recentlyRepaired ? FRAMES_APART_AFTER_REPAIR : FRAMES_APART_IF_CLEAN;
        apart = settled ? Math.max(apart, FRAMES_APART_IF_SETTLED) : apart;
        if (++waited < apart && !changed && estimates >= FIRST_ESTIMATES) {
            return false;
        }
        estimates = Math.min(FIRST_ESTIMATES, estimates + 1);
        waited = 0;
        roughness = now;
        return true;
    }

    /** The variance of the flatter ones of some small patches, which are always in the same places. */
    private double roughnessOf(Plane plane) {
        for (int n = 0; n < PATCHES; n++) {
            patches[n] = varianceAt(plane, GoldenSequence.place(n, plane.width()), n * plane.height() / PATCHES);
        }
        return QuickSelect.select(patches, PATCHES / 3);
    }

    private static float varianceAt(Plane plane, int left, int top) {
        float grey = plane.valuesPerLevel();
        float sum = 0;
        float squares = 0;
        for (int y = top; y < top + PATCH_PIXELS; y++) {
            for (int x = left; x < left + PATCH_PIXELS; x++) {
                float level = plane.getMirrored(x, y) / grey;
                sum += level;
                squares += level * level;
            }
        }
        return (squares - sum * sum / (PATCH_PIXELS * PATCH_PIXELS)) / (PATCH_PIXELS * PATCH_PIXELS);
    }
}
