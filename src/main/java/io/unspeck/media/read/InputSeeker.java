package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOTIMESTAMPS;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BYTE;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;

/**
 * Moves a {@link Grabber} on a file forwards without handing out its frames. The frames after that have the times that
 * they have when the file is read from its start. All times are microseconds on the output's clock.
 */
public final class InputSeeker {
    /** Chosen: covers the reordering of an open GOP, whose first pictures are shown before their key frame. */
    private static final long RUN_UP_MICROS = 2_000_000;

    /** Chosen: a seek into a packet may give pieces of it, which the index does not list. */
    private static final int MOST_STRAY_PACKETS = 16;

    /** Derived: the size of the picture buffer in H.264 and HEVC. */
    private static final int MOST_REORDERED_PACKETS = 16;

    private final Grabber grabber;
    private final InputConnection connection;
    private final long firstFrame;

    /** The input does not give after a seek what it gives when it is read from the start. */
    public static final class SeekFailedException extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    /** Call before the first frame is read. */
    public InputSeeker(Grabber grabber) {
        this.grabber = grabber;
        this.connection = grabber.connection();
        AVFrame first = grabber.firstFrame();
        this.firstFrame = av_rescale_q(first.pts(), first.time_base(), Ffmpeg.MICROSECONDS) - zero();
    }

    private long zero() {
        return grabber.excerpt().zero();
    }

    public long firstFrameMicros() {
        return firstFrame;
    }

    /** Whether the input is one regular file that holds all its video, and gives the same bytes each time. */
    public boolean isPlainFile() {
        Demuxer demuxer = connection.demuxer();
        return demuxer.canBeReadAgain()
                && !demuxer.readsStills()
                && !grabber.info().live()
                && !OpenedInput.PLAYLISTS.contains(demuxer.formatName());
    }

    /** Whether {@link #jumpBefore} needs an index, and the length that the file states may be wrong. */
    public boolean needsIndex() {
        return connection.demuxer().allowsJumps() || grabber.info().expectedFrames() == 0;
    }

    /** Whether the part of the input that the options select lasts longer than this. It reads no more than that. */
    public boolean lastsLongerThan(long micros, Location input, InputOptions options) {
        if (options.duration() != null && options.duration().toNanos() / 1000 <= micros) {
            return false;
        }
        if (!needsIndex()) {
            return lengthBy(PacketIndex.NONE) > micros;
        }
        long wanted = options.start().toNanos() / 1000 + micros;
        long frameMicros = Math.round(1e6 / grabber.info().frameRate());
        int video = connection.choice().video().index();
        AVPacket packet = Ffmpeg.allocated(av_packet_alloc());
        try (Demuxer second = new Demuxer(input, options, () -> false)) {
            long length = 0;
            OptionalLong last = OptionalLong.empty();
            for (; length <= wanted && second.read(packet) >= 0; av_packet_unref(packet)) {
                if (packet.stream_index() == video) {
                    OptionalLong time = TimestampRepair.timeOf(
                            packet.time_base(second.context().streams(video).time_base()));
                    long step = time.isPresent() && last.isPresent() ? time.getAsLong() - last.getAsLong() : -1;
                    length += step >= 0 && step < SpliceClock.LONGEST_GAP_MICROS ? step : frameMicros;
                    last = time;
                }
            }
            return length > wanted;
        } finally {
            av_packet_free(packet);
        }
    }

    /** The time from the first frame to the end, by the index or, if that is empty, as the file states it. */
    public long lengthBy(PacketIndex index) {
        if (index.packets().isEmpty()) {
            return Math.round(
                    1e6 * grabber.info().expectedFrames() / grabber.info().frameRate());
        }
        AVRational timeBase = connection.choice().video().time_base();
        long last = index.packets().stream()
                .skip(Math.max(0, index.packets().size() - MOST_REORDERED_PACKETS))
                .mapToLong(packet -> packet.pts() == AV_NOPTS_VALUE
                        ? packet.micros()
                        : av_rescale_q(packet.pts(), timeBase, Ffmpeg.MICROSECONDS))
                .max()
                .orElseThrow();
        return Math.min(last + 1, grabber.excerpt().end()) - zero() - firstFrame;
    }

    /** Reads the rest of the file without decoding it. The grabber must have its tracks: sound takes part in splices. */
    public PacketIndex index(BooleanSupplier cancelled) {
        grabber.damage().tolerate();
        List<PacketIndex.IndexedPacket> packets = new ArrayList<>();
        PacketReader reader = connection.reader();
        for (AVPacket packet = connection.passVideoPacket();
                packet != null && !cancelled.getAsBoolean();
                packet = connection.passVideoPacket()) {
            packets.add(new PacketIndex.IndexedPacket(
                    connection.demuxer().position(),
                    packet.size(),
                    (packet.flags() & AV_PKT_FLAG_KEY) != 0,
                    reader.statedTime(),
                    packet.pts(),
                    packet.dts(),
                    reader.now()));
        }
        return new PacketIndex(packets);
    }

    /** False if the file has no times, or its index has no key frame before this time. */
    public boolean canJumpBefore(long micros, PacketIndex index) {
        Demuxer demuxer = connection.demuxer();
        return (demuxer.context().iformat().flags() & AVFMT_NOTIMESTAMPS) == 0
                && (!demuxer.allowsJumps()
                        || index.entryBefore(micros + zero() - RUN_UP_MICROS).isPresent());
    }

    /**
     * Goes to a key frame before this time. Reading may throw {@link SeekFailedException} from then on.
     *
     * @return false if there is no such key frame, or none that can be found without reading up to it
     */
    public boolean jumpBefore(long micros, PacketIndex index) {
        long target = micros + zero() - RUN_UP_MICROS;
        Demuxer demuxer = connection.demuxer();
        AVStream video = connection.choice().video();
        Predicate<AVPacket> gate = any -> true;
        int code;
        if (!canJumpBefore(micros, index)) {
            return false;
        } else if (demuxer.allowsJumps()) {
            PacketIndex.EntryPoint entry = index.entryBefore(target).orElseThrow();
            gate = new IndexedClock(index.packets(), entry);
            code = av_seek_frame(demuxer.context(), -1, entry.position(), AVSEEK_FLAG_BYTE);
        } else {
            long ticks = av_rescale_q(connection.origin() + target, Ffmpeg.MICROSECONDS, video.time_base());
            code = av_seek_frame(demuxer.context(), video.index(), ticks, AVSEEK_FLAG_BACKWARD);
        }
        grabber.damage().tolerate();
        grabber.skipFrameBefore(Long.MAX_VALUE);
        connection.restart(gate);
        return code >= 0;
    }

    /** Drops the packets before a key frame, and gives those from there on the times that the index lists. */
    private final class IndexedClock implements Predicate<AVPacket> {
        private final List<PacketIndex.IndexedPacket> packets;
        private int next;
        private int patience;
        private boolean found;

        IndexedClock(List<PacketIndex.IndexedPacket> packets, PacketIndex.EntryPoint entry) {
            this.packets = packets;
            this.next = entry.packet();
            // The index begins after the packets that opening the file took, so a seek to 0 meets those too.
            this.patience = entry.firstAfterPosition() == 0
                    ? Integer.MAX_VALUE
                    : entry.packet() - entry.firstAfterPosition() + MOST_STRAY_PACKETS;
        }

        @Override
        public boolean test(AVPacket packet) {
            if (next == packets.size()) {
                throw new SeekFailedException();
            }
            PacketIndex.IndexedPacket expected = packets.get(next);
            found = found
                    || expected.looksLike(packet.size(), connection.reader().statedTime());
            if (found ? expected.size() != packet.size() : --patience < 0) {
                throw new SeekFailedException();
            }
            if (found) {
                packet.pts(expected.pts()).dts(expected.dts());
                next++;
            }
            return found;
        }
    }

    /** Decodes and drops the next frame if it lies before this time, and returns its time. */
    public OptionalLong skipFrameBefore(long micros) {
        return grabber.skipFrameBefore(micros);
    }

    /** Relays the other streams up to this time, and drops the video undecoded. */
    public void relayUntil(long micros) {
        boolean more = true;
        while (more && connection.reader().now() - zero() < micros) {
            more = connection.passVideoPacket() != null;
        }
    }

    /** Relays the other streams up to the end of the excerpt. */
    public void relayTheRest(Location input) {
        long end = grabber.excerpt().end();
        relayUntil(end == Long.MAX_VALUE ? end : end - zero() + InputConnector.INTERLEAVE_SLACK_MICROS);
        connection.readError().ifPresent(error -> {
            throw UnspeckException.failure("cannot read " + input + ": " + error);
        });
    }
}
