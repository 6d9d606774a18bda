package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_move_ref;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_DURATION_FROM_STREAM;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Ffmpeg;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;

/** Reads the packets of the chosen streams, goes on past damage, and puts their times on a clock that starts at 0. */
public final class PacketReader implements AutoCloseable {
    private static final int MOST_ERRORS_IN_A_ROW = 1000;
    private static final int MOST_PEEKED = 200;
    private static final long SUSPECT_STEP = 500_000;

    private final Demuxer demuxer;
    private final Damage damage;
    private final Set<Integer> wanted = new HashSet<>();
    private final Deque<AVPacket> peeked = new ArrayDeque<>();
    private final Timeline timeline;
    private final long origin;
    private final long shift;
    private final long frameDuration;
    private long reachedMicros;
    private long reachedBytes;
    private int endCode;

    /** @param resumeAt where the clock starts, in microseconds: not 0 after a reconnection */
    PacketReader(Demuxer demuxer, StreamChoice choice, long resumeAt, long frameDuration, Damage damage) {
        this.demuxer = demuxer;
        this.damage = damage;
        this.frameDuration = frameDuration;
        wanted.add(choice.video().index());
        choice.companions().forEach(stream -> wanted.add(stream.index()));
        origin = origin(choice);
        shift = resumeAt - origin;
        timeline = new Timeline(shift, resumeAt);
    }

    /** The earliest start of picture and sound. A negative start is an encoder's lead-in, and stays negative. */
    private static long origin(StreamChoice choice) {
        long video = startOf(choice.video()).orElse(0);
        long earliest = choice.companions().stream()
                .filter(stream -> stream.codecpar().codec_type() == AVMEDIA_TYPE_AUDIO)
                .flatMapToLong(stream -> startOf(stream).stream())
                .filter(start -> start > video - 3 * Timeline.LONGEST_GAP)
                .reduce(video, Math::min);
        return Math.max(earliest, Math.min(video, 0));
    }

    private static OptionalLong startOf(AVStream stream) {
        return stream.start_time() == AV_NOPTS_VALUE
                ? OptionalLong.empty()
                : OptionalLong.of(micros(stream.start_time(), stream));
    }

    private static long micros(long time, AVStream stream) {
        return av_rescale_q(time, stream.time_base(), Ffmpeg.MICROSECONDS);
    }

    /** The input's own time, in microseconds, at which the clock starts. */
    public long origin() {
        return origin;
    }

    /** Fills the packet, or returns false at the end. */
    boolean read(AVPacket packet) {
        AVPacket waiting = peeked.poll();
        if (waiting != null) {
            av_packet_move_ref(packet, waiting);
            av_packet_free(waiting);
        } else if (!readRaw(packet)) {
            return false;
        }
        restamp(packet, demuxer.context().streams(packet.stream_index()));
        return true;
    }

    /** Why reading stopped, if not at the true end. */
    Optional<String> readError() {
        return demuxer.failedToRead(endCode) ? Optional.of(demuxer.describe(endCode)) : Optional.empty();
    }

    private boolean readRaw(AVPacket packet) {
        int errors = 0;
        while (endCode == 0) {
            int code = demuxer.read(packet);
            if (code >= 0) {
                noteProgress(packet);
                if (wanted.contains(packet.stream_index())) {
                    return true;
                }
                av_packet_unref(packet);
            } else if (code == AVERROR_EOF || demuxer.failedToRead(code) || ++errors > MOST_ERRORS_IN_A_ROW) {
                endCode = code;
                if (!demuxer.failedToRead(code) && (code != AVERROR_EOF || endedEarly())) {
                    damage.truncation();
                }
            } else if (errors == 1) {
                damage.packet();
            }
        }
        return false;
    }

    private void noteProgress(AVPacket packet) {
        AVStream stream = demuxer.context().streams(packet.stream_index());
        long time = packet.pts() != AV_NOPTS_VALUE ? packet.pts() : packet.dts();
        if (time != AV_NOPTS_VALUE) {
            reachedMicros = Math.max(reachedMicros, micros(time + packet.duration(), stream));
        }
        reachedBytes = packet.pos() + packet.size();
        if ((packet.flags() & AV_PKT_FLAG_CORRUPT) != 0 && wanted.contains(packet.stream_index())) {
            damage.packet();
        }
    }

    /** Demuxers end a cut-off file without an error, so it is held against what the file said of itself. */
    private boolean endedEarly() {
        if (demuxer.formatName().equals("yuv4mpegpipe")) {
            return reachedBytes > 0 && demuxer.position() > reachedBytes;
        }
        AVFormatContext context = demuxer.context();
        boolean stated = context.duration_estimation_method() == AVFMT_DURATION_FROM_STREAM && !demuxer.isLive();
        return stated && reachedMicros > 0 && context.duration() > reachedMicros + Math.max(250_000, 3 * frameDuration);
    }

    private void restamp(AVPacket packet, AVStream stream) {
        long time = decodeTime(packet);
        if (time == AV_NOPTS_VALUE) {
            return;
        }
        long offset = shift;
        if (demuxer.allowsJumps()) {
            int type = stream.codecpar().codec_type();
            long micros = micros(time, stream);
            if (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO) {
                long duration = packet.duration() > 0 ? micros(packet.duration(), stream) : frameDuration;
                long error = garbledBy(stream, micros);
                offset = timeline.offsetOf(stream.index(), micros - error, duration) - error;
            } else {
                offset = timeline.offsetOfSparse(micros);
            }
        }
        long ticks = av_rescale_q(offset, Ffmpeg.MICROSECONDS, stream.time_base());
        if (packet.pts() != AV_NOPTS_VALUE) {
            packet.pts(packet.pts() + ticks);
        }
        if (packet.dts() != AV_NOPTS_VALUE) {
            packet.dts(packet.dts() + ticks);
        }
    }

    private static long decodeTime(AVPacket packet) {
        return packet.dts() != AV_NOPTS_VALUE ? packet.dts() : packet.pts();
    }

    /** A step that the stream soon takes back is a garbled timestamp, not a gap. Returns its size, or 0. */
    private long garbledBy(AVStream stream, long time) {
        long step = timeline.surprise(stream.index(), time);
        if (step < SUSPECT_STEP || demuxer.isLive()) {
            return 0;
        }
        while (peeked.size() < MOST_PEEKED) {
            AVPacket next = Ffmpeg.allocated(av_packet_alloc());
            peeked.add(next);
            if (!readRaw(next)) {
                av_packet_free(peeked.removeLast());
                break;
            }
        }
        boolean takenBack = peeked.stream()
                .filter(next -> next.stream_index() == stream.index() && decodeTime(next) != AV_NOPTS_VALUE)
                .limit(16)
                .map(next -> timeline.surprise(stream.index(), micros(decodeTime(next), stream)))
                .anyMatch(later -> later >= 0 && later < Math.min(step, 2 * SUSPECT_STEP));
        return takenBack ? step : 0;
    }

    @Override
    public void close() {
        peeked.forEach(packet -> av_packet_free(packet));
        peeked.clear();
    }
}
