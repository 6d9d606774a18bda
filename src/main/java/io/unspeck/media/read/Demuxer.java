package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOFILE;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_DISCONT;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_READ;
import static org.bytedeco.ffmpeg.global.avformat.av_probe_input_buffer2;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avformat.avio_closep;
import static org.bytedeco.ffmpeg.global.avformat.avio_open2;
import static org.bytedeco.ffmpeg.global.avformat.avio_seek;
import static org.bytedeco.ffmpeg.global.avformat.avio_size;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EIO;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_INVALIDDATA;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_OPT_SEARCH_CHILDREN;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_get;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.media.DpxHeader;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.LossRepair;
import io.unspeck.media.NestedIo;
import io.unspeck.media.live.Camera;
import io.unspeck.media.live.CameraOpener;
import io.unspeck.media.live.Cameras;
import io.unspeck.media.live.Devices;
import io.unspeck.media.live.InputFormats;
import io.unspeck.media.live.OpenCvFeed;
import io.unspeck.media.live.Watchdog;
import io.unspeck.media.loss.RepairingDecoder;
import io.unspeck.media.network.CertificateCheck;
import io.unspeck.picture.PictureFormat;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** Owns an open input and reads its packets. */
public final class Demuxer implements AutoCloseable {
    /** Chosen: four seconds of a whole multiplex, which wait in FFmpeg's buffer while Java compiles. */
    private static final int UDP_PACKETS = 100_000;

    /** Formats whose content names further things to open. */
    private static final Set<String> PLAYLISTS = Set.of("concat", "hls", "dash", "imf", "sdp", "vobsub", "avisynth");

    /** The playlists whose segments are opened through {@link InputSources}. */
    private static final Set<String> SEGMENTED = Set.of("hls", "dash");

    /** The formats of cameras that send a row of JPEG pictures, with no times and no rate. */
    private static final Set<String> UNTIMED_FORMATS = Set.of("mpjpeg", "mjpeg", "jpeg_pipe");

    private static final Set<String> LIVE_SCHEMES = Set.of("udp", "rtp", "srt", "tcp", "tls");

    /** The protocols whose sender does not wait for a slow receiver. */
    private static final Set<String> WITHOUT_FLOW_CONTROL = Set.of("udp", "rtp", "srt", "rtsp", "rtsps");

    private static final Set<String> BYTE_STREAMS = Set.of("udp", "tcp", "tls", "srt", "http", "https");

    /** Chosen: a local playlist without an end tag is read again this often before it counts as cut off. */
    private static final int RELOADS_OF_A_LOCAL_PLAYLIST = 6;

    /** Chosen as in MPEG: the clock of pictures that are stamped with their time of arrival. */
    private static final int ARRIVAL_TICKS_A_SECOND = 90_000;

    private static final String NETWORK_PROTOCOLS =
            "http,https,tcp,tls,udp,rtp,srtp,srt,rtmp,rtmps,rtsp,crypto,data,httpproxy";

    private final Location location;
    private final InputOptions options;
    private final AVIOContext io = new AVIOContext(null);
    private final InputSources sources;
    private final Watchdog watchdog;

    private final AVFormatContext context;
    private final ProgramMembership services;
    private final List<Integer> codecsInHeader;
    private @Nullable OpenCvFeed feed;
    private @Nullable TransportTap tap;
    private @Nullable NestedIo nestedIo;
    private boolean device;
    private boolean timedByArrival;
    private volatile boolean interrupted;
    private String readFailure = "";
    private final boolean live;

    public Demuxer(Location location, InputOptions options, BooleanSupplier cancelled) {
        Ffmpeg.loadAndClearError();
        this.location = location;
        this.options = options;
        this.sources = new InputSources(location, options, () -> interrupted || cancelled.getAsBoolean());
        this.watchdog = sources.watchdog();
        this.context = Ffmpeg.allocated(avformat_alloc_context());

        try (FfmpegOptions settings = new FfmpegOptions()) {
            open(settings);
            services = new ProgramMembership(context);
            codecsInHeader = streams().stream()
                    .map(stream -> stream.codecpar().codec_id())
                    .toList();
            examineStreams();
            services.update();
            boolean endless = LIVE_SCHEMES.contains(location.scheme()) || (context.duration() <= 0 && !hasEnd());
            live = device || (location.kind() == Location.Kind.URL && endless);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void open(FfmpegOptions settings) {
        AVInputFormat format = options.format() == null ? null : InputFormats.find(options.format());
        device = location.kind() == Location.Kind.CAMERA || (format != null && InputFormats.isDevice(format));
        if (device || location.kind() == Location.Kind.URL) {
            // The probe, too, asks again and again while a camera has no picture.
            context.interrupt_callback(watchdog.callback());
        }
        if (location.kind() == Location.Kind.CAMERA) {
            openCamera(Cameras.find(location.name(), Cameras.list()), settings);
        } else if (device) {
            openInput(location.name(), format, settings);
        } else if (location.kind() == Location.Kind.URL) {
            openAddress(format, settings);
        } else if (location.kind() == Location.Kind.SEQUENCE) {
            long[] numbers = location.existingNumbers();
            if (numbers.length == 0) {
                throw UnspeckException.failure("cannot read " + location + ": no file matches the pattern");
            }
            if (numbers[numbers.length - 1] - numbers[0] >= numbers.length) {
                long missing = LongStream.range(0, numbers.length)
                        .filter(i -> numbers[(int) i] != numbers[0] + i)
                        .min()
                        .orElseThrow();
                throw UnspeckException.failure(
                        "the sequence has a gap: " + location.numbered(numbers[0] + missing) + " is missing");
            }
            Path pattern = location.path().toAbsolutePath();
            String folder = String.valueOf(pattern.getParent()).replace("%", "%%");
            settings.set("start_number", numbers[0]);
            DpxHeader.frameRateOf(location.numbered(numbers[0])).ifPresent(rate -> settings.set("framerate", rate));
            openInput("file:" + folder + File.separator + pattern.getFileName(), InputFormats.find("image2"), settings);
        } else {
            openBytes(format, settings);
        }
    }

    private void openAddress(@Nullable AVInputFormat given, FfmpegOptions settings) {
        settings.set("protocol_whitelist", NETWORK_PROTOCOLS)
                .set("overrun_nonfatal", 1)
                .set("fifo_size", UDP_PACKETS)
                .set("buffer_size", 4 << 20);
        settings.set("analyzeduration", 700_000).set("fpsprobesize", 5).setAll(options.demuxerOptions());
        try {
            settings.setAll(sources.tlsOptionsFor(location.name()));
        } catch (IOException e) {
            throw UnspeckException.failure("cannot open " + location + ": " + CertificateCheck.describe(e), e);
        }
        AVInputFormat format = given;
        if (BYTE_STREAMS.contains(location.scheme()) && (given == null || (given.flags() & AVFMT_NOFILE) == 0)) {
            format = given == null ? new AVInputFormat(null) : given;
            watchdog.arm();
            try (BytePointer name = Location.encode(location.name())) {
                checkOpened(avio_open2(io, name, AVIO_FLAG_READ, watchdog.callback(), settings.dictionary()));
                sources.watch(finalAddress(), io);
                if (given == null) {
                    checkOpened(av_probe_input_buffer2(io, format, name, null, 0, 0));
                }
            }
            readFromBytes(format, NETWORK_PROTOCOLS, settings);
            timedByArrival = UNTIMED_FORMATS.contains(Ffmpeg.text(format.name()))
                    && size() <= 0
                    && !options.demuxerOptions().containsKey("framerate");
        }
        openAsSet(location.name(), format, settings);
        if (timedByArrival) {
            streams()
                    .forEach(stream -> stream.time_base(av_make_q(1, ARRIVAL_TICKS_A_SECOND))
                            .avg_frame_rate(av_make_q(0, 1))
                            .r_frame_rate(av_make_q(0, 1)));
            av_opt_set(context, "use_wallclock_as_timestamps", "1", 0);
        }
    }

    /** Where the input's bytes come from, after any redirects. A playlist is read again from there. */
    private String finalAddress() {
        BytePointer value = new BytePointer((Pointer) null);
        String address = av_opt_get(io, "location", AV_OPT_SEARCH_CHILDREN, value) < 0
                ? location.name()
                : Location.decode(value);
        av_free(value);
        return address;
    }

    /** @param protocols those that a playlist may use */
    private void readFromBytes(AVInputFormat format, String protocols, FfmpegOptions settings) {
        String name = Ffmpeg.text(format.name());
        sources.allow(protocols);
        if (SEGMENTED.contains(name)) {
            nestedIo = new NestedIo(context, sources);
            // A connection that is kept, or opened ahead, would fetch its segments unseen.
            settings.set("http_persistent", 0).set("http_multiple", 0);
            settings.set("protocol_whitelist", protocols);
        } else {
            sources.forget(io);
            // Any other playlist opens its addresses out of reach, where no certificate is checked.
            settings.set("protocol_whitelist", protocols.replace("tls,", ""));
        }
        if (name.equals("mpegts")) {
            tap = new TransportTap(io, options.lossRepair() != LossRepair.OFF);
        }
        context.pb(tap == null ? io : tap.io());
    }

    private void openCamera(Camera camera, FfmpegOptions settings) {
        watchdog.arm();
        if (Devices.areAvailable()) {
            CameraOpener.open(context, camera, options.demuxerOptions(), settings);
        } else {
            feed = new OpenCvFeed(camera, options.demuxerOptions());
            feed.describe(settings);
            context.pb(feed.io());
            checkOpened(avformat_open_input(context, "", InputFormats.find("rawvideo"), settings.dictionary()));
        }
    }

    /** The bytes are opened here, so that the demuxer can be forbidden to open anything itself. */
    private void openBytes(@Nullable AVInputFormat given, FfmpegOptions settings) {
        boolean pipe = location.kind() == Location.Kind.PIPE;
        if (!pipe) {
            checkFile(location.path());
        }
        String url = pipe ? "pipe:0" : "file:" + location.name();
        AVInputFormat format = given == null ? new AVInputFormat(null) : given;
        try (BytePointer name = Location.encode(url)) {
            Ffmpeg.check(avio_open2(io, name, AVIO_FLAG_READ, null, (AVDictionary) null), "cannot read " + location);
            if (options.followPlaylists()) {
                sources.watch(url, io);
            }
            if (given == null) {
                checkOpened(av_probe_input_buffer2(io, format, name, null, 0, 0));
            }
        }
        if (PLAYLISTS.contains(Ffmpeg.text(format.name())) && !options.followPlaylists()) {
            throw UnspeckException.failure(location + " is a playlist, which names other files or addresses;"
                    + " --follow-playlists allows opening them");
        }
        readFromBytes(format, options.followPlaylists() ? "file," + NETWORK_PROTOCOLS : "none", settings);
        // A recording that was cut off has no end tag, and FFmpeg would begin three segments before its end.
        settings.set("live_start_index", 0).set("m3u8_hold_counters", RELOADS_OF_A_LOCAL_PLAYLIST);
        openInput(url, format, settings.set("pattern_type", "none"));
    }

    private static void checkFile(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            if (attributes.isDirectory()) {
                throw UnspeckException.failure(file + " is a folder, not a video");
            }
            if (attributes.isRegularFile() && attributes.size() == 0) {
                throw UnspeckException.failure(file + " is empty");
            }
        } catch (IOException e) {
            throw FileProblems.explain("cannot read", file, e);
        }
    }

    private void openInput(String url, @Nullable AVInputFormat format, FfmpegOptions settings) {
        openAsSet(url, format, settings.setAll(options.demuxerOptions()));
    }

    private void openAsSet(String url, @Nullable AVInputFormat format, FfmpegOptions settings) {
        watchdog.arm();
        try (BytePointer name = Location.encode(url)) {
            checkOpened(avformat_open_input(context, name, format, settings.dictionary()));
        }
        sources.forget(io);
        Map<String, String> forFfmpeg = new HashMap<>(options.demuxerOptions());
        // The options of TLS are kept for redirects and segments, so the first address need not use them.
        forFfmpeg.keySet().removeAll(InputSources.TLS_OPTIONS);
        settings.requireUsed(forFfmpeg, "the input " + location);
    }

    private void checkOpened(int code) {
        if (code >= 0) {
            return;
        }
        if (device || location.kind() == Location.Kind.URL) {
            throw UnspeckException.failure("cannot open " + location + ": " + sources.describe(code));
        }
        Ffmpeg.checkWithLoggedError(code, shownName() + " is not a video that can be read");
    }

    private String shownName() {
        return location.kind() == Location.Kind.PIPE ? "standard input" : location.toString();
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
            throw UnspeckException.failure(shownName() + " holds no video");
        }
    }

    public AVFormatContext context() {
        return context;
    }

    public List<AVStream> streams() {
        return IntStream.range(0, context.nb_streams())
                .mapToObj(context::streams)
                .toList();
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
                && !device
                && !sources.hasWaitedInVain()
                && (failed || !location.scheme().startsWith("http"));
    }

    /** Whether this is a live playlist that never got its end tag, although all the time allowed was spent waiting. */
    boolean wasAbandoned() {
        return isLive() && sources.hasWaitedInVain();
    }

    /** Whether the input comes over a network at its own pace, so that it is to be read whatever the filter does. */
    boolean isLiveStream() {
        return live && location.kind() == Location.Kind.URL && !device;
    }

    /** Whether the sender goes on, and packets are lost, while nothing is read. */
    boolean lacksFlowControl() {
        return WITHOUT_FLOW_CONTROL.contains(location.scheme());
    }

    /** Whether each picture is stamped with the moment at which it is read. */
    boolean isTimedByArrival() {
        return timedByArrival;
    }

    /** Whether losses are known from the segments. Packagers restart the continuity counters in each, so those prove nothing. */
    boolean isSegmented() {
        return nestedIo != null;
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
        if (tap == null || !RepairingDecoder.takes(codec)) {
            return LossRepair.OFF;
        }
        return live && options.lossRepair() != LossRepair.OFF ? LossRepair.FROM_THE_PAST : options.lossRepair();
    }

    boolean hasMarkedGaps() {
        return tap != null && tap.hasMarked();
    }

    boolean isTapped() {
        return tap != null;
    }

    /** Whether the probe met a second codec in a stream, so that its parameters may be those of either. */
    boolean hasChanged(AVStream stream) {
        return tap != null
                && stream.index() < codecsInHeader.size()
                && codecsInHeader.get(stream.index()) != stream.codecpar().codec_id();
    }

    /** The size of a playlist says nothing of what it lists. */
    private boolean hasEnd() {
        return size() > 0 && !PLAYLISTS.contains(formatName());
    }

    /** In bytes; not positive if unknown. */
    long size() {
        return Ffmpeg.present(io) ? avio_size(io) : -1;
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
        return device || location.kind() == Location.Kind.URL ? sources.describe(code) : Ffmpeg.describe(code);
    }

    @Override
    public void close() {
        if (!context.isNull()) {
            watchdog.arm();
            avformat_close_input(context);
        }
        if (tap != null) {
            tap.close();
        }
        if (!io.isNull()) {
            sources.forget(io);
            avio_closep(io);
        }
        if (nestedIo != null) {
            nestedIo.close();
        }
        if (feed != null) {
            feed.close();
        }
        sources.close();
    }
}
