package io.unspeck.diagnosis;

/** The shares of a plane's pixels that lie in defects wider than a pixel: along a row, and of any other shape. */
public record DefectShares(double streaks, double spots) {
    public static final DefectShares NONE = new DefectShares(0, 0);
}
