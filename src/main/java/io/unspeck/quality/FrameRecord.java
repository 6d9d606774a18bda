package io.unspeck.quality;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.FrameReport;
import java.util.List;
import io.unspeck.api.model.Noise;
import org.jspecify.annotations.Nullable;
import java.util.Optional;
import io.unspeck.api.model.Scores;

/** The measurements of one frame. */
public record FrameRecord(
        long frame,
        double seconds,
        Filter filter,
        List<Noise> noise,
        double changedFraction,
        double filterMillis,
        double delayMillis,
        long dropped,
        boolean damaged,
        @Nullable Gain gain)
        implements FrameReport {

    @Override
    public Optional<Scores> scores() {
        return Optional.ofNullable(gain);
    }
}
