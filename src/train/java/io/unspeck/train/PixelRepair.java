package io.unspeck.train;

import static io.unspeck.kernel.NetworkKernels.COLUMN;
import static io.unspeck.kernel.NetworkKernels.CORRECTION;
import static io.unspeck.kernel.NetworkKernels.FIRST;
import static io.unspeck.kernel.NetworkKernels.LEVELS_A_CORRECTION;
import static io.unspeck.kernel.NetworkKernels.SECOND;
import static io.unspeck.kernel.NetworkKernels.exp;

import io.unspeck.filter.net.DefectInput;
import io.unspeck.kernel.NetworkKernels;

/**
 * One pixel's repair as {@link NetworkKernels#decide} works it out, with the parts that its derivative needs. One
 * instance is reused for all pixels.
 */
final class PixelRepair {
    private float first;
    private float second;
    private float column;
    private float blend;
    private float correction;

    /** @param step from one output to the next */
    void read(float[] outputs, int at, int step, DefectInput seen, int pixel) {
        first = exp(outputs[at + FIRST * step]);
        second = exp(outputs[at + SECOND * step]);
        column = exp(outputs[at + COLUMN * step]);
        float share = 1 / (1 + first + second + column);
        first *= share;
        second *= share;
        column *= share;
        blend = first * seen.towardsFirst(pixel)
                + second * seen.towardsSecond(pixel)
                + column * seen.towardsColumn(pixel);
        correction = LEVELS_A_CORRECTION * outputs[at + CORRECTION * step];
    }

    static float probability(float logOdds) {
        return 1 / (1 + exp(-logOdds));
    }

    /** What repairs the pixel, if it is a defect. */
    float change() {
        return blend + correction;
    }

    /** The change without its correction. */
    float blend() {
        return blend;
    }

    float firstShare() {
        return first;
    }

    float secondShare() {
        return second;
    }

    float columnShare() {
        return column;
    }
}
