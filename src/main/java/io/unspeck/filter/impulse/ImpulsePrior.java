package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.Peaks;
import io.unspeck.filter.papers.GoodPixels;
import io.unspeck.kernel.FlawKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.kernel.TrustKernels;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Worker;
import java.util.Arrays;
import java.util.List;

/** Gives each pixel of a picture its prior odds of being an impulse, from its value, its shape and its past. */
final class ImpulsePrior {

    /** Chosen: salt or pepper that stays in place counts as real once the chance of that is below this. */
    private static final double LASTING_BY_CHANCE = 1e-8;

    /**
     * Chosen: towards this share of the pixels, the first estimate of the grain measures the impulses more and more.
     */
    private static final double TOO_DENSE_FOR_GRAIN_SHARE = 0.45;

    /**
     * Chosen: a pixel is steady if it changes by less than so many grey levels plus so many times the σ of the grain.
     */
    private static final float STEADY_LEVELS = 1.1f;

    /**
     * Chosen: the evidence that a pixel is stuck rises by at most this in a picture, and keeps the second share if the
     * pixel changes.
     */
    private static final float MOST_EVIDENCE_A_PICTURE = 8;

    private static final float EVIDENCE_AFTER_A_CHANGE = 0.1f;
    /**
     * Chosen: the odds of a stuck pixel start at this share of their density, and grow at the second rate with its
     * evidence.
     */
    private static final float STUCK_ODDS = 0.03f;

    private static final float STUCK_GROWTH = 0.3f;

    private final Impulses impulses;
    private final List<Plane> others;
    private final PixelHistory lasting;
    private final PixelHistory stuck;
    private final GoodPixels goodPixels;
    private final float[] ofValue;
    private final boolean uniform;
    private final float strength;
    private final float otherOdds;

    private static final class Buffers {
        final short[][] others = {Tile.words(), Tile.words(), Tile.words()};
    }

    /**
     * Moves both histories on to this picture.
     *
     * @param others the nearest inputs, three at most
     */
    ImpulsePrior(RepairState state, List<Plane> others, double strength, PixelHistory lasting, PixelHistory stuck) {
        this.impulses = state.impulses();
        this.others = others;
        this.lasting = lasting;
        this.stuck = stuck;
        this.strength = (float) (strength * strength);
        this.goodPixels = new GoodPixels(impulses.peaks(), state.noisy());
        this.otherOdds = (float) impulses.randomValued() / 256;
        this.ofValue = new float[1 << state.noisy().depth()];
        double gain = this.strength / Math.max(0.05, 1 - impulses.randomValued());
        for (int value = 0; value < ofValue.length; value++) {
            ofValue[value] = (float) Math.min(
                    0.9 * TrustKernels.LIKELY,
                    gain * impulses.levelDensities()[value >> (state.noisy().depth() - 8)]);
        }
        for (Peaks.Peak peak : List.of(impulses.peaks().low(), impulses.peaks().high())) {
            if (peak.isPresent()) {
                ofValue[peak.value()] =
                        impulses.peakValuesOccurInScene() ? (float) (gain * peak.density()) : TrustKernels.CERTAIN;
            }
        }
        boolean same = true;
        for (float odds : ofValue) {
            same &= odds == ofValue[0];
        }
        this.uniform = same;
        lasting.advance(impulses.peaks().isPresent());
        stuck.advance(impulses.stuck().density() > 0);
    }

    /** How many rows beyond those that get odds must be loaded. */
    int reach() {
        return impulses.peaks().isPresent() ? GoodPixels.REACH : 1;
    }

    /** Writes the odds of a tile, which must be loaded both as words and as {@link TileEstimates#noisy}. */
    void assign(Worker worker, short[] words, TileEstimates tile, int margin) {
        int from = worker.from(margin);
        int to = worker.to(margin);
        if (uniform) {
            Tile.fill(tile.odds, ofValue[0], from, to);
        } else {
            lookUp(words, tile.odds, from, to);
        }
        if (impulses.peaks().isPresent()) {
            exemptRealBlackAndWhite(worker, tile, margin);
        }
        if (impulses.uncertain() && others.size() >= 2) {
            short[][] own = worker.buffers(Buffers.class, Buffers::new).others;
            for (int n = 0; n < others.size(); n++) {
                worker.load(others.get(n), own[n], margin);
            }
            // The kernel wants two matches among three pictures. A missing third is filled with a level that never
            // matches.
            if (others.size() == 2) {
                Arrays.fill(own[2], from, to, Short.MAX_VALUE);
            }
            float tolerance = STEADY_LEVELS
                    * (float) (1
                            + impulses.sigma()
                                    * Math.max(
                                            0, 1 - Math.pow(impulses.randomValued() / TOO_DENSE_FOR_GRAIN_SHARE, 2)));
            worker.kernels()
                    .trust()
                    .exemptSteady(
                            words,
                            own[0],
                            own[1],
                            own[2],
                            tile.odds,
                            tolerance * others.get(0).valuesPerLevel(),
                            TrustKernels.COMMON,
                            from,
                            to);
        }
        if (impulses.stuck().density() > 0) {
            raiseOddsOfStuck(worker, tile, from, to);
        }
    }

    private void lookUp(short[] words, float[] odds, int from, int to) {
        float[] table = ofValue;
        for (int i = from; i < to; i++) {
            odds[i] = table[Tile.sample(words[i]) & (table.length - 1)];
        }
    }

    private void exemptRealBlackAndWhite(Worker worker, TileEstimates tile, int margin) {
        float[] good = tile.spare(0);
        float[] polarity = tile.spare(1);
        float[] lasted = tile.spare(2);
        int from = worker.from(margin);
        int to = worker.to(margin);
        TrustKernels kernels = worker.kernels().trust();
        goodPixels.mark(worker, tile.noisy, good, polarity, tile.spare(3), margin);
        double commonest = Math.max(
                impulses.peaks().low().density(), impulses.peaks().high().density());
        float lineLength = commonest < 0.02 ? 3.5f : commonest < 0.07 ? 4.5f : commonest < 0.13 ? 5.5f : 7;
        kernels.exemptShapes(polarity, good, tile.odds, lineLength, otherOdds, from, to);
        double chanceRunContinues = commonest / (1 - impulses.peaks().density() + commonest);
        lasting.recall(worker, lasted);
        kernels.exemptLasting(
                polarity,
                lasted,
                tile.odds,
                (float) Math.min(120, Math.max(2, Math.log(LASTING_BY_CHANCE) / Math.log(chanceRunContinues))),
                from,
                to);
        lasting.keep(worker, lasted);
    }

    private void raiseOddsOfStuck(Worker worker, TileEstimates tile, int from, int to) {
        float[] levels = tile.spare(0);
        float[] evidence = tile.spare(2);
        FlawKernels kernels = worker.kernels().flaws();
        stuck.recall(worker, evidence);
        for (Plane other : others.subList(0, Math.min(2, others.size()))) {
            worker.load(other, levels, Tile.HALO + 1);
            kernels.weighStuck(
                    tile.noisy,
                    levels,
                    evidence,
                    (float) impulses.stuck().tolerance(),
                    // Where grain would seldom leave a pixel within the tolerance, holding a value is evidence in
                    // itself.
                    impulses.stuck().tolerance() < impulses.sigma() / 2 ? 0 : (float) impulses.sigma(),
                    MOST_EVIDENCE_A_PICTURE,
                    EVIDENCE_AFTER_A_CHANGE,
                    from,
                    to);
        }
        stuck.keep(worker, evidence);
        kernels.raiseStuckOdds(
                evidence,
                tile.odds,
                strength * (float) impulses.stuck().density() * STUCK_ODDS,
                STUCK_GROWTH,
                from,
                to);
    }
}
