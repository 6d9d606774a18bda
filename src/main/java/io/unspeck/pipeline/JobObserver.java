package io.unspeck.pipeline;

import io.unspeck.media.VideoInfo;
import io.unspeck.report.FrameRecord;
import java.time.Duration;

/** Watches a job. It is called on the job's measuring thread, and must copy any picture that it wants to keep. */
public interface JobObserver {
    /** The input is open. */
    default void started(VideoInfo video) {}

    void frame(FrameRecord record, Slot slot);

    /** Takes the place of {@link #frame} in a long job, whose frames may have been cleaned earlier or elsewhere. */
    default void frameOfAPart(FrameRecord record) {}

    /** A long job takes over frames that were kept, and goes on at this time. */
    default void resumed(long keptFrames, Duration at) {}

    /** A long job has this many frames done, in whatever order. */
    default void advanced(long frames) {}

    /** Called once for each distinct warning, on any of the job's threads. */
    default void warning(String message) {}
}
