package io.unspeck.noise;

/** The shares of a plane's pixels that lie in defects wider than a pixel: along a row, and of any other shape. */
public record Defects(double streaks, double spots) {
    public static final Defects NONE = new Defects(0, 0);
}
