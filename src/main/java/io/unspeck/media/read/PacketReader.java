package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_CORRUPT;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_move_ref;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.LossRepair;
import io.unspeck.media.SampleRateChange;
import io.unspeck.media.loss.transport.TransportFilter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.jspecify.annotations.Nullable;

/** Reads the packets of one program, goes on past damage, and follows the video when it moves to another stream. */
final class PacketReader implements AutoCloseable {
    /** Chosen: after this many failed reads, the rest of the input counts as lost. */
    private static final int MOST_ERRORS_IN_A_ROW = 1000;

    /** Chosen: enough to hold the next few packets of every stream, which tell a garbled timestamp from a gap. */
    private static final int MOST_PEEKED_PACKETS = 200;

    /** Chosen: about what FFmpeg and Java need to keep a packet, apart from its data. */
    static final int OVERHEAD_BYTES = 400;

    private static final int VIDEO_TRACK = -1;

    private final Demuxer demuxer;
    private final StreamChoice choice;
    private final TimestampRepair timestamps;
    private final @Nullable Router router;
    private final InputDamage damage;
    private final TruncationCheck length;
    private final Deque<Peeked> peeked = new ArrayDeque<>();
    private final Set<Integer> named = new HashSet<>();
    private int video;
    private int knownStreams;
    private volatile long now;
    private @Nullable ReadAhead<Peeked> readAhead;
    private long statedTime;
    private int endCode;
    private volatile @Nullable String readError;

    /** Says which track a stream other than the video feeds. */
    interface Router {
        Optional<SourceTrack> trackOf(AVStream stream, ProgramMembership services);
    }

    /**
     * Where a packet came from, as things stood when it was read.
     *
     * @param track null for the video
     */
    record Origin(SourceTracks.Feed feed, @Nullable SourceTrack track) {
        private int trackId() {
            return track == null ? VIDEO_TRACK : track.description().index();
        }
    }

    private record Peeked(AVPacket packet, Origin origin) {}

    /** @param router null to read the video alone */
    PacketReader(
            Demuxer demuxer,
            StreamChoice choice,
            TimestampRepair timestamps,
            @Nullable Router router,
            InputDamage damage) {
        this.demuxer = demuxer;
        this.choice = choice;
        this.timestamps = timestamps;
        this.router = router;
        this.damage = damage;
        this.length = new TruncationCheck(demuxer, choice.video());
        this.video = choice.video().index();
    }

    /** The time of the latest packet of video, in microseconds. */
    long now() {
        return now;
    }

    /** The time of the latest packet as the input states it, in microseconds; 0 if it states none. */
    long statedTime() {
        return statedTime;
    }

    /** Call after a seek: drops what was read ahead. */
    void forget() {
        close();
        endCode = 0;
    }

    /** From now on a live stream is read on a thread of its own, and no other may look at the demuxer's streams. */
    void startReadingAhead() {
        if (readAhead == null && demuxer.isLiveStream()) {
            readAhead = new ReadAhead<>(
                    this::readNew, next -> next.packet.size() + OVERHEAD_BYTES, next -> av_packet_free(next.packet));
        }
    }

    /** See {@link ReadAhead#load}. */
    double load() {
        return readAhead == null ? 0 : readAhead.load();
    }

    /** Fills the packet, or returns null at the end. */
    @Nullable
    Origin read(AVPacket packet) {
        Peeked waiting =
                peeked.isEmpty() && readAhead != null ? readAhead.take().orElse(null) : peeked.poll();
        Origin origin = waiting != null ? waiting.origin : readAhead == null ? readRaw(packet) : null;
        if (waiting != null) {
            av_packet_move_ref(packet, waiting.packet);
            av_packet_free(waiting.packet);
        }
        if (origin != null) {
            int type = origin.track == null ? AVMEDIA_TYPE_VIDEO : origin.track.type();
            statedTime = TimestampRepair.timeOf(packet).orElse(0);
            timestamps.restamp(packet, origin.trackId(), type, () -> laterTimes(origin.trackId()));
            now = origin.track == null ? TimestampRepair.timeOf(packet).orElse(now) : now;
        }
        return origin;
    }

    private LongStream laterTimes(int trackId) {
        while (peeked.size() < MOST_PEEKED_PACKETS) {
            Optional<Peeked> next = readNew();
            if (next.isEmpty()) {
                break;
            }
            peeked.add(next.get());
        }
        return peeked.stream()
                .filter(next -> next.origin.trackId() == trackId)
                .flatMapToLong(next -> TimestampRepair.timeOf(next.packet).stream());
    }

    private Optional<Peeked> readNew() {
        AVPacket next = Ffmpeg.allocated(av_packet_alloc());
        Origin origin = null;
        try {
            origin = readRaw(next);
        } finally {
            if (origin == null) {
                av_packet_free(next);
            }
        }
        return origin == null ? Optional.empty() : Optional.of(new Peeked(next, origin));
    }

    /** Why reading stopped, if not at the true end. */
    Optional<String> readError() {
        return Optional.ofNullable(readError);
    }

    private @Nullable Origin readRaw(AVPacket packet) {
        int errors = 0;
        while (endCode == 0) {
            int code = demuxer.read(packet);
            if (code >= 0) {
                AVStream stream = demuxer.context().streams(packet.stream_index());
                length.note(packet.time_base(stream.time_base()));
                SampleRateChange.markIfDv(packet, stream.codecpar());
                Origin origin = originOf(stream, packet);
                if (origin != null) {
                    // The repair counts the transport packets themselves.
                    boolean counted = origin.track == null
                            && demuxer.hasMarkedGaps()
                            && demuxer.lossRepairFor(origin.feed.codec()) != LossRepair.OFF;
                    if ((packet.flags() & AV_PKT_FLAG_CORRUPT) != 0 && !counted && !demuxer.isSegmented()) {
                        damage.packet();
                    }
                    return origin;
                }
                av_packet_unref(packet);
            } else if (code == AVERROR_EOF || demuxer.failedToRead(code) || ++errors > MOST_ERRORS_IN_A_ROW) {
                endCode = code;
                readError = demuxer.failedToRead(code) ? demuxer.describe(code) : null;
                if (!demuxer.failedToRead(code)
                        && (code != AVERROR_EOF || length.isShort(timestamps.frameDuration()))) {
                    damage.truncation();
                }
            } else if (errors == 1) {
                damage.packet();
            }
        }
        return null;
    }

    private @Nullable Origin originOf(AVStream stream, AVPacket packet) {
        ProgramMembership services = demuxer.services();
        int index = stream.index();
        if (knownStreams < demuxer.context().nb_streams()) {
            knownStreams = demuxer.context().nb_streams();
            services.update();
        }
        boolean pictures = StreamChoice.isMovingPicture(stream);
        if (!services.goesWith(choice.program(), index) && index != video) {
            return null;
        }
        if (pictures && index != video && !services.isWithdrawn(index) && !carriesVideo(video)) {
            named.add(video);
            video = index;
        }
        if (pictures && index == video) {
            return packet.size() > TransportFilter.LONGEST_INSERTED_BYTES || !demuxer.isTapped()
                    ? new Origin(SourceTracks.Feed.of(stream), null)
                    : null;
        }
        if (router == null || (pictures && services.isInHeader(index))) {
            return null;
        }
        Optional<SourceTrack> track = pictures ? Optional.empty() : router.trackOf(stream, services);
        if (track.isEmpty() && named.add(index)) {
            nameLoss(stream);
        }
        return track.map(found -> new Origin(SourceTracks.Feed.of(stream), found))
                .orElse(null);
    }

    private boolean carriesVideo(int index) {
        return !demuxer.services().isWithdrawn(index)
                && StreamChoice.isMovingPicture(demuxer.context().streams(index));
    }

    private void nameLoss(AVStream stream) {
        int type = stream.codecpar().codec_type();
        String loss = Codecs.describe(stream) + " begins at " + InputDamage.time(now) + " and is left out: "
                + (type == AVMEDIA_TYPE_VIDEO
                        ? "only one video stream is cleaned"
                        : "a stream or a pipe cannot be searched for its tracks beforehand, as a file is");
        if (type == AVMEDIA_TYPE_VIDEO || type == AVMEDIA_TYPE_AUDIO) {
            damage.loss(loss);
        } else {
            damage.warn(loss);
        }
    }

    @Override
    public void close() {
        if (readAhead != null) {
            demuxer.interrupt();
            readAhead.close();
        }
        peeked.forEach(each -> av_packet_free(each.packet));
        peeked.clear();
    }
}
