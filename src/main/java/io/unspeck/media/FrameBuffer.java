package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_copy_props;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_is_writable;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Owns a frame whose pixel memory is used again for as long as no encoder still holds it. */
public final class FrameBuffer implements AutoCloseable {
    private final AVFrame memory = Ffmpeg.allocated(av_frame_alloc());
    private final AVFrame lent = Ffmpeg.allocated(av_frame_alloc());

    /** A frame to write pixels into, with the given properties, valid until the next call. */
    public AVFrame next(int format, int width, int height, AVFrame properties) {
        av_frame_unref(lent);
        boolean fits = memory.format() == format && memory.width() == width && memory.height() == height;
        if (!fits || av_frame_is_writable(memory) == 0) {
            av_frame_unref(memory);
            memory.format(format).width(width).height(height);
            Ffmpeg.check(av_frame_get_buffer(memory, 0), "cannot allocate a frame");
        }
        Ffmpeg.check(av_frame_ref(lent, memory), "cannot allocate a frame");
        Ffmpeg.check(av_frame_copy_props(lent, properties), "cannot copy a frame's properties");
        return lent;
    }

    @Override
    public void close() {
        av_frame_free(lent);
        av_frame_free(memory);
    }
}
