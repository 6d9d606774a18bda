package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_A53_CC;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.SideData;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;

/**
 * Puts the pictures on the encoder's clock. Where the output has one fixed rate, it does a frame-rate conversion: a
 * picture is repeated through a pause, and left out where pictures come too fast, so that they stay in step with the sound.
 */
final class FrameRateAdapter implements AutoCloseable {
    /** A picture that is this far off its place, in frames, is worth a warning. Chosen to pass times rounded to milliseconds. */
    private static final double NOTICEABLE_FRAMES = 0.25;

    /** A picture that the ones before it have pushed this far behind the sound is left out. Chosen: below what one notices. */
    private static final double LONGEST_LAG_SECONDS = 0.1;

    private final Container container;
    private final AVRational timeBase;
    private final boolean fixedRate;
    private final Consumer<String> warnings;
    private final AVFrame previous = Ffmpeg.allocated(av_frame_alloc());
    private long lastPts = Long.MIN_VALUE;
    private long previousEnd;
    private double firstOffset;
    private boolean fillsTheStart = true;

    /** @param timeBase the encoder's, which is the length of a frame if the rate is fixed */
    FrameRateAdapter(Container container, AVRational timeBase, boolean fixedRate, Consumer<String> warnings) {
        this.container = container;
        // A copy: the encoder that owns the original is freed when a part ends.
        this.timeBase = av_make_q(timeBase.num(), timeBase.den());
        this.fixedRate = fixedRate;
        this.warnings = warnings;
    }

    /** The first picture to come is one from the middle of the video, so the time before it is no pause. */
    void beginMidway() {
        fillsTheStart = false;
    }

    /** @param source has the picture's time */
    void place(AVFrame frame, AVFrame source, Consumer<AVFrame> encoder) {
        boolean first = lastPts == Long.MIN_VALUE;
        long pts = Math.max(lastPts + 1, av_rescale_q(source.pts(), source.time_base(), timeBase));
        long duration = Math.max(1, av_rescale_q(source.duration(), source.time_base(), timeBase));
        double offset = source.pts() * av_q2d(source.time_base()) / av_q2d(timeBase) - pts;
        firstOffset = first ? offset : firstOffset;
        if (fixedRate && Math.abs(offset - firstOffset) > NOTICEABLE_FRAMES) {
            warn("frame times move");
        }
        if (container.needsEveryFrame() && offset < -1 && -offset * av_q2d(timeBase) > LONGEST_LAG_SECONDS) {
            warn("pictures that come too fast are left out");
            return;
        }
        if (container.needsEveryFrame()) {
            repeat(first ? frame : previous, first && !fillsTheStart ? 0 : pts, encoder);
            av_frame_unref(previous);
            Ffmpeg.check(av_frame_ref(previous, frame), "cannot allocate a frame");
            previousEnd = pts + duration;
            duration = 1;
        } else if (container.countsFrames() && !first && pts > lastPts + 1) {
            warn("the pauses between pictures are lost and the video gets shorter");
        }
        lastPts = pts;
        encoder.accept(frame.pts(pts).duration(duration).time_base(timeBase));
    }

    /** Fills the places before a time with a picture. Captions would be shown twice, so the copies have none. */
    private void repeat(AVFrame picture, long until, Consumer<AVFrame> encoder) {
        for (long pts = Math.max(0, lastPts + 1); pts < until; pts++) {
            warn("pictures are repeated to fill the pauses");
            AVFrame copy = Ffmpeg.allocated(av_frame_clone(picture));
            try {
                SideData.remove(copy, AV_FRAME_DATA_A53_CC);
                lastPts = pts;
                encoder.accept(copy.pts(pts).duration(1).time_base(timeBase));
            } finally {
                av_frame_free(copy);
            }
        }
    }

    /** Holds the last picture for as long as it lasts. */
    void finish(Consumer<AVFrame> encoder) {
        repeat(previous, previousEnd, encoder);
    }

    private void warn(String consequence) {
        warnings.accept("this output has a fixed frame rate and the input does not, so " + consequence
                + "; Matroska keeps the times");
    }

    @Override
    public void close() {
        av_frame_free(previous);
    }
}
