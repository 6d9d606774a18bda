package io.unspeck.media.write;

import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** Takes the packets of one stream other than the video to the output. */
interface TrackWriter extends AutoCloseable {
    /** Returns false if the packet was garbled and is lost. */
    boolean write(AVPacket packet);

    /** Prepares for packets of another codec than the first, or returns false if it cannot take them. */
    default boolean changeTo(int codec) {
        return false;
    }

    /** Writes what is still held back. */
    default void drain() {}

    @Override
    default void close() {}
}
