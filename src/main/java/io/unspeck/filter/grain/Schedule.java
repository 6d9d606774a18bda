package io.unspeck.filter.grain;

import io.unspeck.picture.Plane;
import io.unspeck.picture.Scatter;

/** Says when the grain is measured. That takes a search for motion, which a clean picture should not have to pay for. */
final class Schedule {
    /** The first readings are averaged, before fewer are taken. */
    private static final int FIRST_READINGS = 4;

    private static final int FRAMES_APART_IF_REMOVING = 8;
    private static final int FRAMES_APART_IF_STRUCK = 13;
    private static final int FRAMES_APART_IF_CLEAN = 75;

    /** If the flat parts of the picture get this much rougher or smoother, the grain may have changed. */
    private static final double CHANGE = 2;

    private static final int PATCHES = 128;
    private static final int PATCH = 6;

    private final double[] patches = new double[PATCHES];
    private int readings;
    private int waited;
    private double roughness;

    boolean isDue(Plane luma, boolean struck, boolean removing) {
        double now = roughnessOf(luma) + 2;
        boolean changed = Math.max(now, roughness) > CHANGE * Math.min(now, roughness);
        int apart = removing ? FRAMES_APART_IF_REMOVING : struck ? FRAMES_APART_IF_STRUCK : FRAMES_APART_IF_CLEAN;
        if (++waited < apart && !changed && readings >= FIRST_READINGS) {
            return false;
        }
        readings = Math.min(FIRST_READINGS, readings + 1);
        waited = 0;
        roughness = now;
        return true;
    }

    /** The variance of the flatter ones of some small patches, which are always in the same places. */
    private double roughnessOf(Plane plane) {
        for (int n = 0; n < PATCHES; n++) {
            patches[n] = varianceAt(plane, Scatter.place(n, plane.width()), n * plane.height() / PATCHES);
        }
        return Ranks.select(patches, PATCHES / 3);
    }

    private static float varianceAt(Plane plane, int left, int top) {
        float grey = plane.grey();
        float sum = 0;
        float squares = 0;
        for (int y = top; y < top + PATCH; y++) {
            for (int x = left; x < left + PATCH; x++) {
                float level = plane.getMirrored(x, y) / grey;
                sum += level;
                squares += level * level;
            }
        }
        return (squares - sum * sum / (PATCH * PATCH)) / (PATCH * PATCH);
    }
}
