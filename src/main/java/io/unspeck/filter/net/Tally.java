package io.unspeck.filter.net;

/**
 * Pixels that the network took for defects, and changed visibly.
 *
 * @param likely more likely than not
 * @param inStreaks those of the likely ones that lie in a long run along a row
 * @param sure beyond doubt, a faint one counted by its square, as a share of a glaring one
 */
public record Tally(int likely, int inStreaks, double sure) {
    public static final Tally NONE = new Tally(0, 0, 0);

    public Tally plus(Tally other) {
        return new Tally(likely + other.likely, inStreaks + other.inStreaks, sure + other.sure);
    }
}
