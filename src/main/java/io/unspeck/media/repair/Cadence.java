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
import io.unspeck.picture.Plane;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the beat of the pictures after a loss: one that has lost its time gets one, and one that is lost gets a stand-in.
 * A picture is never moved later, since that would move all the sound pictures behind it.
 */
final class Cadence implements AutoCloseable {
    /** As many as the clock keeps a gap for, at 60 a second. */
    private static final int MOST_MISSING = 600;

    /** After a lost key frame, the H.264 decoder hands out the pictures before it among later ones, at most this many late. */
    private static final int LONGEST_DISORDER = 4;

    private final long frameTicks;
    private final int mostHeld;
    private final Consumer<Decoded> next;
    private final AVFrame last = Ffmpeg.allocated(av_frame_alloc());
    private final PriorityQueue<Decoded> early = new PriorityQueue<>(
            Comparator.comparingLong(picture -> picture.frame().pts()));
    private @Nullable Plane wholeMask;
    private int unreportedLosses;

    /** @param waits false holds no picture back */
    Cadence(long frameTicks, boolean waits, Consumer<Decoded> next) {
        this.frameTicks = Math.max(1, frameTicks);
        this.mostHeld = waits ? LONGEST_DISORDER : 0;
        this.next = next;
    }

    /**
     * Takes over the next picture.
     *
     * @param afterLoss false leaves the times alone, since they may be irregular on purpose
     * @param steady whether the stream has a constant rate, so that a pause means missing pictures
     */
    void add(Decoded picture, boolean afterLoss, boolean steady) {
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

    private void passInStep(Decoded picture) {
        AVFrame frame = picture.frame();
        if (frame.pts() <= last.pts()) {
            // Its time has been shown already.
            unreportedLosses += picture.lost();
            picture.close();
            return;
        }
        long count = missingBefore(frame);
        long first = last.pts() + Math.max(frameTicks, last.duration());
        for (int i = 0; i < count && count <= MOST_MISSING; i++) {
            AVFrame copy = Ffmpeg.allocated(av_frame_clone(last));
            av_frame_remove_side_data(copy, AV_FRAME_DATA_A53_CC);
            next.accept(
                    new Decoded(stamp(copy, first + i * frameTicks).duration(frameTicks), 0, wholeMaskOf(copy), true));
        }
        stamp(frame, frame.pts());
        pass(picture);
    }

    private void pass(Decoded picture) {
        av_frame_unref(last);
        Ffmpeg.check(av_frame_ref(last, picture.frame()), "cannot allocate a frame");
        next.accept(
                new Decoded(picture.frame(), picture.lost() + unreportedLosses, picture.exposure(), picture.missing()));
        unreportedLosses = 0;
    }

    /** A long gap has hundreds of missing pictures, which share one mask. */
    private Plane wholeMaskOf(AVFrame frame) {
        if (wholeMask == null || wholeMask.width() != frame.width() || wholeMask.height() != frame.height()) {
            wholeMask = Decoded.whole(frame);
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
        early.forEach(Decoded::close);
        early.clear();
        av_frame_free(last);
    }
}
