package io.unspeck.filter.compression;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.filter.step.LiveEffort;

/**
 * What a preset spends on the compression of one picture.
 *
 * @param twoPasses whether the network goes over its own result again, which lets it see four frames ahead
 * @param orientations how many ways round each pass is shown each tile: 1, 2 or 4
 * @param framesARun a tile that has hardly changed goes to the network in one of so many frames, and to the
 *     {@link RepairCarrier} in the others
 */
record NetworkPlan(TrainedNetwork network, boolean twoPasses, int orientations, int framesARun) {
    /** Up to so many pixels a frame, the large network takes no longer than the small one does at 1080p. */
    private static final int STANDARD_DEFINITION = 768 * 576;

    /** Up to so many pixels, the large network keeps up with a camera on one core. */
    private static final int SMALL_PICTURE = 384 * 288;

    private static final int HIGH_DEFINITION = 1280 * 720;

    /** Chosen: this halves the network's time, for about a quarter of its gain. Few patterns of B-frames have this period. */
    private static final int FRAMES_A_RUN_IF_CARRYING = 5;

    /**
     * @param pixels of a whole frame, with both of its fields
     * @param allowTwoPasses whether the network has the picture to itself: in full, and with no removal of grain before it
     */
    static NetworkPlan of(Preset preset, LiveEffort effort, double pixels, boolean allowTwoPasses) {
        if (effort != LiveEffort.FULL) {
            return quickWithCarrying();
        }
        return switch (preset) {
            case LIVE -> onePass(pixels, SMALL_PICTURE);
            case DEFAULT ->
                pixels <= SMALL_PICTURE
                        ? new NetworkPlan(TrainedNetwork.COMPRESSION, false, 2, 1)
                        : onePass(pixels, STANDARD_DEFINITION);
            case BEST ->
                new NetworkPlan(
                        TrainedNetwork.COMPRESSION,
                        allowTwoPasses,
                        orientationsFor(allowTwoPasses ? 2 * pixels : pixels),
                        1);
        };
    }

    /** For what the removal of heavy grain or dense defects leaves. */
    static NetworkPlan forResidue(double pixels) {
        return new NetworkPlan(
                pixels <= HIGH_DEFINITION ? TrainedNetwork.RESIDUE : TrainedNetwork.RESIDUE_QUICK,
                false,
                orientationsFor(pixels),
                1);
    }

    boolean isForResidue() {
        return network == TrainedNetwork.RESIDUE || network == TrainedNetwork.RESIDUE_QUICK;
    }

    /** @param pixels that the network goes over in one orientation */
    private static int orientationsFor(double pixels) {
        return pixels <= STANDARD_DEFINITION ? 4 : pixels <= HIGH_DEFINITION ? 2 : 1;
    }

    private static NetworkPlan onePass(double pixels, int mostForTheLargeNetwork) {
        if (pixels > HIGH_DEFINITION) {
            return quickWithCarrying();
        }
        return new NetworkPlan(
                pixels <= mostForTheLargeNetwork ? TrainedNetwork.COMPRESSION : TrainedNetwork.COMPRESSION_QUICK,
                false,
                1,
                1);
    }

    private static NetworkPlan quickWithCarrying() {
        return new NetworkPlan(TrainedNetwork.COMPRESSION_QUICK, false, 1, FRAMES_A_RUN_IF_CARRYING);
    }
}
