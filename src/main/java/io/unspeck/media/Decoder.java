package io.unspeck.media;

import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Turns the packets of one video into pictures. */
public interface Decoder extends AutoCloseable {
    /** Call only when {@link #receive} has nothing. */
    void send(AVPacket packet);

    /** No more packets come. */
    void drain();

    /** Returns false if it needs another packet or, once it drains, has no picture left. */
    boolean receive(AVFrame frame);

    /** Of the picture that was received last. */
    default RepairReport repair() {
        return RepairReport.NONE;
    }

    @Override
    void close();
}
