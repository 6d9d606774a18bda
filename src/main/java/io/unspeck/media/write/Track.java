package io.unspeck.media.write;

import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** Takes the packets of one stream other than the video to the output. */
interface Track extends AutoCloseable {
    /** Returns false if the packet was garbled and is lost. */
    boolean write(AVPacket packet);

    /** Writes what is still held back. */
    default void drain() {}

    @Override
    default void close() {}
}
