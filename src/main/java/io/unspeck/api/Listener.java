package io.unspeck.api;

import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Summary;
import java.net.URI;
import java.time.Duration;

/** Follows a {@link Job}. It is called on the job's own threads; while it runs, the job waits. */
@FunctionalInterface
public interface Listener {
    /**
     * Called for each frame, in order, once it is filtered; also for those that an earlier run of a long job has kept.
     * An exception thrown here fails the job.
     */
    void frame(FrameReport report);

    /**
     * The input is open.
     *
     * @param expectedFrames an estimate for showing progress, or 0 if there is none
     */
    default void started(long expectedFrames) {}

    /**
     * A long job goes on with the work that an earlier run has kept.
     *
     * @param at the time in the output of the first frame that is still to be cleaned
     */
    default void resumed(long keptFrames, Duration at) {}

    /** A long job has this many frames done. On many cores that runs ahead of {@link #frame}, which keeps their order. */
    default void advanced(long frames) {}

    /** Something was converted, left out or found damaged. The {@link Summary} repeats it. */
    default void warning(String message) {}

    /** The page asked for with {@link Job#preview} is being served. */
    default void previewing(URI page) {}
}
