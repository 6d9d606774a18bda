package io.unspeck.report;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Noise;
import io.unspeck.api.model.Scores;
import io.unspeck.diagnosis.Finding;
import io.unspeck.score.ScorePair;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The measurements of one frame.
 *
 * @param effortLowered by how many levels the filter did less in order to keep up with live input
 */
public record FrameRecord(
        long frame,
        double seconds,
        Filter filter,
        List<Noise> noise,
        List<Finding> findings,
        double changedFraction,
        int effortLowered,
        double filterMillis,
        double delayMillis,
        long dropped,
        boolean damaged,
        int lostPackets,
        double repairedFraction,
        @Nullable ScorePair gain)
        implements FrameReport {

    /** The same under another number, for a job that drops no frames. */
    public FrameRecord renumbered(long number) {
        return new FrameRecord(
                number,
                seconds,
                filter,
                noise,
                findings,
                changedFraction,
                effortLowered,
                filterMillis,
                delayMillis,
                0,
                damaged,
                lostPackets,
                repairedFraction,
                gain);
    }

    @Override
    public Optional<Scores> scores() {
        return Optional.ofNullable(gain);
    }
}
