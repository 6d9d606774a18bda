package io.unspeck.api.model;

/** How close the input and the result are to a clean reference, on luminance or on all channels of RGB. */
public interface Scores {
    /** The input's peak signal-to-noise ratio in dB; infinite if it equals the reference. */
    double psnrIn();

    /** The result's peak signal-to-noise ratio in dB; infinite if it equals the reference. */
    double psnrOut();

    /** The input's structural similarity, up to 1. */
    double ssimIn();

    /** The result's structural similarity, up to 1. */
    double ssimOut();

    /** The image enhancement factor: the input's squared error over the result's. */
    double ief();

    /** Pearson's correlation of the result with the reference. */
    double correlation();
}
