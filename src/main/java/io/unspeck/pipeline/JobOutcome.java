package io.unspeck.pipeline;

import io.unspeck.report.JobReport;
import io.unspeck.report.JobTotals;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How the work on a job's frames ended.
 *
 * @param output the name under which the video stands
 * @param settings those in effect at the last frame
 * @param keptFrames how many of the frames an earlier run or another machine had cleaned
 */
record JobOutcome(
        Optional<String> output,
        boolean cancelled,
        String settings,
        JobTotals totals,
        long keptFrames,
        @Nullable JobReport report) {}
