package io.unspeck.media.read;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_EIA_608;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_move_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_inv_q;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.TargetGuard;
import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FieldFlags;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.RepairReport;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.VideoInfo;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** Reads a file, a pipe, a network stream or a device frame by frame, and keeps its other streams for a recorder. */
public final class Grabber implements AutoCloseable {

    private final InputConnector connector;

    private final Excerpt excerpt;
    private final PacketRelay relay = new PacketRelay();
    private final FrameUnpacker unpacker;
    private final AVFrame decoded;
    private final AVFrame following;
    private final AVRational timeBase;
    private final VideoInfo info;
    private final List<Program> programs;
    private final @Nullable SourceTracks tracks;
    private @Nullable InputConnection connection;
    private boolean reconnecting;
    private boolean decodedIsUnread = true;
    private boolean followingIsUnread;
    private boolean relayTaken;

    private long frames;

    private long paceOrigin;
    private FieldOrder fieldOrder = FieldOrder.AUTO;

    /**
     * Opens the input for its pictures alone, and decodes the first.
     *
     * @param cancelled once true, waiting for a stream ends
     */
    public Grabber(Location location, InputOptions options, BooleanSupplier cancelled, Consumer<String> warnings) {
        this(location, options, false, cancelled, warnings);
    }

    /** @param withTracks whether a recorder will want the sound and the other tracks */
    public Grabber(
            Location location,
            InputOptions options,
            boolean withTracks,
            BooleanSupplier cancelled,
            Consumer<String> warnings) {
        Ffmpeg.loadAndClearError();
        this.tracks = withTracks ? new SourceTracks() : null;
        this.connector = new InputConnector(
                location, options, cancelled, new InputDamage(location.toString(), options.strict(), warnings), tracks);

        this.excerpt = new Excerpt(options);
        this.unpacker = new FrameUnpacker();
        this.decoded = Ffmpeg.allocated(av_frame_alloc());
        this.following = Ffmpeg.allocated(av_frame_alloc());
        try {
            connection = connector.connect(decoded, 0, this::relayCompanion, relay::close);
            AVRational own = connection.choice().video().time_base();
            timeBase = av_make_q(own.num(), own.den());

            skipToStart();
            info = describe(connection);
            programs = Program.list(connection.demuxer(), connection.choice());
            if (connection.demuxer().isTimedByArrival()) {
                // Pictures that waited in the socket while the encoder opens would all get the same time.
                connection.startReadingAhead(false);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Leaves the picture that the excerpt begins with in {@link #decoded}. In a pause, that is the one on screen at the cut. */
    private void skipToStart() {
        boolean more = true;
        while (more && excerpt.isBefore(decodedMicros())) {
            av_frame_unref(following);
            av_frame_move_ref(following, decoded);
            more = decodeNext();
        }
        boolean held = following.width() > 0;
        long heldUntil = held ? av_rescale_q(following.pts() + following.duration(), timeBase, Ffmpeg.MICROSECONDS) : 0;
        long next = more ? decodedMicros() : heldUntil;
        boolean pause =
                connection != null && excerpt.beginsInAPause(next, Math.round(1e6 / av_q2d(connection.frameRate())));
        if (!more && !pause) {
            throw UnspeckException.failure("--start lies after the last frame of " + connector.location());
        }
        if (pause && held) {
            swapFrames();
            long cut = av_rescale_q(excerpt.start(), Ffmpeg.MICROSECONDS, timeBase);
            decoded.pts(cut).duration(av_rescale_q(next, Ffmpeg.MICROSECONDS, timeBase) - cut);
            followingIsUnread = more;
        }
        excerpt.begin(pause && !held ? excerpt.start() : decodedMicros());
        if (!followingIsUnread) {
            av_frame_unref(following);
        }
        if (excerpt.isAfter(decodedMicros())) {
            throw UnspeckException.failure(
                    connector.location() + " has no picture between --start and the end of --duration");
        }
    }

    private void swapFrames() {
        AVFrame spare = Ffmpeg.allocated(av_frame_alloc());
        av_frame_move_ref(spare, decoded);
        av_frame_move_ref(decoded, following);
        av_frame_move_ref(following, spare);
        av_frame_free(spare);
    }

    private VideoInfo describe(InputConnection opened) {
        double rate = av_q2d(opened.frameRate());
        AVStream video = opened.choice().video();
        long length = video.duration() > 0
                ? av_rescale_q(video.duration(), timeBase, Ffmpeg.MICROSECONDS)
                : opened.demuxer().context().duration();
        PictureFormat format = unpacker.formatOf(decoded);
        return new VideoInfo(
                format,
                Codecs.name(opened.codec()),
                rate,
                Math.round(excerpt.keptOf(opened.demuxer().isLive() ? 0 : length) / 1e6 * rate),
                (decoded.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0,
                decoded.color_range() == AVCOL_RANGE_JPEG || format.layout().family() != PixelLayout.Family.YUV,
                opened.demuxer().isLive() || connector.options().loop());
    }

    /** Flags every frame with this order in place of its own. Call it before a recorder is made. */
    public void overrideFieldOrder(FieldOrder order) {
        fieldOrder = order;
        FieldFlags.set(decoded, order);
    }

    public VideoInfo info() {
        return info;
    }

    /** Whether the input is live, a pipe or a device, so that what is not recorded now is gone. */
    public boolean isIrreplaceable() {
        Location location = connector.location();
        return info.live()
                || switch (location.kind()) {
                    case PIPE -> !Files.isRegularFile(Path.of("/dev/stdin"));
                    case FILE -> TargetGuard.isSpecial(location.path());
                    default -> false;
                };
    }

    /** Whether frames come no faster than they are to be shown, or may do so. */
    public boolean isPaced() {
        return connector.options().realtime() || isIrreplaceable();
    }

    /** Whether the job has been told to stop. */
    public boolean isCancelled() {
        return connector.cancelled().getAsBoolean();
    }

    public InputDamage damage() {
        return connector.damage();
    }

    /** The programs of a broadcast stream. */
    public List<Program> programs() {
        return programs;
    }

    /** Fills the frame, or returns false at the end. One thread reads at a time. */
    public boolean read(VideoFrame frame) {
        if (connection != null) {
            connection.startReadingAhead(!connector.options().strict());
        }
        if (!decodedIsUnread && !decodeNext()) {
            return false;
        }
        decodedIsUnread = false;
        if (excerpt.isAfter(decodedMicros())) {
            readRemainingSound();
            return false;
        }
        RepairReport repair = connection().repair();
        boolean damaged = (repair.lostPackets() > 0 && repair.share() > 0)
                || decoded.decode_error_flags() != 0
                || (decoded.flags() & AVFrame.AV_FRAME_FLAG_CORRUPT) != 0;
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
        FieldFlags.set(decoded, fieldOrder);
        frames += connection().takeSkippedPictures();
        damage().reach(micros);
        frame.stamp(frames++, micros, damaged, repair);
        unpacker.unpack(decoded, connection().quantisers(), frame);
        frame.properties().pts(decoded.pts() - av_rescale_q(excerpt.zero(), Ffmpeg.MICROSECONDS, timeBase));
        if (excerpt.end() != Long.MAX_VALUE) {
            // A picture that is held ends with the excerpt. An ordinary frame keeps its length.
            long left = av_rescale_q(excerpt.end(), Ffmpeg.MICROSECONDS, timeBase) - decoded.pts();
            long oneFrame = av_rescale_q(1, av_inv_q(connection().frameRate()), timeBase);
            frame.properties().duration(Math.min(decoded.duration(), Math.max(left, oneFrame + 1)));
        }
        return true;
    }

    /** Decodes and drops the next frame if it lies before this time of the output, and returns its time. */
    OptionalLong skipFrameBefore(long micros) {
        decodedIsUnread = decodedIsUnread || decodeNext();
        if (!decodedIsUnread || decodedMicros() - excerpt.zero() >= micros) {
            return OptionalLong.empty();
        }
        decodedIsUnread = false;
        frames++;
        paceOrigin = System.nanoTime() - 1000 * (decodedMicros() - excerpt.zero());
        return OptionalLong.of(decodedMicros() - excerpt.zero());
    }

    private void readRemainingSound() {
        boolean more = !info.live() && !tracks().isEmpty();
        while (more && decodedMicros() < excerpt.end() + InputConnector.INTERLEAVE_SLACK_MICROS) {
            more = connection().next(decoded);
        }
    }

    private boolean decodeNext() {
        if (followingIsUnread) {
            followingIsUnread = false;
            av_frame_unref(decoded);
            av_frame_move_ref(decoded, following);
            return true;
        }
        if (connection == null || (!connection.next(decoded) && !recover(connection))) {
            return false;
        }
        // A stream that is reached again may count time in other units.
        decoded.pts(av_rescale_q(decoded.pts(), decoded.time_base(), timeBase))
                .duration(av_rescale_q(decoded.duration(), decoded.time_base(), timeBase))
                .time_base(timeBase);
        return true;
    }

    /** Returns true if a live stream that broke off has given a new frame. */
    private boolean recover(InputConnection ended) {
        Location location = connector.location();
        Optional<String> error = ended.readError();
        if (connector.cancelled().getAsBoolean()) {
            return false;
        }
        if (ended.demuxer().wasAbandoned()) {
            damage().loss(location + " did not come back, and its playlist has no end tag");
            return false;
        }
        if (!ended.demuxer().mayComeBack(error.isPresent())) {
            if (error.isPresent()) {
                throw UnspeckException.failure("cannot read " + location + ": " + error.get());
            }
            return connector.options().loop() && location.isOnDisk() && startOver(ended);
        }
        damage().outageBegins(error.orElse("closed by the sender"));
        // Sound may have run ahead of the last picture; the gap leaves room for it.
        long resumeAt = ended.end() + InputConnector.INTERLEAVE_SLACK_MICROS / 4;
        ended.close();
        connection = null;
        reconnecting = true;
        connection =
                connector.reconnect(decoded, resumeAt, this::relayCompanion).orElse(null);
        reconnecting = false;
        if (connection != null) {
            damage().outageEnds();
        }
        return connection != null;
    }

    private boolean startOver(InputConnection ended) {
        long resumeAt = ended.end();
        ended.close();
        connection = null;
        connection = connector.connect(decoded, resumeAt, this::relayCompanion, () -> {});
        return true;
    }

    private long decodedMicros() {
        return av_rescale_q(decoded.pts(), decoded.time_base(), Ffmpeg.MICROSECONDS);
    }

    private void relayCompanion(SourceTrack track, int codec, AVPacket packet) {
        // Line 21 captions are commands, and those before the cut say what is on screen there.
        boolean wanted = codec == AV_CODEC_ID_EIA_608 || !excerpt.isBefore(packet);
        if (!reconnecting && wanted && !relay.add(frames, track, codec, packet)) {
            damage().loss("the beginning of the sound is left out: too much of it comes before the first picture");
        }
    }

    /** What goes with the video. */
    public List<SourceTrack> tracks() {
        return tracks == null ? List.of() : tracks.all();
    }

    public InputConnection connection() {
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
        if (tracks != null) {
            tracks.close();
        }
        unpacker.close();
        av_frame_free(decoded);
        av_frame_free(following);
    }
}
