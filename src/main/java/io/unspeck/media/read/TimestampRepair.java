package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avformat.av_guess_frame_rate;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_inv_q;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Ffmpeg;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;

/**
 * Repairs the timestamps of one opening of an input. Packets are put on a clock that starts at 0 and never jumps, and
 * each picture gets a time later than the one before. Times are in microseconds unless they are called ticks.
 */
final class TimestampRepair {
    /** Chosen: a step this long is checked against the packets that follow, since it may be a garbled timestamp. */
    private static final long SUSPECT_STEP_MICROS = 500_000;

    private final boolean jumps;
    private final boolean live;
    private final AVRational timeBase;
    private final AVRational frameRate;
    private final long origin;
    private final long shift;
    private final SpliceClock clock;
    private long lastTicks = AV_NOPTS_VALUE;
    private long nextTicks;

    /** @param resumeAt where the clock starts: not 0 after a reconnection */
    TimestampRepair(Demuxer demuxer, StreamChoice choice, long resumeAt) {
        AVRational own = choice.video().time_base();
        jumps = demuxer.allowsJumps();
        live = demuxer.isLive();
        timeBase = av_make_q(own.num(), own.den());
        frameRate = plausibleRate(demuxer, choice.video());
        origin = origin(choice, jumps);
        shift = resumeAt - origin;
        clock = new SpliceClock(shift, resumeAt);
        nextTicks = av_rescale_q(resumeAt, Ffmpeg.MICROSECONDS, timeBase);
    }

    private static AVRational plausibleRate(Demuxer demuxer, AVStream video) {
        for (AVRational rate : List.of(av_guess_frame_rate(demuxer.context(), video, null), video.avg_frame_rate())) {
            if (rate.num() > 0 && rate.den() > 0 && av_q2d(rate) <= 500) {
                return av_make_q(rate.num(), rate.den());
            }
        }
        return av_make_q(25, 1);
    }

    /** The earliest start of picture and sound. A negative start is an encoder's lead-in, and stays negative. */
    private static long origin(StreamChoice choice, boolean jumps) {
        long video = startOf(choice.video()).orElse(0);
        long earliest = choice.companions().stream()
                .filter(stream -> stream.codecpar().codec_type() == AVMEDIA_TYPE_AUDIO)
                .flatMapToLong(stream -> startOf(stream).stream())
                .filter(start -> !jumps || start > video - 3 * SpliceClock.LONGEST_GAP_MICROS)
                .reduce(video, Math::min);
        return Math.max(earliest, Math.min(video, 0));
    }

    private static OptionalLong startOf(AVStream stream) {
        return stream.start_time() == AV_NOPTS_VALUE
                ? OptionalLong.empty()
                : OptionalLong.of(av_rescale_q(stream.start_time(), stream.time_base(), Ffmpeg.MICROSECONDS));
    }

    /** The input's own time at which the clock starts. */
    long origin() {
        return origin;
    }

    AVRational frameRate() {
        return frameRate;
    }

    long frameDuration() {
        return Math.round(1e6 / av_q2d(frameRate));
    }

    /** When the picture after the last one is due. */
    long end() {
        return av_rescale_q(nextTicks, timeBase, Ffmpeg.MICROSECONDS);
    }

    /** When a packet is to be decoded, if it says. */
    static OptionalLong timeOf(AVPacket packet) {
        long ticks = packet.dts() != AV_NOPTS_VALUE ? packet.dts() : packet.pts();
        return ticks == AV_NOPTS_VALUE
                ? OptionalLong.empty()
                : OptionalLong.of(av_rescale_q(ticks, packet.time_base(), Ffmpeg.MICROSECONDS));
    }

    /**
     * Moves a packet to the clock.
     *
     * @param trackId the same for the streams that follow one another in a track
     * @param type the stream's media type
     * @param later gives the times of the lane's next packets, and is asked only when a step is in doubt
     */
    void restamp(AVPacket packet, int trackId, int type, Supplier<LongStream> later) {
        OptionalLong stated = timeOf(packet);
        if (stated.isEmpty()) {
            return;
        }
        long time = stated.getAsLong();
        long offset = shift;
        if (jumps && (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO)) {
            long duration = packet.duration() > 0
                    ? av_rescale_q(packet.duration(), packet.time_base(), Ffmpeg.MICROSECONDS)
                    : frameDuration();
            long error = garbledBy(trackId, time, later);
            offset = clock.offsetOf(trackId, time - error, duration) - error;
        } else if (jumps) {
            offset = clock.offsetOfSparse(time);
        }
        long ticks = av_rescale_q(offset, Ffmpeg.MICROSECONDS, packet.time_base());
        if (packet.pts() != AV_NOPTS_VALUE) {
            packet.pts(packet.pts() + ticks);
        }
        if (packet.dts() != AV_NOPTS_VALUE) {
            packet.dts(packet.dts() + ticks);
        }
    }

    /** A step that the stream soon takes back is a garbled timestamp, not a gap. Returns its size, or 0. */
    private long garbledBy(int trackId, long time, Supplier<LongStream> later) {
        long step = clock.deviation(trackId, time);
        boolean takenBack = step >= SUSPECT_STEP_MICROS
                && !live
                && later.get()
                        .limit(16)
                        .map(next -> clock.deviation(trackId, next))
                        .anyMatch(next -> next >= 0 && next < Math.min(step, 2 * SUSPECT_STEP_MICROS));
        return takenBack ? step : 0;
    }

    /** Gives a decoded picture a time later than the one before, and a duration. */
    void stamp(AVFrame picture) {
        long duration = picture.duration() > 0 ? picture.duration() : av_rescale_q(1, av_inv_q(frameRate), timeBase);
        long stated = picture.best_effort_timestamp();
        long ticks = stated == AV_NOPTS_VALUE ? nextTicks : stated;
        // No decoder shows a picture this long after it decodes it: the presentation time is garbled.
        long delay = picture.pkt_dts() == AV_NOPTS_VALUE ? 0 : stated - picture.pkt_dts();
        if (jumps && Math.abs(delay * av_q2d(timeBase)) > 1 && ticks > nextTicks) {
            ticks = Math.max(nextTicks, picture.pkt_dts());
        }
        lastTicks = lastTicks == AV_NOPTS_VALUE ? ticks : Math.max(ticks, lastTicks + 1);
        nextTicks = lastTicks + duration;
        picture.pts(lastTicks).duration(duration).time_base(timeBase);
    }
}
