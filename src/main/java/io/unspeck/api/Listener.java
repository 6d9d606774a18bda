package io.unspeck.api;

import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Summary;
import java.net.URI;

/** Follows a {@link Job}. It is called on the job's own threads; while it runs, the job waits. */
@FunctionalInterface
public interface Listener {
    /** Called for each frame, in order, once it is filtered. An exception thrown here fails the job. */
    void frame(FrameReport report);

    /**
     * The input is open.
     *
     * @param expectedFrames an estimate for showing progress, or 0 if there is none
     */
    default void started(long expectedFrames) {}

    /** Something was converted, left out or found damaged. The {@link Summary} repeats it. */
    default void warning(String message) {}

    /** The page asked for with {@link Job#preview} is being served. */
    default void previewing(URI page) {}
}
