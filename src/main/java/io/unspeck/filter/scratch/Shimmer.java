package io.unspeck.filter.scratch;

import static io.unspeck.filter.scratch.BandProfiles.BANDS;

import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.scratch.BandProfiles.Cuts;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Measures how a line shimmers: by what share its depth changes from frame to frame, beyond what the picture beside it does.
 * Each frame is another piece of film, so a scratch is never the same twice. A real line, such as a pole, keeps its depth.
 */
final class Shimmer {
    /** Chosen, in pixels of a picture of the usual width: the widest pole that passes for a thin line. */
    private static final float POLE_WIDTH_PIXELS = 3;

    /** Chosen: depths are compared with those so many sightings ago. */
    private static final int LAG_SIGHTINGS = 3;

    private static final float BLACK_LEVEL = 16;

    private final int scale;
    private final Deque<Depths> history = new ArrayDeque<>();
    private float sum;
    private float weight;

    /** Cuts across the line, and across the picture beside it, where they change only with the scene and the grain. */
    private record Depths(UprightLine line, Cuts own, Cuts left, Cuts right) {}

    Shimmer(int scale) {
        this.scale = scale;
    }

    void add(UprightLine line, BandProfiles profiles) {
        int aside = LineTrack.BESIDE_PIXELS * scale;
        Depths now = new Depths(line, profiles.cuts(line, 0), profiles.cuts(line, -aside), profiles.cuts(line, aside));
        if (!history.isEmpty()) {
            sum = LineTrack.MEMORY * sum + history.size() * shimmerBetween(history.element(), now, profiles);
            weight = LineTrack.MEMORY * weight + history.size();
        }
        history.add(now);
        if (history.size() > LAG_SIGHTINGS) {
            history.remove();
        }
    }

    /** The fading mean, as a share of the depth; 0 until the line has been seen three times. */
    float share() {
        return history.size() < LAG_SIGHTINGS ? 0 : sum / weight;
    }

    /** The change of a line's depth that neither flicker nor its surroundings account for, as a share of the depth. */
    private float shimmerBetween(Depths before, Depths now, BandProfiles profiles) {
        float depthBefore = Math.max(1, Math.abs(RobustStats.median(before.own.areas())));
        float depth = Math.max(1, Math.abs(RobustStats.median(now.own.areas())));
        float light = Math.max(1, RobustStats.median(now.own.sides()) - BLACK_LEVEL)
                / Math.max(1, RobustStats.median(before.own.sides()) - BLACK_LEVEL);
        float flicker = RobustStats.clamp(depth / depthBefore, Math.min(1, light), Math.max(1, light));
        // A thin line of the scene changes its depth as it moves between the pixels, so only one that stays is held to
        // that.
        boolean stayed = Math.abs(now.line.x() - before.line.x()) < scale;
        float own = typicalChange(before.own, now.own, stayed ? flicker : depth / depthBefore);
        // The track may have hopped to the next ridge of a moulding. The old one is then still nearby, as it was.
        for (float offset = -LineTracker.LONGEST_STEP_PIXELS;
                offset <= LineTracker.LONGEST_STEP_PIXELS;
                offset += 0.5f) {
            Cuts near = profiles.cuts(before.line, now.line.x() - before.line.x() + offset * scale);
            float change = typicalChange(before.own, near, 1);
            own = change < own / 3 ? change : own;
        }
        float beside = Math.min(typicalChange(before.left, now.left, 1), typicalChange(before.right, now.right, 1));
        return Math.min(1, Math.max(0, own - beside) / depth);
    }

    private float typicalChange(Cuts before, Cuts now, float gain) {
        float[] changes = new float[BANDS];
        for (int band = 0; band < BANDS; band++) {
            float change = now.areas()[band] - gain * before.areas()[band];
            // A pole stands out less when something of its own shade passes behind it.
            float byBackground = POLE_WIDTH_PIXELS * scale * (before.sides()[band] - now.sides()[band]);
            changes[band] =
                    Math.abs(change - RobustStats.clamp(change, Math.min(0, byBackground), Math.max(0, byBackground)));
        }
        return RobustStats.median(changes);
    }
}
