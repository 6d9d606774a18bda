package io.unspeck.media.read;

import org.bytedeco.ffmpeg.avformat.AVStream;

/** A track beside the video: one stream, or several that follow one another when a broadcast changes its PIDs. */
public final class SourceTrack {
    private final AVStream description;
    private int stream;
    private boolean changing;

    SourceTrack(AVStream description) {
        this.description = description;
        this.stream = description.index();
    }

    /** Its first stream, as it began. Valid while the grabber is open. */
    public AVStream description() {
        return description;
    }

    /** Whether its codec or its sample rate changes on the way, so that it cannot be copied. */
    public boolean isChanging() {
        return changing;
    }

    void markChanging() {
        changing = true;
    }

    int type() {
        return description.codecpar().codec_type();
    }

    /** The index of the stream that carries it now. */
    int stream() {
        return stream;
    }

    void moveTo(int index) {
        stream = index;
    }
}
