package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_A53_CC;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_remove_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Ffmpeg;
import io.unspeck.picture.Plane;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the frame rate constant after a loss. A picture that has lost its timestamp gets one, and a picture that is
 * lost whole gets a copy of the one before. No picture is moved later, since that would delay all the intact ones
 * behind it.
 */
final class MissingFrameInserter implements AutoCloseable {
    /** Derived: the longest gap that the clock keeps, 10 s, at 60 frames a second. */
    private static final int MOST_MISSING_FRAMES = 600;

    /**
     * Chosen: after a lost key frame, the H.264 decoder hands out the pictures before it up to this many frames late.
     */
    private static final int LONGEST_DISORDER_FRAMES = 4;

    private final long frameTicks;
    private final int mostHeld;
    private final Consumer<DecodedPicture> next;
    private final AVFrame last = Ffmpeg.allocated(av_frame_alloc());
    private final PriorityQueue<DecodedPicture> early = new PriorityQueue<>(
            Comparator.comparingLong(picture -> picture.frame().pts()));
    private @Nullable Plane wholeMask;
    private int unreportedLosses;

    /** @param waits false holds no picture back */
    MissingFrameInserter(long frameTicks, boolean waits, Consumer<DecodedPicture> next) {
        this.frameTicks = Math.max(1, frameTicks);
        this.mostHeld = waits ? LONGEST_DISORDER_FRAMES : 0;
        this.next = next;
    }

    /**
     * Takes over the next picture.
     *
     * @param afterLoss false leaves the times alone, since they may be irregular on purpose
     * @param steady whether the stream has a constant rate, so that a pause means missing pictures
     */
    void add(DecodedPicture picture, boolean afterLoss, boolean steady) {
        AVFrame frame = picture.frame();
        if (frame.pts() == AV_NOPTS_VALUE || !afterLoss || !steady || last.pts() == AV_NOPTS_VALUE) {
            flush();
            if (frame.pts() == AV_NOPTS_VALUE && afterLoss && last.pts() != AV_NOPTS_VALUE) {
                stamp(frame, last.pts() + frameTicks);
            }
            pass(picture);
            return;
        }
        early.add(picture);
        while (!early.isEmpty()
                && (early.size() > mostHeld || missingBefore(early.element().frame()) <= 0)) {
            passInStep(early.remove());
        }
    }

    /** Stops waiting for missing pictures. */
    void flush() {
        while (!early.isEmpty()) {
            passInStep(early.remove());
        }
    }

    private long missingBefore(AVFrame frame) {
        return (frame.pts() - last.pts() - Math.max(frameTicks, last.duration()) + frameTicks / 4) / frameTicks;
    }

    private void passInStep(DecodedPicture picture) {
        AVFrame frame = picture.frame();
        if (frame.pts() <= last.pts()) {
            // Its time has been shown already.
            unreportedLosses += picture.lost();
            picture.close();
            return;
        }
        long count = missingBefore(frame);
        long first = last.pts() + Math.max(frameTicks, last.duration());
        for (int i = 0; i < count && count <= MOST_MISSING_FRAMES; i++) {
            AVFrame copy = Ffmpeg.allocated(av_frame_clone(last));
            av_frame_remove_side_data(copy, AV_FRAME_DATA_A53_CC);
            next.accept(new DecodedPicture(
                    stamp(copy, first + i * frameTicks).duration(frameTicks), 0, wholeMaskOf(copy), true));
        }
        stamp(frame, frame.pts());
        pass(picture);
    }

    private void pass(DecodedPicture picture) {
        av_frame_unref(last);
        Ffmpeg.check(av_frame_ref(last, picture.frame()), "cannot allocate a frame");
        next.accept(new DecodedPicture(
                picture.frame(), picture.lost() + unreportedLosses, picture.damageMask(), picture.missing()));
        unreportedLosses = 0;
    }

    /** A long gap has hundreds of missing pictures, which share one mask. */
    private Plane wholeMaskOf(AVFrame frame) {
        if (wholeMask == null || wholeMask.width() != frame.width() || wholeMask.height() != frame.height()) {
            wholeMask = DecodedPicture.whole(frame);
        }
        return wholeMask;
    }

    private static AVFrame stamp(AVFrame frame, long pts) {
        return frame.pts(pts)
                .best_effort_timestamp(pts)
                .pkt_dts(frame.pkt_dts() == AV_NOPTS_VALUE ? AV_NOPTS_VALUE : pts);
    }

    @Override
    public void close() {
        early.forEach(DecodedPicture::close);
        early.clear();
        av_frame_free(last);
    }
}
