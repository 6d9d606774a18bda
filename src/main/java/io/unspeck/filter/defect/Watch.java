package io.unspeck.filter.defect;

import io.unspeck.filter.net.Sight;
import io.unspeck.filter.net.Tally;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides, frame after frame, whether a plane has defects at all. Until it has, the network is shown only the tiles that
 * have suddenly grown spikes, and only if that is worse than when it last found nothing.
 */
final class Watch {
    /** Defects come in spells, so after one the faint ones are taken too, for this many frames. */
    private static final int SPELL = 12;

    /** How many tiles are probed: at the start, when nothing is known of them, and later. */
    private static final int FIRST_TILES = 24;

    private static final int TILES = 4;
    private static final int SKIPPED_IF_REPAIRED = 7;

    /** The energy of one short, faint streak. */
    private static final double FAINT = 2000;

    private static final double MEMORY = 0.7;

    /** After a probe in vain, the bar is this many times its novelty, and sinks by the factor with each frame. */
    private static final double WORSE = 1.5;

    private static final double SINKING = 0.95;

    /** Each probe in vain also raises the floor under the bar, from 1 up to a limit: some scenes are always restless. */
    private static final double FLOOR_STEP = 0.3;

    private static final double HIGHEST_FLOOR = 2.5;

    /** So many sure pixels show defects, or four times as many with only one frame to compare. */
    private static final double CONVINCING = 6;

    /** In a large or grainy picture some turn up by chance, but among many more that are only likely. */
    private static final double SURE_SHARE = 0.18;

    /** With so many in the average tile, that no longer matters. */
    private static final double DENSE = 25;

    /** With no frame to compare, a line or a dot may be real; defects must then be in this share of the tiles. */
    private static final double WIDESPREAD = 0.2;

    private static final int FEW_TILES = 3;

    private double @Nullable [] usual;
    private int framesLeft;
    private int skipped;
    private boolean rare;
    private boolean waited;
    private double bar;
    private double floor = 1;

    boolean isInSpell() {
        return framesLeft > 0;
    }

    /** Amid exact impulses only lasting streaks count, so a glance at every few frames is enough, and one alone can wait. */
    boolean skips(boolean repaired, boolean aloneForNow) {
        skipped = repaired && (usual != null || aloneForNow) && skipped < SKIPPED_IF_REPAIRED ? skipped + 1 : 0;
        return skipped > 0;
    }

    /** Beside one frame of another shot, every lamp and road marking is new. The next frame is probed instead. */
    boolean waitsOut(boolean cut) {
        waited = cut && !waited;
        bar = waited ? 0 : bar;
        return waited;
    }

    /** For a picture that has no other to be compared with: tiles from all over it. */
    static List<Integer> anyTiles(int count) {
        int wanted = Math.min(count, FIRST_TILES);
        return IntStream.range(0, wanted).mapToObj(n -> n * count / wanted).toList();
    }

    /** The tiles that are worth a probe, given the energy of each one's spikes. */
    List<Integer> suspects(double[] energies) {
        double[] before = usual;
        usual = energies.clone();
        double[] novelty = new double[energies.length];
        double highest = 0;
        for (int tile = 0; tile < energies.length; tile++) {
            double expected = before == null ? 0 : before[tile];
            novelty[tile] = energies[tile] / (expected + FAINT);
            highest = Math.max(highest, novelty[tile]);
            usual[tile] += before == null ? 0 : MEMORY * (expected - energies[tile]);
        }
        bar *= SINKING;
        if (highest <= Math.max(floor, bar)) {
            waited = false;
            return List.of();
        }
        bar = before == null ? 0 : WORSE * highest;
        floor = Math.min(HIGHEST_FLOOR, floor + FLOOR_STEP);
        return IntStream.range(0, energies.length)
                .filter(tile -> novelty[tile] > 1)
                .boxed()
                .sorted(Comparator.comparingDouble(tile -> -novelty[tile]))
                .limit(before == null ? FIRST_TILES : TILES)
                .toList();
    }

    /** @param repaired whether exact impulses were removed before; their leftovers are few, or spots */
    private static boolean isConvincing(List<Tally> tiles, Sight sight, boolean repaired) {
        Tally all = tiles.stream().reduce(Tally.NONE, Tally::plus);
        if (repaired && (all.inStreaks() < all.likely() / 2 || all.sure() < DENSE / 2 * tiles.size())) {
            return false;
        }
        if (sight == Sight.NO_PICTURE) {
            return tiles.stream().filter(tile -> tile.sure() >= 1).count()
                    >= Math.max(FEW_TILES, WIDESPREAD * tiles.size());
        }
        return all.sure() > (sight == Sight.TWO_PICTURES ? 1 : 4) * CONVINCING
                && (all.sure() > SURE_SHARE * all.likely() || all.sure() > DENSE * tiles.size());
    }

    /** Whether a tile's repair is made. While defects are rare, one with nothing sure in it is more often real. */
    boolean accepts(Tally tile) {
        return tile.likely() > 0 && (!rare || tile.sure() >= CONVINCING / 2);
    }

    /** Takes in what the network made of some tiles, and says whether the whole frame should be repaired. */
    boolean probed(List<Tally> tiles, Sight sight, boolean repaired) {
        rare = areRare(tiles, sight);
        return isConvincing(tiles, sight, repaired);
    }

    private static boolean areRare(List<Tally> tiles, Sight sight) {
        return sight != Sight.NO_PICTURE
                && tiles.stream().filter(tile -> tile.sure() >= 1).count() < FEW_TILES;
    }

    /** Takes in what the network made of a whole frame. */
    void saw(List<Tally> tiles, Sight sight, boolean repaired) {
        boolean defects = sight != Sight.NO_PICTURE && isConvincing(tiles, sight, repaired);
        framesLeft = defects ? SPELL : Math.max(0, framesLeft - 1);
        rare = areRare(tiles, sight);
        bar = defects ? 0 : bar;
        floor = defects ? 1 : floor;
    }
}
