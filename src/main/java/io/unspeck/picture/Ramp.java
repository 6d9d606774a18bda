package io.unspeck.picture;

/** Fades a decision in over a range of its evidence, so that a result never jumps as a threshold is crossed. */
public final class Ramp {
    private Ramp() {}

    /** 0 up to {@code from}, 1 from {@code to} on, and linear between them. */
    public static double ramp(double value, double from, double to) {
        return Math.max(0, Math.min(1, (value - from) / (to - from)));
    }
}
