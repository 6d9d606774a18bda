package io.unspeck.media.write;

import java.util.Optional;
import org.bytedeco.ffmpeg.avformat.AVIOContext;

/** One open file, pipe or connection that a muxer writes to. */
interface ByteSink extends AutoCloseable {
    AVIOContext io();

    /** Completes and closes it. Returns 0 only with proof that the bytes have arrived, and otherwise an error code. */
    int finish();

    /** Why it failed, if the error code cannot say. */
    default Optional<String> failure() {
        return Optional.empty();
    }

    /** Releases it, whether or not it was finished. */
    @Override
    void close();
}
