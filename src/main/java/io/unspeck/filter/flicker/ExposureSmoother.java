package io.unspeck.filter.flicker;

import io.unspeck.filter.lasting.FrameNotes;
import io.unspeck.filter.lasting.RobustStats;

/**
 * Finds how far a frame's exposure lies from that of the frames around, by local linear regression on the summed changes.
 * The line follows a fade, and the window ends at a cut or at a jump that is too large for the flicker.
 */
final class ExposureSmoother {
    /** Chosen: the window reaches so many frames each way, about half a second. */
    static final int REACH_FRAMES = 12;

    /** Chosen: the width of the Gaussian window, and of one that has only the past and so half as many frames. */
    private static final double WINDOW_SIGMA_FRAMES = 6;

    private static final double PAST_WINDOW_SIGMA_FRAMES = 12;

    /** Chosen: a change of this many times the usual one is a flash or a lamp. Flicker gets there once in a thousand frames. */
    private static final float JUMP_TIMES_USUAL = 5;

    /** Chosen: a slope counts from this many squared standard errors. A chance slope would let flicker through. */
    private static final double SLOPE_SIGNIFICANCE = 6;

    private final FrameNotes<LightChange> changes;
    private final int first;
    private final int last;

    /** By frame from {@link #first} on: how much it counts in the current frame's smooth exposure. */
    private final double[] shares;

    ExposureSmoother(FrameNotes<LightChange> changes, int guide) {
        this.changes = changes;
        float largest = JUMP_TIMES_USUAL * usualSize(changes, guide, 0.6);
        int from = 0;
        while (from > -REACH_FRAMES && changes.has(from - 1) && joins(changes.at(from), guide, largest)) {
            from--;
        }
        int to = 0;
        while (to < REACH_FRAMES && changes.has(to + 1) && joins(changes.at(to + 1), guide, largest)) {
            to++;
        }
        first = from;
        last = to;
        shares = regressionShares(guide);
    }

    private static boolean joins(LightChange change, int guide, float largest) {
        return change.followsOn() && change.exposure(guide).size() <= largest;
    }

    /** A quantile of the sizes of a plane's changes around the current frame, in grey levels. */
    static float usualSize(FrameNotes<LightChange> changes, int plane, double share) {
        float[] sizes = new float[2 * REACH_FRAMES + 1];
        int count = 0;
        for (int offset = -REACH_FRAMES; offset <= REACH_FRAMES; offset++) {
            if (changes.has(offset) && changes.at(offset).isMeasured()) {
                sizes[count++] = changes.at(offset).exposure(plane).size();
            }
        }
        return RobustStats.quantile(sizes, count, share);
    }

    private double[] regressionShares(int guide) {
        int count = last - first + 1;
        double[] weights = new double[count];
        double[] levels = new double[count];
        double sigma = last == 0 ? PAST_WINDOW_SIGMA_FRAMES : WINDOW_SIGMA_FRAMES;
        double total = 0;
        for (int i = 0; i < count; i++) {
            weights[i] = Math.exp(-Math.pow((first + i) / sigma, 2) / 2);
            levels[i] = i == 0
                    ? 0
                    : levels[i - 1] + changes.at(first + i).exposure(guide).mean();
            total += weights[i];
        }
        double meanTime = 0;
        double meanLevel = 0;
        for (int i = 0; i < count; i++) {
            meanTime += weights[i] * (first + i) / total;
            meanLevel += weights[i] * levels[i] / total;
        }
        double timeSpread = 0;
        double levelSpread = 0;
        double covariance = 0;
        for (int i = 0; i < count; i++) {
            double time = first + i - meanTime;
            timeSpread += weights[i] * time * time;
            levelSpread += weights[i] * Math.pow(levels[i] - meanLevel, 2);
            covariance += weights[i] * time * (levels[i] - meanLevel);
        }
        double slopeShare = 0;
        if (total > 3 && covariance != 0) {
            double explained = covariance * covariance / timeSpread;
            double noise = (levelSpread - explained) / (total - 2);
            slopeShare = Math.max(0, 1 - SLOPE_SIGNIFICANCE * noise / explained) / timeSpread;
        }
        for (int i = 0; i < count; i++) {
            weights[i] *= 1 / total - slopeShare * meanTime * (first + i - meanTime);
        }
        return weights;
    }

    /** The coefficients of the {@link ExposureField} by which a plane of the current frame is too bright. */
    float[] excess(int plane, double share) {
        float[] excess = new float[ExposureField.TERMS];
        double earlierShares = 0;
        for (int offset = first + 1; offset <= last; offset++) {
            // A change lies between the current frame and all those on its far side.
            earlierShares += shares[offset - 1 - first];
            double weight = share * (offset <= 0 ? earlierShares : earlierShares - 1);
            float[] change = changes.at(offset).exposure(plane).coefficients();
            for (int term = 0; term < excess.length; term++) {
                excess[term] += (float) (weight * change[term]);
            }
        }
        return excess;
    }
}
