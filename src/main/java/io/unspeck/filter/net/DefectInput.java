package io.unspeck.filter.net;

import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import java.util.Arrays;

/**
 * What a defect network sees of a tile: its grey levels, and those of two motion-compensated reference pictures.
 *
 * @param dust whether the user has said that there is dirt on the film
 */
public record DefectInput(float[] own, float[] first, float[] second, ReferenceCount references, boolean dust) {
    /** The pixels of a 2x2 square, each of which has a channel for every feature. */
    public static final int PHASES = 4;

    /**
     * Fills the network's input: the level, both differences, the part that they agree on, the number of references, and the flag for dust.
     *
     * @param corner the index of the first pixel
     * @param rowStep the tile's stride, or its negative to turn the picture over
     */
    public void putInto(NetworkKernels kernels, Tensor input, int corner, int rowStep) {
        input.fold(kernels, own, corner, rowStep, 0);
        input.fold(kernels, first, corner, rowStep, PHASES);
        input.fold(kernels, second, corner, rowStep, 2 * PHASES);
        for (int phase = 0; phase < PHASES; phase++) {
            kernels.compare(
                    input.values(), input.at(phase, 0), PHASES * input.channelStep(), input.width() * input.height());
        }
        fill(input, 4 * PHASES, references.pictures - 1);
        fill(input, 4 * PHASES + 1, dust ? 1 : 0);
    }

    private static void fill(Tensor input, int channel, float value) {
        Arrays.fill(input.values(), input.at(channel, 0), input.at(channel, input.height()), value);
    }

    public float towardsFirst(int i) {
        return first[i] - own[i];
    }

    public float towardsSecond(int i) {
        return second[i] - own[i];
    }

    /** The change that would take a pixel to the mean of those above and below it. */
    public float towardsColumn(int i) {
        return (own[i - Tile.STRIDE] + own[i + Tile.STRIDE]) / 2 - own[i];
    }
}
