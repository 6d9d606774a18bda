package io.unspeck.filter.defect;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Picks the tiles that are worth a probe: those that have suddenly grown spikes. It only saves time. After a probe in vain
 * it backs off, so that a restless clean scene is seldom shown to the network. Its constants are chosen.
 */
final class SuspectTiles {
    private static final int MOST_TILES = 6;

    /** In squared grey levels: the energy of one short, faint streak. */
    private static final double FAINT_ENERGY = 2000;

    /** A tile's usual energy fades by this factor with each frame. */
    private static final double MEMORY = 0.7;

    /** After a probe, the next needs this many times its novelty, which sinks by the second factor with each frame. */
    private static final double BACK_OFF = 1.5;

    private static final double RECOVERY = 0.95;

    /** Each probe also raises the least novelty by this step, from 1 up to the limit: some scenes are always restless. */
    private static final double LEAST_NOVELTY_STEP = 0.3;

    private static final double LEAST_NOVELTY_LIMIT = 2.5;

    private double[] usual = new double[0];
    private double backOffNovelty;
    private double leastNovelty = 1;

    /**
     * @param energies of each tile's spikes in the next frame
     * @param alert whether the shot may well have defects, so that any spike is worth a probe
     */
    List<Integer> pick(double[] energies, boolean alert) {
        boolean first = usual.length == 0;
        usual = first ? new double[energies.length] : usual;
        double[] novelty = new double[energies.length];
        double highest = 0;
        for (int tile = 0; tile < energies.length; tile++) {
            novelty[tile] = energies[tile] / (usual[tile] + FAINT_ENERGY);
            highest = Math.max(highest, novelty[tile]);
            usual[tile] = energies[tile] + (first ? 0 : MEMORY * (usual[tile] - energies[tile]));
        }
        backOffNovelty = alert ? 0 : RECOVERY * backOffNovelty;
        if (highest <= (alert ? 0 : Math.max(leastNovelty, backOffNovelty))) {
            return List.of();
        }
        backOffNovelty = first ? 0 : BACK_OFF * highest;
        leastNovelty = alert ? 1 : Math.min(LEAST_NOVELTY_LIMIT, leastNovelty + LEAST_NOVELTY_STEP);
        return IntStream.range(0, energies.length)
                .filter(tile -> novelty[tile] > (alert ? 0 : 1))
                .boxed()
                .sorted(Comparator.comparingDouble(tile -> -novelty[tile]))
                .limit(MOST_TILES)
                .toList();
    }
}
