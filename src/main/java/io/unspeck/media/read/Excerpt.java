package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.InputOptions;
import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** The part of an input that {@code --start} and {@code --duration} select. Times are in microseconds. */
public final class Excerpt {
    /** Matroska rounds times to milliseconds, which must not move a frame across a cut. */
    private static final long TOLERANCE = 1000;

    private static final long LONGEST_SOUND_PACKET = 600_000;

    private final long start;
    private final long length;
    private long zero;
    private long end = Long.MAX_VALUE;

    Excerpt(InputOptions options) {
        start = options.start().toNanos() / 1000;
        length = options.duration() == null ? -1 : options.duration().toNanos() / 1000;
    }

    boolean isBefore(long time) {
        return start > 0 && time < start - TOLERANCE;
    }

    /** Whether a packet is over before the first frame that can be kept. */
    boolean isBefore(AVPacket packet) {
        return packet.pts() != AV_NOPTS_VALUE
                && isBefore(av_rescale_q(packet.pts() + packet.duration(), packet.time_base(), Ffmpeg.MICROSECONDS));
    }

    boolean isAfter(long time) {
        return time >= end - TOLERANCE;
    }

    /** Fixes both ends at the first frame that is kept. */
    void begin(long firstFrame) {
        zero = start > 0 ? firstFrame : 0;
        if (length >= 0) {
            end = firstFrame + Math.max(length, 2 * TOLERANCE);
        }
    }

    /** The time of the input that becomes 0 in the output. */
    public long zero() {
        return zero;
    }

    public long end() {
        return end;
    }

    /** Moves a packet to the output's clock, or returns false if it lies outside. */
    public boolean trim(AVPacket packet) {
        if (packet.pts() == AV_NOPTS_VALUE) {
            return true;
        }
        long time = av_rescale_q(packet.pts(), packet.time_base(), Ffmpeg.MICROSECONDS);
        long duration = av_rescale_q(packet.duration(), packet.time_base(), Ffmpeg.MICROSECONDS);
        // A subtitle that is on screen at the cut stays; sound starts with its next packet.
        boolean showing = duration > LONGEST_SOUND_PACKET && time + duration > zero;
        if (isAfter(time) || (start > 0 && time < zero && !showing)) {
            return false;
        }
        long shift = av_rescale_q(zero, Ffmpeg.MICROSECONDS, packet.time_base());
        if (start > 0 && packet.pts() < shift) {
            packet.duration(packet.duration() - (shift - packet.pts()))
                    .pts(shift)
                    .dts(shift);
        }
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
