package io.unspeck.filter.auto;

import static java.util.Objects.requireNonNull;

import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.Pyramid;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One picture on its way through the filter, with what has been worked out about it so far. */
final class Shot {
    /** The input; a copy of it once the picture has been the current one. */
    Plane noisy;

    /** How many times the same picture is still to come out. */
    int showings = 1;

    @Nullable
    Shot before;

    @Nullable
    Shot after;

    @Nullable
    Diagnosis diagnosis;

    /** The latest estimate without impulses, and how many sweeps have gone into it. */
    @Nullable
    WordPlane estimate;

    int sweeps;

    @Nullable
    TileStore odds;

    @Nullable
    TileStore trust;

    /** Null until a round of judging has measured it. */
    @Nullable
    TileStore scale;

    @Nullable
    Pyramid pyramid;

    @Nullable
    MotionField backward;

    @Nullable
    MotionField forward;

    /** The share of the pixels that the last sweep found in streaks. */
    double streaked;

    Shot(Plane noisy) {
        this.noisy = noisy;
    }

    boolean isAlone() {
        return before == null && after == null;
    }

    Diagnosis diagnosis() {
        return requireNonNull(diagnosis);
    }

    WordPlane estimate() {
        return requireNonNull(estimate);
    }

    /** The inputs just before and after this one, as far as they are known; for a first picture, the next two. */
    List<Plane> around() {
        List<Plane> planes = new ArrayList<>();
        if (before != null) {
            planes.add(before.noisy);
        }
        if (after != null) {
            planes.add(after.noisy);
        }
        if (before == null && after != null && after.after != null) {
            planes.add(after.after.noisy);
        }
        return planes;
    }

    /** The three nearest inputs, as far as there are any. */
    List<Plane> nearestThree() {
        List<Plane> planes = new ArrayList<>();
        Shot earlier = before;
        Shot later = after;
        while (planes.size() < 3 && (earlier != null || later != null)) {
            if (earlier != null) {
                planes.add(earlier.noisy);
                earlier = earlier.before;
            }
            if (later != null && planes.size() < 3) {
                planes.add(later.noisy);
                later = later.after;
            }
        }
        return planes;
    }
}
