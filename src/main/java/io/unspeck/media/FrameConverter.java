package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT2020_NCL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE240M;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;
import static org.bytedeco.ffmpeg.global.swscale.sws_alloc_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale_frame;

import java.util.List;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.jspecify.annotations.Nullable;

/** Converts or scales frames with libswscale, which is loaded only if that is ever needed. */
public final class FrameConverter implements AutoCloseable {
    private final FrameBuffer buffer = new FrameBuffer();
    private final AVFrame untagged = Ffmpeg.allocated(av_frame_alloc());
    private @Nullable SwsContext scaler;

    /** The result is valid until the next call. Primaries and transfer stay as they are. */
    public AVFrame convert(AVFrame source, int format, int width, int height, int range, int matrix) {
        if (scaler == null) {
            scaler = Ffmpeg.allocated(sws_alloc_context());
            av_opt_set(scaler, "sws_flags", "bicubic+accurate_rnd+full_chroma_int+full_chroma_inp", 0);
        }
        AVFrame target = buffer.next(format, width, height, source);
        // libswscale refuses tags that it has no formula for, even those that it is not asked to change.
        Ffmpeg.check(av_frame_ref(untagged, source), "cannot allocate a frame");
        for (AVFrame frame : List.of(untagged, target)) {
            frame.color_primaries(AVCOL_PRI_UNSPECIFIED).color_trc(AVCOL_TRC_UNSPECIFIED);
        }
        untagged.colorspace(nearestKnown(source.colorspace()));
        int code = sws_scale_frame(scaler, target.color_range(range).colorspace(nearestKnown(matrix)), untagged);
        av_frame_unref(untagged);
        Ffmpeg.check(code, "cannot convert " + PixelFormats.name(source.format()) + " to " + PixelFormats.name(format));
        return target.colorspace(matrix)
                .color_primaries(source.color_primaries())
                .color_trc(source.color_trc());
    }

    /** Whether colours of this matrix can be converted exactly. */
    public static boolean knows(int matrix) {
        return matrix <= AVCOL_SPC_SMPTE240M || matrix == AVCOL_SPC_BT2020_NCL;
    }

    private static int nearestKnown(int matrix) {
        return knows(matrix) ? matrix : AVCOL_SPC_BT2020_NCL;
    }

    @Override
    public void close() {
        if (scaler != null) {
            sws_freeContext(scaler);
            scaler = null;
        }
        buffer.close();
        av_frame_free(untagged);
    }
}
