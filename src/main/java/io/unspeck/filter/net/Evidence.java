package io.unspeck.filter.net;

import io.unspeck.kernel.Tile;
import java.util.Arrays;

/**
 * What the network sees of a tile: its grey levels, and those of two other pictures in the same places of the scene.
 *
 * @param dust whether the user has said that there is dirt on the film
 */
public record Evidence(float[] own, float[] first, float[] second, Sight sight, boolean dust) {
    /** The pixels of a 2x2 square, each of which has a channel for every feature. */
    public static final int PHASES = 4;

    private static final float MID_GREY = 128;

    /** These bring the features to a size of about 1. */
    private static final float PER_LEVEL = 1 / 48f;

    private static final float PER_DIFFERENCE = 1 / 24f;

    /**
     * Fills the network's input: the level, both differences, the part that they agree on, the sight and the dust.
     *
     * @param corner the index of the first pixel
     * @param rowStep the tile's stride, or its negative to turn the picture over
     */
    public void putInto(Tensor input, int corner, int rowStep) {
        float[] out = input.values();
        int feature = PHASES * input.channelStep();
        int width = input.width();
        for (int y = 0; y < 2 * input.height(); y++) {
            for (int odd = 0; odd < 2; odd++) {
                int to = input.at(2 * (y & 1) + odd, y / 2);
                for (int x = 0, i = corner + y * rowStep + odd; x < width; x++, i += 2) {
                    float level = own[i];
                    float a = (first[i] - level) * PER_DIFFERENCE;
                    float b = (second[i] - level) * PER_DIFFERENCE;
                    out[to + x] = (level - MID_GREY) * PER_LEVEL;
                    out[to + x + feature] = a;
                    out[to + x + 2 * feature] = b;
                    out[to + x + 3 * feature] = agreed(a, b);
                }
            }
        }
        fill(input, 4 * PHASES, 1 - sight.ordinal());
        fill(input, 4 * PHASES + 1, dust ? 1 : 0);
    }

    /** The median of a, b and 0, with no branch to mispredict. */
    private static float agreed(float a, float b) {
        float middle = a + b;
        float spread = Math.abs(a - b);
        return (2 * middle + Math.abs(middle - spread) - Math.abs(middle + spread)) / 4;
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

    /** To the mean of the pixels above and below. */
    public float towardsColumn(int i) {
        return (own[i - Tile.STRIDE] + own[i + Tile.STRIDE]) / 2 - own[i];
    }
}
