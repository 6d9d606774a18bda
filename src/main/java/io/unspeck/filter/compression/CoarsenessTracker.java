package io.unspeck.filter.compression;

import static io.unspeck.picture.Ramp.ramp;

import io.unspeck.filter.step.Frame;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.Quantisation.CodecFamily;
import org.jspecify.annotations.Nullable;

/** Follows how coarsely a stream is compressed: by the decoder's quantisers, or by the block grid of an earlier copy. */
final class CoarsenessTracker {
    /**
     * Up to these quantiser steps, in grey levels, a codec's errors are about as small as a good camera's grain, and the
     * picture is left alone. Chosen: MPEG-2 at a scale of 2, and H.264 at a QP of 22.
     */
    private static final double FINE_BLOCKY_STEP = 4.8;

    private static final double FINE_DEBLOCKED_STEP = 8;

    /** The step that the grid of MPEG-2 at a scale of 2 seems to have, since its finest detail is coded more coarsely. */
    private static final double FINE_GRID_STEP = 8;

    /** Chosen. After grain removal, a step counts as fine up to this many times the grain's σ, since errors that small went with the grain. */
    private static final double FINE_STEP_PER_GRAIN = 3.5;

    /** The network's change is faded in up to so many times the fine step, so that the result never jumps. */
    private static final double FULL_EFFECT = 1.4;

    /** How much each frame counts in the running mean; chosen to span a group of pictures. */
    private static final double FRAME_WEIGHT = 0.1;

    /** Chosen: a weighting matrix makes a grid look up to about so much coarser than its codec's step. */
    private static final double OLDER_GRID_RATIO = 1.7;

    private final int guide;
    private @Nullable BlockGridMeter grid;
    private double ownStep;

    /**
     * What was found at one frame.
     *
     * @param step the quantiser step in grey levels; 0 if the video shows no compression
     * @param olderGrid whether the step is that of an earlier codec, found from its grid
     * @param share of the network's change that is made
     */
    record Measurement(double step, boolean olderGrid, double share) {
        /** The share once grain of this σ has been removed, and with it the codec's errors as far as they are smaller. */
        double shareBesideGrain(double sigma) {
            return Math.min(share, fadedIn(step / (FINE_STEP_PER_GRAIN * sigma)));
        }
    }

    /** @param excess the step over the one that counts as fine */
    private static double fadedIn(double excess) {
        return ramp(excess, 1, FULL_EFFECT);
    }

    /** @param guide the plane to look for a grid in: luma, or green */
    CoarsenessTracker(int guide) {
        this.guide = guide;
    }

    /** Takes the frames in order, as early as they are known. */
    void survey(Frame frame) {
        grid = grid == null ? new BlockGridMeter(frame.isField()) : grid;
        grid.measure(frame.plane(guide));
    }

    /**
     * Takes the frames in order, each when it is to be cleaned.
     *
     * @param strength above 1, finer compression is treated too; below 1, less of the change is made
     */
    Measurement at(Frame frame, double strength) {
        Quantisation own = frame.quantisation();
        Frame next = frame.after();
        // A key frame is finer than those that follow, so the first frame alone would mislead.
        double now = Math.max(own.step(), next == null ? 0 : next.quantisation().step());
        ownStep = ownStep == 0 || !own.isKnown() ? now : ownStep + FRAME_WEIGHT * (now - ownStep);
        double gridStep = grid == null ? 0 : grid.step();
        double ownExcess = ownStep / (own.family() == CodecFamily.BLOCKY ? FINE_BLOCKY_STEP : FINE_DEBLOCKED_STEP);
        // The file's own codec leaves a grid too, but none that is much coarser than its step.
        boolean olderGrid = gridStep > OLDER_GRID_RATIO * ownStep;
        double excess = Math.max(ownExcess, olderGrid ? gridStep / FINE_GRID_STEP : 0);
        double share = fadedIn(excess * Math.max(1, strength));
        return new Measurement(olderGrid ? gridStep : ownStep, olderGrid, share * Math.min(1, strength));
    }
}
