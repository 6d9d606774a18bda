package io.unspeck.pipeline;

import io.unspeck.media.VideoInfo;
import io.unspeck.report.FrameRecord;

/** Watches a job. It is called on the job's measuring thread, and must copy any picture that it wants to keep. */
public interface Observer {
    /** The input is open. */
    default void started(VideoInfo video) {}

    void frame(FrameRecord record, Slot slot);

    /** Called once for each distinct warning, on any of the job's threads. */
    default void warning(String message) {}
}
