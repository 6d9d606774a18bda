package io.unspeck.media.repair;

import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_A53_CC;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_remove_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Ffmpeg;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Keeps the beat of the pictures after a loss: one that has lost its time gets one, and one that is lost a stand-in. */
final class Cadence implements AutoCloseable {
    /** As many as the clock keeps a gap for, at 60 a second. */
    private static final int MOST_MISSING = 600;

    private final long frameTicks;
    private final AVFrame last = Ffmpeg.allocated(av_frame_alloc());

    Cadence(long frameTicks) {
        this.frameTicks = Math.max(1, frameTicks);
    }

    /**
     * Takes the next picture, and gives a copy of the last one for each that is missing before it.
     *
     * @param afterLoss false leaves the times alone, since they may be irregular on purpose
     */
    void follow(AVFrame frame, boolean afterLoss, Consumer<AVFrame> missing) {
        if (afterLoss && last.pts() != AV_NOPTS_VALUE) {
            long step = Math.max(frameTicks, last.duration());
            long pts =
                    frame.pts() == AV_NOPTS_VALUE || frame.pts() <= last.pts() ? last.pts() + frameTicks : frame.pts();
            long count = (pts - last.pts() - step + frameTicks / 4) / frameTicks;
            for (int i = 0; i < count && count <= MOST_MISSING; i++) {
                AVFrame copy = Ffmpeg.allocated(av_frame_clone(last));
                av_frame_remove_side_data(copy, AV_FRAME_DATA_A53_CC);
                missing.accept(stamp(copy, last.pts() + step + i * frameTicks).duration(frameTicks));
            }
            stamp(frame, pts);
        }
        av_frame_unref(last);
        Ffmpeg.check(av_frame_ref(last, frame), "cannot allocate a frame");
    }

    private static AVFrame stamp(AVFrame frame, long pts) {
        return frame.pts(pts).best_effort_timestamp(pts).pkt_dts(Math.min(frame.pkt_dts(), pts));
    }

    @Override
    public void close() {
        av_frame_free(last);
    }
}
