package io.unspeck.media.write;

import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** Where encoded video goes: a container, or one file a picture. */
interface Destination extends AutoCloseable {
    void writeVideo(AVPacket packet);

    /**
     * Completes the output.
     *
     * @param whole false keeps it under a name that says it is partial
     * @return the name under which the output now stands
     */
    String finish(boolean whole);

    /** Removes what was not finished. */
    @Override
    void close();
}
