package io.unspeck.filter.flicker;

import io.unspeck.picture.Plane;

/**
 * Tells from a few thousand pixels whether the light may have changed, so that steady video costs next to nothing. It is
 * a sign test: motion and noise brighten and darken places at random, and light changes them together.
 */
final class BrightnessProbe {

    /** Chosen: the probe reads short runs of pixels in so many rows, which is 384 cache lines in all. */
    private static final int SAMPLED_ROWS = 48;

    private static final int RUNS_A_ROW = 8;
    private static final int RUN_PIXELS = 6;

    /** Derived: chance gives both means below a standard deviation of 0.05, and this is five times that. */
    private static final double LEAST_AGREEMENT = 0.25;

    /** Chosen: a smaller change of a run, in grey levels, has no sign. */
    private static final double DEAD_ZONE_LEVELS = 1;

    /** Chosen: faint bands on a busy scene show only as rows that agree with themselves a little, frame after frame. */
    private static final double LEAST_LASTING_ROW_AGREEMENT = 0.04;

    /** Chosen: the share of the rows' agreement that is kept from one frame to the next. */
    private static final double MEMORY = 0.75;

    private final int[] sums = new int[SAMPLED_ROWS * RUNS_A_ROW];
    private double rowAgreement;
    private boolean hasEarlier;

    /** Compares a picture with the one that was last given. */
    boolean seesChange(Plane plane) {
        double deadZone = DEAD_ZONE_LEVELS * RUN_PIXELS * plane.valuesPerLevel();
        int brighter = 0;
        int likeNeighbour = 0;
        int likeRow = 0;
        for (int row = 0; row < SAMPLED_ROWS; row++) {
            int y = (2 * row + 1) * plane.height() / (2 * SAMPLED_ROWS);
            int neighbour = 0;
            int rowSoFar = 0;
            for (int run = 0; run < RUNS_A_ROW; run++) {
                int left = (2 * run + 1) * (plane.width() - RUN_PIXELS) / (2 * RUNS_A_ROW);
                int sum = 0;
                for (int x = left; x < left + RUN_PIXELS; x++) {
                    sum += plane.get(x, y);
                }
                int change = sum - sums[row * RUNS_A_ROW + run];
                int sign = Math.abs(change) > deadZone ? Integer.signum(change) : 0;
                sums[row * RUNS_A_ROW + run] = sum;
                brighter += sign;
                likeNeighbour += sign * neighbour;
                likeRow += sign * rowSoFar;
                rowSoFar += sign;
                neighbour = sign;
            }
        }
        double pairs = SAMPLED_ROWS * RUNS_A_ROW * (RUNS_A_ROW - 1) / 2.0;
        // What all rows share is no band.
        double beyondWhole = likeRow / pairs - Math.pow((double) brighter / sums.length, 2);
        rowAgreement = hasEarlier ? MEMORY * rowAgreement + (1 - MEMORY) * beyondWhole : 0;
        hasEarlier = true;
        return Math.max(Math.abs(brighter), likeNeighbour) > LEAST_AGREEMENT * sums.length
                || rowAgreement > LEAST_LASTING_ROW_AGREEMENT;
    }
}
