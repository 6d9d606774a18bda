package io.unspeck.filter.grain;

import io.unspeck.diagnosis.Grain;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.picture.VisibleArea;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** Follows the grain of one plane over time. */
final class Meter {
    private static final int FIRST_SQUARES = 1024;
    private static final int SQUARES = 256;

    /** A reading counts for at least this share. */
    private static final double LEAST_SHARE = 0.2;

    /** A variance that changes by this factor is new grain, and not chance. */
    private static final double SUDDEN = 2.5;

    private final Sampler sampler;
    private Grain grain = Grain.NONE;
    private int readings;
    private boolean unsure;

    Meter(Workers workers) {
        this.sampler = new Sampler(workers);
    }

    Grain grain() {
        return grain;
    }

    /** Whether the last call left the grain as it was for want of a good reading. */
    boolean isUnsure() {
        return unsure;
    }

    /** Whether the grain was told from a single picture, where texture can pass for it. */
    boolean isAGuess() {
        return readings == 0;
    }

    /**
     * Takes the first of the other frames that shows the same scene and no sudden rise. A cut looks like either, but only
     * once; so what is seen twice is believed.
     */
    void measure(WordPlane own, Brightness brightness, VisibleArea visible, List<Supplier<Neighbour>> others) {
        int squares = readings == 0 ? FIRST_SQUARES : SQUARES;
        List<Grain> doubted = new ArrayList<>();
        for (Supplier<Neighbour> other : others) {
            Blocks pairs = sampler.draw(own, brightness, visible, other.get(), squares);
            Grain now = Reading.of(pairs, true);
            if (!Reading.spansACut(pairs) && (readings == 0 || !exceeds(now, grain, Math.sqrt(SUDDEN)))) {
                take(now);
                return;
            }
            doubted.add(now);
        }
        if (doubted.size() + (unsure ? 1 : 0) >= 2) {
            take(Collections.min(doubted, Comparator.comparingDouble(Grain::sigma)));
            return;
        }
        unsure = !doubted.isEmpty();
        if (readings == 0) {
            grain = Reading.of(sampler.draw(own, brightness, visible, null, squares), false);
        }
    }

    void limit(double mostSigma) {
        grain = grain.sigma() > mostSigma ? Grain.white(mostSigma) : grain;
    }

    private void take(Grain now) {
        readings = exceeds(now, grain, SUDDEN) || exceeds(grain, now, SUDDEN) ? 1 : readings + 1;
        grain = grain.towards(now, Math.max(LEAST_SHARE, 1.0 / readings));
        unsure = false;
    }

    private static boolean exceeds(Grain a, Grain b, double factor) {
        return a.sigma() * a.sigma() + 1 > factor * (b.sigma() * b.sigma() + 1);
    }
}
