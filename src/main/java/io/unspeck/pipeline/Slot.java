package io.unspeck.pipeline;

import io.unspeck.api.model.Settings;
import io.unspeck.api.model.View;
import io.unspeck.filter.FieldFilter;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.media.VideoFrame;
import io.unspeck.picture.Picture;
import io.unspeck.simulate.Simulation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One frame's place in the pipeline, with every picture made from it. A slot goes round and is used again. */
public final class Slot {
    final VideoFrame source = new VideoFrame();
    Simulation simulation = Simulation.NONE;
    Settings settings = Settings.defaults();
    FieldFilter.Outcome outcome = new FieldFilter.Outcome(List.of(), "");
    LiveEffort effort = LiveEffort.FULL;
    double filterMillis;
    double delayMillis;

    private @Nullable Picture damaged;
    private @Nullable Picture struck;
    private @Nullable Picture result;
    private @Nullable Picture withGrain;

    /** The picture as it was decoded. */
    public Picture decoded() {
        return source.picture();
    }

    /** What the filter is given: the decoded picture, or a damaged copy of it if noise is simulated. */
    public Picture noisy() {
        if (simulation.isEmpty()) {
            return decoded();
        }
        damaged = Picture.reuse(damaged, decoded().format());
        return damaged;
    }

    /** Where the simulated noise struck. */
    public Picture struck() {
        struck = Picture.reuse(struck, decoded().format());
        return struck;
    }

    public Picture result() {
        result = Picture.reuse(result, decoded().format());
        return result;
    }

    /** The result before its grain was removed, if the view needs that. */
    @Nullable
    Picture withGrain() {
        withGrain = settings.view() == View.DEFECTS
                ? Picture.reuse(withGrain, decoded().format())
                : null;
        return withGrain;
    }

    public VideoFrame source() {
        return source;
    }
}
