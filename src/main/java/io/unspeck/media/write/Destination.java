package io.unspeck.media.write;

import java.util.Optional;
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

    /**
     * After a failure, keeps what was recorded of an input that cannot be read again.
     *
     * @return words that say where it is, the first time only
     */
    Optional<String> rescue();

    static String describeRescue(Object place) {
        return "what was recorded until then is in " + place;
    }

    /** Removes what was neither finished nor rescued. */
    @Override
    void close();
}
