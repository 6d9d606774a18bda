package io.unspeck.filter.net;

/**
 * Counts the pixels that the network took for defects and changed visibly.
 *
 * @param likely those that are more likely defects than not
 * @param inStreaks those of the likely ones that lie in a long run along a row
 * @param sure those beyond doubt, each faint one counted as a share of a glaring one, by the square of its change
 */
public record DefectCount(int likely, int inStreaks, double sure) {
    public static final DefectCount NONE = new DefectCount(0, 0, 0);

    public DefectCount plus(DefectCount other) {
        return new DefectCount(likely + other.likely, inStreaks + other.inStreaks, sure + other.sure);
    }

    public DefectCount less(int pixels) {
        int left = Math.max(0, likely - pixels);
        return new DefectCount(left, Math.min(left, inStreaks), Math.max(0, sure - pixels));
    }
}
