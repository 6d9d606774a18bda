package io.unspeck.filter.auto;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.List;
import java.util.function.Supplier;

/**
 * What the steps of one stream are made from.
 *
 * @param like planes of the sizes and depth to come
 */
record StepContext(
        Settings settings,
        Workers workers,
        MotionCache motion,
        PixelLayout layout,
        List<Plane> like,
        Supplier<LiveEffort> effort) {
    Preset preset() {
        return settings.preset().orElse(Preset.DEFAULT);
    }

    /** A strength as the user has set it, times {@code --strength}. */
    double strength(Parameter parameter, double usual) {
        return settings.get(parameter).orElse(usual)
                * settings.get(Parameter.STRENGTH).orElse(1);
    }
}
