package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;
import static org.bytedeco.ffmpeg.global.swscale.sws_alloc_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale_frame;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.jspecify.annotations.Nullable;

/** Converts or scales frames with libswscale, which is loaded only if that is ever needed. */
public final class Converter implements AutoCloseable {
    private final FrameBuffer buffer = new FrameBuffer();
    private @Nullable SwsContext scaler;

    /** The result is valid until the next call. Primaries and transfer stay as they are. */
    public AVFrame convert(AVFrame source, int format, int width, int height, int range, int matrix) {
        if (scaler == null) {
            scaler = Ffmpeg.allocated(sws_alloc_context());
            av_opt_set(scaler, "sws_flags", "bicubic+accurate_rnd+full_chroma_int+full_chroma_inp", 0);
        }
        AVFrame target = buffer.next(format, width, height, source);
        target.color_range(range).colorspace(matrix);
        Ffmpeg.check(
                sws_scale_frame(scaler, target, source),
                "cannot convert " + PixelFormats.name(source.format()) + " to " + PixelFormats.name(format));
        return target;
    }

    @Override
    public void close() {
        if (scaler != null) {
            sws_freeContext(scaler);
            scaler = null;
        }
        buffer.close();
    }
}
