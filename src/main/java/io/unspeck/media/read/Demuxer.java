package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_DISCONT;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avio_seek;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EIO;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_INVALIDDATA;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.LossRepair;
import io.unspeck.media.live.Watchdog;
import io.unspeck.media.loss.RepairingDecoder;
import io.unspeck.picture.PictureFormat;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.javacpp.PointerPointer;

/** Reads the packets of an input, and says what kind of input it is and why it ended. */
public final class Demuxer implements AutoCloseable {

    private static final Set<String> LIVE_SCHEMES = Set.of("udp", "rtp", "srt", "tcp", "tls");

    /** The protocols whose sender does not wait for a slow receiver. */
    private static final Set<String> WITHOUT_FLOW_CONTROL = Set.of("udp", "rtp", "srt", "rtsp", "rtsps");

    private final Location location;
    private final InputOptions options;
    private final InputSources sources;
    private final Watchdog watchdog;

    private final OpenedInput input;
    private final AVFormatContext context;
    private final AVIOContext io;
    private final ProgramMembership services;
    private final List<Integer> codecsInHeader;
    private volatile boolean interrupted;
    private String readFailure = "";
    private final boolean live;

    public Demuxer(Location location, InputOptions options, BooleanSupplier cancelled) {
        Ffmpeg.loadAndClearError();
        this.location = location;
        this.options = options;
        this.sources = new InputSources(location, options, () -> interrupted || cancelled.getAsBoolean());
        this.watchdog = sources.watchdog();
        this.input = new OpenedInput(location, options, sources);
        this.context = input.context();
        this.io = input.io();

        try (FfmpegOptions settings = new FfmpegOptions()) {
            input.open(settings);
            services = new ProgramMembership(context);
            codecsInHeader = streams().stream()
                    .map(stream -> stream.codecpar().codec_id())
                    .toList();
            examineStreams();
            services.update();
            boolean endless = LIVE_SCHEMES.contains(location.scheme()) || (context.duration() <= 0 && !hasEnd());
            live = input.isDevice() || (location.kind() == Location.Kind.URL && endless);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void examineStreams() {
        // Probing decodes a frame, so a size that the header states is checked first.
        for (AVStream stream : streams()) {
            AVCodecParameters codec = stream.codecpar();
            if (codec.codec_type() == AVMEDIA_TYPE_VIDEO && codec.width() > 0 && codec.height() > 0) {
                PictureFormat.checkSize(codec.width(), codec.height());
            }
        }
        watchdog.arm();
        if (avformat_find_stream_info(context, (PointerPointer<?>) null) < 0 && context.nb_streams() == 0) {
            throw UnspeckException.failure(input.shownName() + " holds no video");
        }
    }

    public AVFormatContext context() {
        return context;
    }

    public List<AVStream> streams() {
        return input.streams();
    }

    String formatName() {
        return Ffmpeg.text(context.iformat().name());
    }

    public boolean readsStills() {
        return formatName().equals("image2") || formatName().endsWith("_pipe");
    }

    /** Whether frames come at their own pace and cannot be read again. */
    boolean isLive() {
        return live;
    }

    /** Whether to wait for a stream that has ended. A web server that ends its answer in good order has said all. */
    boolean mayComeBack(boolean failed) {
        return isLive()
                && !input.isDevice()
                && !sources.hasWaitedInVain()
                && (failed || !location.scheme().startsWith("http"));
    }

    /** Whether this is a live playlist that never got its end tag, although all the time allowed was spent waiting. */
    boolean wasAbandoned() {
        return isLive() && sources.hasWaitedInVain();
    }

    /** Whether the input comes over a network at its own pace, so that it is to be read whatever the filter does. */
    boolean isLiveStream() {
        return live && location.kind() == Location.Kind.URL && !input.isDevice();
    }

    /** Whether the sender goes on, and packets are lost, while nothing is read. */
    boolean lacksFlowControl() {
        return WITHOUT_FLOW_CONTROL.contains(location.scheme());
    }

    /** Whether each picture is stamped with the moment at which it is read. */
    boolean isTimedByArrival() {
        return input.isTimedByArrival();
    }

    /** Whether losses are known from the segments. Packagers restart the continuity counters in each, so those prove nothing. */
    boolean isSegmented() {
        return input.isSegmented();
    }

    void reportTo(InputDamage damage) {
        sources.reportTo(damage);
    }

    /** Breaks off a read that another thread waits in, and all later ones. */
    void interrupt() {
        interrupted = true;
    }

    ProgramMembership services() {
        return services;
    }

    /** Whether streams may begin that no header names. */
    boolean findsStreamsLate() {
        return Set.of("mpegts", "mpeg", "flv", "dv").contains(formatName());
    }

    boolean canBeReadAgain() {
        return location.kind() == Location.Kind.FILE && Files.isRegularFile(location.path());
    }

    /** How far the packets that a video of this codec loses are repaired. */
    LossRepair lossRepairFor(int codec) {
        if (!input.isTapped() || !RepairingDecoder.takes(codec)) {
            return LossRepair.OFF;
        }
        return live && options.lossRepair() != LossRepair.OFF ? LossRepair.FROM_THE_PAST : options.lossRepair();
    }

    boolean hasMarkedGaps() {
        return input.hasMarkedGaps();
    }

    boolean isTapped() {
        return input.isTapped();
    }

    /** Whether the probe met a second codec in a stream, so that its parameters may be those of either. */
    boolean hasChanged(AVStream stream) {
        return input.isTapped()
                && stream.index() < codecsInHeader.size()
                && codecsInHeader.get(stream.index()) != stream.codecpar().codec_id();
    }

    /** The size of a playlist says nothing of what it lists. */
    private boolean hasEnd() {
        return size() > 0 && !OpenedInput.PLAYLISTS.contains(formatName());
    }

    /** In bytes; not positive if unknown. */
    long size() {
        return input.size();
    }

    /** Whether the format lets timestamps jump, as MPEG-TS does. */
    boolean allowsJumps() {
        return (context.iformat().flags() & AVFMT_TS_DISCONT) != 0;
    }

    /** Returns 0, AVERROR_EOF at a true end, or another error code. */
    public int read(AVPacket packet) {
        watchdog.arm();
        int code = av_read_frame(context, packet);
        while (code == Ffmpeg.TRY_AGAIN && !watchdog.shouldAbort()) {
            LockSupport.parkNanos(2_000_000);
            code = av_read_frame(context, packet);
        }
        // Some demuxers answer a failed read with "end of file"; the byte stream knows better.
        int byteError = Ffmpeg.present(context.pb()) ? context.pb().error() : 0;
        sources.reportLosses();
        if (code < 0 && sources.isUnfinished()) {
            readFailure =
                    watchdog.shouldAbort() ? sources.describe(code) : "its playlist breaks off without an end tag";
            return location.kind() == Location.Kind.URL ? AVERROR_EIO() : AVERROR_EOF;
        }
        return code < 0 && byteError < 0 ? byteError : code;
    }

    /** Whether the bytes themselves could not be read, as opposed to making no sense. */
    boolean failedToRead(int code) {
        return code != AVERROR_EOF
                && code != AVERROR_INVALIDDATA
                && (location.kind() == Location.Kind.URL || !Ffmpeg.present(io) || io.error() < 0);
    }

    /** How many bytes have been consumed, or -1 if that is not known. */
    long position() {
        return Ffmpeg.present(io) ? avio_seek(io, 0, 1) : -1;
    }

    /** Whether the input is a local playlist whose end tag is missing. Ask at the end. */
    boolean lacksEndTag() {
        return !readFailure.isEmpty() && location.kind() != Location.Kind.URL;
    }

    String describe(int code) {
        if (!readFailure.isEmpty()) {
            return readFailure;
        }
        return input.isDevice() || location.kind() == Location.Kind.URL
                ? sources.describe(code)
                : Ffmpeg.describe(code);
    }

    @Override
    public void close() {
        input.close();
        sources.close();
    }
}
