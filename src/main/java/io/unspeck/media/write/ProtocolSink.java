package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avformat.avio_closep;

import org.bytedeco.ffmpeg.avformat.AVIOContext;

/** A file or a connection that FFmpeg writes with its own protocol. */
record ProtocolSink(AVIOContext io) implements ByteSink {
    @Override
    public int finish() {
        return avio_closep(io);
    }

    @Override
    public void close() {
        avio_closep(io);
    }
}
