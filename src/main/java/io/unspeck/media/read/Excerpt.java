package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.InputOptions;
import io.unspeck.media.SampleRateChange;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** The part of an input that {@code --start} and {@code --duration} select. Times are in microseconds. */
public final class Excerpt {
    /** Derived: Matroska rounds times to milliseconds, which must not move a frame across a cut. */
    private static final long TOLERANCE_MICROS = 1000;

    private final long start;
    private final long length;
    private long zero;
    private long end = Long.MAX_VALUE;

    Excerpt(InputOptions options) {
        start = options.start().toNanos() / 1000;
        length = options.duration() == null ? -1 : options.duration().toNanos() / 1000;
    }

    boolean isBefore(long time) {
        return start > 0 && time < start - TOLERANCE_MICROS;
    }

    /** The time at which the user asked to begin. */
    long start() {
        return start;
    }

    /** Whether the cut lies in a pause between two pictures, as variable-rate video has, and not just between two frames. */
    boolean beginsInAPause(long nextPicture, long frameDuration) {
        return start > 0 && nextPicture - start > frameDuration + frameDuration / 2;
    }

    /** Whether a packet is over before the first frame that can be kept. */
    boolean isBefore(AVPacket packet) {
        return packet.pts() != AV_NOPTS_VALUE
                && isBefore(av_rescale_q(packet.pts() + packet.duration(), packet.time_base(), Ffmpeg.MICROSECONDS));
    }

    boolean isAfter(long time) {
        return time >= end - TOLERANCE_MICROS;
    }

    /** Fixes both ends at the first frame that is kept, or at the cut if there is no picture yet. */
    void begin(long firstFrame) {
        zero = start > 0 ? firstFrame : 0;
        if (length >= 0) {
            end = firstFrame + Math.max(length, 2 * TOLERANCE_MICROS);
        }
    }

    /** The time of the input that becomes 0 in the output. */
    public long zero() {
        return zero;
    }

    public long end() {
        return end;
    }

    /** Moves a subtitle to the output's clock and cuts it at both ends, or returns false if it is never on screen. */
    public boolean trimSubtitle(AVPacket packet) {
        if (packet.pts() == AV_NOPTS_VALUE || packet.duration() <= 0) {
            return trim(packet);
        }
        long from = start > 0 ? Math.max(packet.pts(), ticks(zero, packet)) : packet.pts();
        long to = packet.pts() + packet.duration();
        to = end == Long.MAX_VALUE ? to : Math.min(to, ticks(end, packet));
        long moved = from - ticks(zero, packet);
        packet.pts(moved).dts(moved).duration(to - from);
        return to > from;
    }

    /**
     * Moves PCM to the output's clock and cuts it to the sample, or returns false if none is left. A capture card may put a
     * whole second into one packet.
     *
     * @param sampleBytes of one sample of all channels
     */
    public boolean trimPcm(AVPacket packet, int sampleBytes, int usualRate) {
        if (packet.pts() == AV_NOPTS_VALUE || (start == 0 && end == Long.MAX_VALUE)) {
            return true;
        }
        AVRational sample = av_make_q(1, SampleRateChange.of(packet).orElse(usualRate));
        long first = av_rescale_q(packet.pts(), packet.time_base(), sample);
        long count = packet.size() / sampleBytes;
        long from = start > 0 ? Math.max(0, av_rescale_q(zero, Ffmpeg.MICROSECONDS, sample) - first) : 0;
        long to =
                end == Long.MAX_VALUE ? count : Math.min(count, av_rescale_q(end, Ffmpeg.MICROSECONDS, sample) - first);
        if (to <= from) {
            return false;
        }
        long moved = from > 0 ? 0 : packet.pts() - ticks(zero, packet);
        packet.data(packet.data().getPointer(from * sampleBytes)).size((int) (to - from) * sampleBytes);
        packet.pts(moved).dts(moved).duration(av_rescale_q(to - from, sample, packet.time_base()));
        return true;
    }

    private static long ticks(long micros, AVPacket packet) {
        return av_rescale_q(micros, Ffmpeg.MICROSECONDS, packet.time_base());
    }

    /** Moves a packet that cannot be cut to the output's clock, or returns false if it begins outside. */
    public boolean trim(AVPacket packet) {
        if (packet.pts() == AV_NOPTS_VALUE) {
            return true;
        }
        long time = av_rescale_q(packet.pts(), packet.time_base(), Ffmpeg.MICROSECONDS);
        if (isAfter(time) || (start > 0 && time < zero)) {
            return false;
        }
        long shift = ticks(zero, packet);
        packet.pts(packet.pts() - shift);
        if (packet.dts() != AV_NOPTS_VALUE) {
            packet.dts(packet.dts() - shift);
        }
        return true;
    }

    /** How much of an input of the given length is kept; 0 if that is not known. */
    long keptOf(long total) {
        long rest = total > 0 ? Math.max(0, total - start) : Long.MAX_VALUE;
        long kept = length >= 0 ? Math.min(length, rest) : rest;
        return kept == Long.MAX_VALUE ? 0 : kept;
    }
}
