package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOFILE;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_READ;
import static org.bytedeco.ffmpeg.global.avformat.av_probe_input_buffer2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avformat.avio_closep;
import static org.bytedeco.ffmpeg.global.avformat.avio_open2;
import static org.bytedeco.ffmpeg.global.avformat.avio_size;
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
import io.unspeck.media.network.CertificateCheck;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Opens a file, a pipe, numbered stills, an address or a camera, and owns FFmpeg's demuxer context for it. The bytes are
 * opened here where possible, so that the demuxer opens nothing that the user has not allowed.
 */
final class OpenedInput implements AutoCloseable {
    /** Chosen: four seconds of a whole multiplex, which wait in FFmpeg's buffer while Java compiles. */
    private static final int UDP_PACKETS = 100_000;

    /** Formats whose content names further things to open. */
    static final Set<String> PLAYLISTS = Set.of("concat", "hls", "dash", "imf", "sdp", "vobsub", "avisynth");

    /** The playlists whose segments are opened through {@link InputSources}. */
    private static final Set<String> SEGMENTED = Set.of("hls", "dash");

    /** The formats of cameras that send a row of JPEG pictures, with no times and no rate. */
    private static final Set<String> UNTIMED_FORMATS = Set.of("mpjpeg", "mjpeg", "jpeg_pipe");

    private static final Set<String> BYTE_STREAMS = Set.of("udp", "tcp", "tls", "srt", "http", "https");

    /** Chosen: a local playlist without an end tag is read again this often before it counts as cut off. */
    private static final int RELOADS_OF_A_LOCAL_PLAYLIST = 6;

    /** Chosen as in MPEG: the clock of pictures that are stamped with their time of arrival. */
    private static final int ARRIVAL_TICKS_A_SECOND = 90_000;

    private static final String NETWORK_PROTOCOLS =
            "http,https,tcp,tls,udp,rtp,srtp,srt,rtmp,rtmps,rtsp,crypto,data,httpproxy";

    private final Location location;
    private final InputOptions options;
    private final InputSources sources;
    private final Watchdog watchdog;
    private final AVFormatContext context = Ffmpeg.allocated(avformat_alloc_context());
    private final AVIOContext io = new AVIOContext(null);
    private @Nullable OpenCvFeed feed;
    private @Nullable TransportTap tap;
    private @Nullable NestedIo nestedIo;
    private boolean device;
    private boolean timedByArrival;

    OpenedInput(Location location, InputOptions options, InputSources sources) {
        this.location = location;
        this.options = options;
        this.sources = sources;
        this.watchdog = sources.watchdog();
    }

    /** Call once. If it throws, the caller still closes this. */
    void open(FfmpegOptions settings) {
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

    String shownName() {
        return location.kind() == Location.Kind.PIPE ? "standard input" : location.toString();
    }

    AVFormatContext context() {
        return context;
    }

    /** A null pointer if the demuxer opens its bytes by itself. */
    AVIOContext io() {
        return io;
    }

    List<AVStream> streams() {
        return IntStream.range(0, context.nb_streams())
                .mapToObj(context::streams)
                .toList();
    }

    /** In bytes; not positive if unknown. */
    long size() {
        return Ffmpeg.present(io) ? avio_size(io) : -1;
    }

    boolean isDevice() {
        return device;
    }

    boolean isTimedByArrival() {
        return timedByArrival;
    }

    boolean isSegmented() {
        return nestedIo != null;
    }

    /** Whether the bytes pass through a {@link TransportTap}. */
    boolean isTapped() {
        return tap != null;
    }

    boolean hasMarkedGaps() {
        return tap != null && tap.hasMarked();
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
    }
}
