package io.unspeck.filter.defect;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Picks the tiles of a shot that are worth a probe: those that have suddenly grown spikes. A tile's novelty is the energy
 * of its spikes over its own recent mean, so a tile that is always restless has little.
 */
final class SuspectTiles {
    /** Chosen, to bound the cost of a probe. */
    private static final int MOST_TILES = 6;

    /** Chosen: the energy of one short, faint streak, in squared grey levels. */
    private static final double FAINT_ENERGY = 2000;

    /** Chosen: a tile's recent energy fades by this factor with each frame. */
    private static final double FADE_PER_FRAME = 0.7;

    private double[] recentEnergy = new double[0];
    private double[] novelty = new double[0];

    /**
     * Takes in the next frame, and returns the highest novelty of its tiles. That is 0 for the first frame, which has
     * nothing to be compared with.
     */
    double add(double[] energies) {
        boolean first = recentEnergy.length == 0;
        if (first) {
            recentEnergy = new double[energies.length];
            novelty = new double[energies.length];
        }
        double highest = 0;
        for (int tile = 0; tile < energies.length; tile++) {
            novelty[tile] = energies[tile] / (recentEnergy[tile] + FAINT_ENERGY);
            highest = Math.max(highest, novelty[tile]);
            recentEnergy[tile] = energies[tile] + (first ? 0 : FADE_PER_FRAME * (recentEnergy[tile] - energies[tile]));
        }
        return first ? 0 : highest;
    }

    /** @param alert whether the shot may well have defects, so that any spike is worth a probe */
    List<Integer> pick(boolean alert) {
        return IntStream.range(0, novelty.length)
                .filter(tile -> novelty[tile] > (alert ? 0 : 1))
                .boxed()
                .sorted(Comparator.comparingDouble(tile -> -novelty[tile]))
                .limit(MOST_TILES)
                .toList();
    }
}
