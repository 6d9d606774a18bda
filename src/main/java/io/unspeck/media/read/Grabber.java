package io.unspeck.media.read;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_inv_q;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.VideoInfo;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** Reads a file, a pipe, a network stream or a device frame by frame, and keeps its other streams for a recorder. */
public final class Grabber implements AutoCloseable {
    /** How far past the last frame wanted the sound that belongs to it may lie in the file. */
    private static final long INTERLEAVE_SLACK = 2_000_000;

    private final Connector connector;
    private final Consumer<String> warnings;
    private final Excerpt excerpt;
    private final PacketRelay relay = new PacketRelay();
    private final FrameUnpacker unpacker;
    private final AVFrame decoded;
    private final AVRational timeBase;
    private final VideoInfo info;
    private final List<Program> programs;
    private final List<Integer> companionCodecs;
    private @Nullable Connection connection;
    private boolean keepsCompanions = true;
    private boolean decodedIsUnread = true;
    private boolean relayTaken;
    private long frames;
    private long lastTicks = AV_NOPTS_VALUE;
    private long nextTicks;
    private long paceOrigin;

    /**
     * Opens the input and decodes its first frame.
     *
     * @param cancelled once true, waiting for a stream ends
     */
    public Grabber(Location location, InputOptions options, BooleanSupplier cancelled, Consumer<String> warnings) {
        Ffmpeg.load();
        this.connector = new Connector(location, options, cancelled, new Damage(location.toString(), options.strict()));
        this.warnings = warnings;
        this.excerpt = new Excerpt(options);
        this.unpacker = new FrameUnpacker();
        this.decoded = Ffmpeg.allocated(av_frame_alloc());
        try {
            connection = connector.connect(decoded, 0, this::relayCompanion, relay::close);
            AVRational own = connection.choice().video().time_base();
            timeBase = av_make_q(own.num(), own.den());
            companionCodecs = codecsOf(connection);
            stampDecoded();
            while (excerpt.isBefore(decodedMicros())) {

                if (!decodeNext()) {
                    throw UnspeckException.failure("--start lies after the last frame of " + location);
                }
            }
            excerpt.begin(decodedMicros());
            info = describe(connection);
            programs = Program.list(connection.demuxer(), connection.choice());
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private static List<Integer> codecsOf(Connection connection) {
        return connection.choice().companions().stream()
                .map(stream -> stream.codecpar().codec_id())
                .toList();
    }

    private VideoInfo describe(Connection opened) {
        double rate = av_q2d(opened.frameRate());
        AVStream video = opened.choice().video();
        long length = video.duration() > 0
                ? av_rescale_q(video.duration(), timeBase, Ffmpeg.MICROSECONDS)
                : opened.demuxer().context().duration();
        PictureFormat format = unpacker.formatOf(decoded);
        return new VideoInfo(
                format,
                Ffmpeg.text(avcodec_get_name(video.codecpar().codec_id())),
                rate,
                Math.round(excerpt.keptOf(opened.demuxer().isLive() ? 0 : length) / 1e6 * rate),
                (decoded.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0,
                decoded.color_range() == AVCOL_RANGE_JPEG || format.layout().family() != PixelLayout.Family.YUV,
                opened.demuxer().isLive() || connector.options().loop());
    }

    public VideoInfo info() {
        return info;
    }

    public Damage damage() {
        return connector.damage();
    }

    /** The programs of a broadcast stream. */
    public List<Program> programs() {
        return programs;
    }

    /** Fills the frame, or returns false at the end. One thread reads at a time. */
    public boolean read(VideoFrame frame) {
        if (!decodedIsUnread && !decodeNext()) {
            return false;
        }
        decodedIsUnread = false;
        if (excerpt.isAfter(decodedMicros())) {
            readRemainingSound();
            return false;
        }
        boolean damaged = decoded.decode_error_flags() != 0 || (decoded.flags() & AVFrame.AV_FRAME_FLAG_CORRUPT) != 0;
        if (damaged) {
            damage().frame();
        }
        long micros = decodedMicros() - excerpt.zero();
        boolean paced = connector.options().realtime()
                || (connector.options().loop() && !connection().demuxer().isLive());
        if (paced && frames > 0) {
            connector.sleepUntil(paceOrigin + 1000 * micros);
        } else {
            paceOrigin = System.nanoTime() - 1000 * micros;
        }
        frame.stamp(frames++, micros, damaged);
        unpacker.unpack(decoded, frame);
        frame.properties().pts(decoded.pts() - av_rescale_q(excerpt.zero(), Ffmpeg.MICROSECONDS, timeBase));
        return true;
    }

    private void readRemainingSound() {
        if (info.live() || companionCodecs.isEmpty()) {
            return;
        }
        while (decodedMicros() < excerpt.end() + INTERLEAVE_SLACK
                && connection().next(decoded)) {
            stampDecoded();
        }
    }

    private boolean decodeNext() {
        if (connection == null || (!connection.next(decoded) && !recover(connection))) {
            return false;
        }
        stampDecoded();
        return true;
    }

    /** Returns true if a live stream that broke off has given a new frame. */
    private boolean recover(Connection ended) {
        Location location = connector.location();
        Optional<String> error = ended.reader().readError();
        if (connector.cancelled().getAsBoolean()) {
            return false;
        }
        if (!ended.demuxer().isLive() || ended.demuxer().isDevice()) {
            if (error.isPresent()) {
                throw UnspeckException.failure("cannot read " + location + ": " + error.get());
            }
            return connector.options().loop() && location.isOnDisk() && startOver(ended);
        }
        warnings.accept(location + " stopped (" + error.orElse("closed by the sender") + ")");
        ended.close();
        connection = null;
        // Sound may have run ahead of the last picture; the gap leaves room for it.
        long resumeAt = av_rescale_q(nextTicks, timeBase, Ffmpeg.MICROSECONDS) + INTERLEAVE_SLACK / 4;
        keepsCompanions = false;
        connection =
                connector.reconnect(decoded, resumeAt, this::relayCompanion).orElse(null);
        if (connection == null) {
            return false;
        }
        keepsCompanions = codecsOf(connection).equals(companionCodecs);
        warnings.accept(
                "reconnected to " + location + (keepsCompanions ? "" : "; its other streams changed and are left out"));
        return true;
    }

    private boolean startOver(Connection ended) {
        ended.close();
        connection = null;
        long resumeAt = av_rescale_q(nextTicks, timeBase, Ffmpeg.MICROSECONDS);
        connection = connector.connect(decoded, resumeAt, this::relayCompanion, () -> {});
        return true;
    }

    /** Gives the decoded frame a time later than the one before, in the first connection's time base. */
    private void stampDecoded() {
        AVRational own = connection().choice().video().time_base();
        long duration = decoded.duration() > 0
                ? av_rescale_q(decoded.duration(), own, timeBase)
                : av_rescale_q(1, av_inv_q(connection().frameRate()), timeBase);
        long stated = decoded.best_effort_timestamp();
        long ticks = stated == AV_NOPTS_VALUE ? nextTicks : av_rescale_q(stated, own, timeBase);
        // No decoder shows a picture this long after it decodes it: the presentation time is garbled.
        long delay = decoded.pkt_dts() == AV_NOPTS_VALUE ? 0 : stated - decoded.pkt_dts();
        if (connection().demuxer().allowsJumps() && Math.abs(delay * av_q2d(own)) > 1 && ticks > nextTicks) {
            ticks = Math.max(nextTicks, av_rescale_q(decoded.pkt_dts(), own, timeBase));
        }
        lastTicks = lastTicks == AV_NOPTS_VALUE ? ticks : Math.max(ticks, lastTicks + 1);
        nextTicks = lastTicks + duration;
        decoded.pts(lastTicks).duration(duration).time_base(timeBase);
    }

    private long decodedMicros() {
        return av_rescale_q(decoded.pts(), timeBase, Ffmpeg.MICROSECONDS);
    }

    private void relayCompanion(int companion, AVPacket packet) {
        if (keepsCompanions) {
            relay.add(frames, companion, packet);
        }
    }

    public Connection connection() {
        return requireNonNull(connection, "the input is closed");
    }

    /** Whether the input is a single picture. */
    public boolean isOneStill() {
        return connector.location().kind() == Location.Kind.FILE
                && connection().demuxer().readsStills();
    }

    /** The number that the first frame has as a still: its own in a sequence, and otherwise 1. */
    public long firstNumber() {
        Location location = connector.location();
        return location.kind() == Location.Kind.SEQUENCE
                ? location.existingNumbers()[0] + Math.round(decodedMicros() / 1e6 * info.frameRate())
                : 1;
    }

    /** The first frame, until it has been read. */
    public AVFrame firstFrame() {
        return decoded;
    }

    /** The first call gets the relay that carries the other streams; later calls get one that stays empty. */
    public PacketRelay takeRelay() {
        PacketRelay given = relayTaken ? new PacketRelay() : relay;
        relayTaken = true;
        return given;
    }

    public boolean feeds(PacketRelay candidate) {
        return candidate.equals(relay);
    }

    public Excerpt excerpt() {
        return excerpt;
    }

    @Override
    public void close() {
        if (connection != null) {
            connection.close();
            connection = null;
        }
        relay.closeUnlessConnected();
        unpacker.close();
        av_frame_free(decoded);
    }
}
