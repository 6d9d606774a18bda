package io.unspeck.filter.grain;

import io.unspeck.filter.motion.Neighbour;
import io.unspeck.noise.Grain;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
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

    /** Takes the first of the other frames that shows the same scene. With none, an earlier reading stands. */
    void measure(WordPlane own, Brightness brightness, List<Supplier<Neighbour>> others) {
        int squares = readings == 0 ? FIRST_SQUARES : SQUARES;
        boolean doubted = unsure;
        unsure = true;
        for (Supplier<Neighbour> other : others) {
            Blocks pairs = sampler.draw(own, brightness, other.get(), squares);
            if (Reading.spansACut(pairs)) {
                continue;
            }
            Grain now = Reading.of(pairs, true);
            // A caption or bars that stay hide a cut, so a rise must be seen twice.
            if (readings > 0 && !doubted && exceeds(now, grain, Math.sqrt(SUDDEN))) {
                doubted = true;
                continue;
            }
            readings = exceeds(now, grain, SUDDEN) || exceeds(grain, now, SUDDEN) ? 1 : readings + 1;
            grain = grain.towards(now, Math.max(LEAST_SHARE, 1.0 / readings));
            unsure = false;
            return;
        }
        if (readings == 0 && others.size() < 2) {
            grain = Reading.of(sampler.draw(own, brightness, null, squares), false);
        }
    }

    private static boolean exceeds(Grain a, Grain b, double factor) {
        return a.sigma() * a.sigma() + 1 > factor * (b.sigma() * b.sigma() + 1);
    }
}
