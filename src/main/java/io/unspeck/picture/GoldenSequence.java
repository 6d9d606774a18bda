package io.unspeck.picture;

/** Places for samples that cover a length evenly however many are taken: each is the golden ratio beyond the last. */
public final class GoldenSequence {
    private static final double STEP = 0.6180339887498949;

    private GoldenSequence() {}

    public static int place(long number, int length) {
        double turns = number * STEP;
        return (int) ((turns - Math.floor(turns)) * length);
    }
}
