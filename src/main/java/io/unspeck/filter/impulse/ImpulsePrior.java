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

/** Gives each pixel of a picture its odds of being an impulse, from its value, its shape and its past. */
final class ImpulsePrior {

    /** The chance of an impulse being spared for lasting that is put up with. */
    private static final double LASTING_BY_CHANCE = 1e-8;

    /** Towards this density, the first reading of the grain is more and more that of the impulses. */
    private static final double TOO_DENSE_FOR_GRAIN = 0.45;

    /** A pixel is steady within this many grey levels, and as many times the grain. */
    private static final float STEADY = 1.1f;

    private static final float MOST_EVIDENCE_A_PICTURE = 8;
    private static final float EVIDENCE_AFTER_A_CHANGE = 0.1f;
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
     * Moves both memories on to this picture.
     *
     * @param others the nearest inputs, three at most
     */
    ImpulsePrior(RepairState progress, List<Plane> others, double strength, PixelHistory lasting, PixelHistory stuck) {
        this.impulses = progress.impulses();
        this.others = others;
        this.lasting = lasting;
        this.stuck = stuck;
        this.strength = (float) (strength * strength);
        this.goodPixels = new GoodPixels(impulses.peaks(), progress.noisy());
        this.otherOdds = (float) impulses.scattered() / 256;
        this.ofValue = new float[1 << progress.noisy().depth()];
        double gain = this.strength / Math.max(0.05, 1 - impulses.scattered());
        for (int value = 0; value < ofValue.length; value++) {
            ofValue[value] = (float) Math.min(
                    0.9 * TrustKernels.LIKELY,
                    gain * impulses.strikes()[value >> (progress.noisy().depth() - 8)]);
        }
        for (Peaks.Peak peak : List.of(impulses.peaks().low(), impulses.peaks().high())) {
            if (peak.isPresent()) {
                ofValue[peak.value()] = impulses.sharedPeaks() ? (float) (gain * peak.density()) : TrustKernels.CERTAIN;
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

    /** The tile must be loaded, as words and into the beliefs. */
    void assign(Worker worker, short[] words, TileEstimates b, int margin) {
        int from = worker.from(margin);
        int to = worker.to(margin);
        if (uniform) {
            Tile.fill(b.odds, ofValue[0], from, to);
        } else {
            lookUp(words, b.odds, from, to);
        }
        if (impulses.peaks().isPresent()) {
            spareRealPeaks(worker, b, margin);
        }
        if (impulses.uncertain() && others.size() >= 2) {
            short[][] own = worker.buffers(Buffers.class, Buffers::new).others;
            for (int n = 0; n < others.size(); n++) {
                worker.load(others.get(n), own[n], margin);
            }
            // Of two pictures both must match, which is a median with one that cannot.
            if (others.size() == 2) {
                Arrays.fill(own[2], from, to, Short.MAX_VALUE);
            }
            float tolerance = STEADY
                    * (float) (1
                            + impulses.sigma()
                                    * Math.max(0, 1 - Math.pow(impulses.scattered() / TOO_DENSE_FOR_GRAIN, 2)));
            worker.kernels()
                    .trust()
                    .spareSteady(
                            words,
                            own[0],
                            own[1],
                            own[2],
                            b.odds,
                            tolerance * others.get(0).grey(),
                            TrustKernels.COMMON,
                            from,
                            to);
        }
        if (impulses.stuck().density() > 0) {
            suspectStuck(worker, b, from, to);
        }
    }

    private void lookUp(short[] words, float[] odds, int from, int to) {
        float[] table = ofValue;
        for (int i = from; i < to; i++) {
            odds[i] = table[Tile.sample(words[i]) & (table.length - 1)];
        }
    }

    private void spareRealPeaks(Worker worker, TileEstimates b, int margin) {
        float[] good = b.spare(0);
        float[] polarity = b.spare(1);
        float[] lasted = b.spare(2);
        int from = worker.from(margin);
        int to = worker.to(margin);
        TrustKernels kernels = worker.kernels().trust();
        goodPixels.mark(worker, b.noisy, good, polarity, b.spare(3), margin);
        double commonest = Math.max(
                impulses.peaks().low().density(), impulses.peaks().high().density());
        float lineLength = commonest < 0.02 ? 3.5f : commonest < 0.07 ? 4.5f : commonest < 0.13 ? 5.5f : 7;
        kernels.spareShapes(polarity, good, b.odds, lineLength, otherOdds, from, to);
        double climbing = commonest / (1 - impulses.peaks().density() + commonest);
        lasting.recall(worker, lasted);
        kernels.spareLasting(
                polarity,
                lasted,
                b.odds,
                (float) Math.min(120, Math.max(2, Math.log(LASTING_BY_CHANCE) / Math.log(climbing))),
                from,
                to);
        lasting.keep(worker, lasted);
    }

    private void suspectStuck(Worker worker, TileEstimates b, int from, int to) {
        float[] levels = b.spare(0);
        float[] evidence = b.spare(2);
        FlawKernels kernels = worker.kernels().flaws();
        stuck.recall(worker, evidence);
        for (Plane other : others.subList(0, Math.min(2, others.size()))) {
            worker.load(other, levels, Tile.HALO + 1);
            kernels.weighStuck(
                    b.noisy,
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
        kernels.suspect(
                evidence, b.odds, strength * (float) impulses.stuck().density() * STUCK_ODDS, STUCK_GROWTH, from, to);
    }
}
