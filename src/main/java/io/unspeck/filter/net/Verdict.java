package io.unspeck.filter.net;

/**
 * Reads the network's five outputs for one pixel: the log odds of a defect, a softmax over the pixel and three
 * replacements for it, and a correction. Reused from pixel to pixel.
 */
public final class Verdict {
    public static final int ODDS = 0;
    public static final int FIRST = 1;
    public static final int SECOND = 2;
    public static final int COLUMN = 3;
    public static final int CORRECTION = 4;

    public static final float LEVELS_A_CORRECTION = 16;

    private float first;
    private float second;
    private float column;
    private float blend;
    private float correction;

    /** @param step from one output to the next */
    public void read(float[] outputs, int at, int step, Evidence evidence, int pixel) {
        first = exp(outputs[at + FIRST * step]);
        second = exp(outputs[at + SECOND * step]);
        column = exp(outputs[at + COLUMN * step]);
        float share = 1 / (1 + first + second + column);
        first *= share;
        second *= share;
        column *= share;
        blend = first * evidence.towardsFirst(pixel)
                + second * evidence.towardsSecond(pixel)
                + column * evidence.towardsColumn(pixel);
        correction = LEVELS_A_CORRECTION * outputs[at + CORRECTION * step];
    }

    public static float probability(float logOdds) {
        return 1 / (1 + exp(-logOdds));
    }

    /** Good to four digits, several times as fast as the library's, and the same on every machine. */
    private static float exp(float x) {
        float t = (x < -30 ? -30 : x > 30 ? 30 : x) * 1.442695f;
        int whole = (int) (t + 64.5f) - 64;
        float f = t - whole;
        float power = 1 + f * (0.6932829f + f * (0.24221095f + f * 0.05500889f));
        return power * Float.intBitsToFloat((whole + 127) << 23);
    }

    /** What repairs the pixel, if it is a defect. */
    public float change() {
        return blend + correction;
    }

    /** The change without its correction. */
    public float blend() {
        return blend;
    }

    public float firstShare() {
        return first;
    }

    public float secondShare() {
        return second;
    }

    public float columnShare() {
        return column;
    }
}
