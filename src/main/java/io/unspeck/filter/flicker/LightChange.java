package io.unspeck.filter.flicker;

import java.util.List;

/**
 * What the survey has measured between a frame and the one before.
 *
 * @param followsOn false at the start of a shot
 * @param exposures one for each plane, or for the luma alone; empty where the light was steady and nothing was measured
 * @param profiles for the same planes
 * @param upwardShift how much lower the scene was in the frame before, as a share of the height
 */
record LightChange(boolean followsOn, List<ExposureChange> exposures, List<RowProfile> profiles, double upwardShift) {
    static LightChange unmeasured(boolean followsOn) {
        return new LightChange(followsOn, List.of(), List.of(), 0);
    }

    boolean isMeasured() {
        return !exposures.isEmpty();
    }

    ExposureChange exposure(int plane) {
        return plane < exposures.size() ? exposures.get(plane) : ExposureChange.NONE;
    }
}
