package io.unspeck.diagnosis;

/** The shares of a plane's pixels that lie in defects wider than a pixel: along a row, and of any other shape. */
public record DefectShares(double streaks, double spots) {
    private static final double DENSE = 0.02;

    public static final DefectShares NONE = new DefectShares(0, 0);

    /** Such spots run into each other, and a codec that had to carry them had too few bits for the picture between. */
    public boolean areDense() {
        return spots > DENSE;
    }
}
