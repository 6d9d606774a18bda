package io.unspeck.filter.impulse;

import static java.util.Objects.requireNonNull;

import io.unspeck.filter.step.Frame;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import org.jspecify.annotations.Nullable;

/** How far the repair of one plane of one frame has come, and what it carries from pass to pass. */
final class RepairState {
    private final Frame frame;
    private final int plane;
    private final Impulses impulses;

    /** The latest estimate without impulses, and how many passes have gone into it. */
    @Nullable
    WordPlane estimate;

    int passes;

    /** What one pass hands to the next. The scale is null until a round has measured it. */
    @Nullable
    TileStore odds;

    @Nullable
    TileStore trust;

    @Nullable
    TileStore scale;

    RepairState(Frame frame, int plane, Impulses impulses) {
        this.frame = frame;
        this.plane = plane;
        this.impulses = impulses;
    }

    Plane noisy() {
        return frame.plane(plane);
    }

    Impulses impulses() {
        return impulses;
    }

    WordPlane estimate() {
        return requireNonNull(estimate);
    }
}
