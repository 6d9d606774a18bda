package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avformat.avio_open2;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EIO;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.DiskSync;
import io.unspeck.files.StagedFile;
import io.unspeck.files.StagedFolder;
import io.unspeck.files.TargetGuard;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.Location;
import io.unspeck.media.NestedIo;
import io.unspeck.media.live.Watchdog;
import io.unspeck.media.network.CertificateCheck;
import io.unspeck.media.network.HttpUpload;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;

/**
 * Opens every file and connection of one output, the segments of a playlist too, and remembers the first failure of any.
 * The HLS and DASH muxers go on after a segment could not be written, and report success.
 */
final class OutputSinks implements NestedIo.Handler, AutoCloseable {
    /** An address such as tee:// could write a file that no guard has seen. The others use TLS that cannot be checked. */
    private static final String FORBIDDEN_PROTOCOLS = "file,pipe,fd,rtmpts,gophers,dtls";

    /** Seven transport packets, which fit an Ethernet frame. */
    private static final int DATAGRAM_BYTES = 7 * 188;

    /** Chosen: closing an SRT connection waits this long for the receiver to acknowledge all packets. */
    private static final int SRT_LINGER_SECONDS = 10;

    /** An SRT receiver may ask for any latency, and FFmpeg does not say what was agreed. Chosen to cover usual ones. */
    private static final Duration SRT_ASSUMED_LATENCY = Duration.ofSeconds(2);

    private static final Duration SRT_MARGIN = Duration.ofMillis(500);
    private static final Pattern SRT_LATENCY_MICROS =
            Pattern.compile("[?&](?:peer|tsbpd)?(?:latency|delay)=(\\d{1,9})");

    private final Location target;
    private final Watchdog watchdog;
    private final CertificateCheck certificates;
    private final Map<Long, Opened> opened = new HashMap<>();
    private @Nullable DiskSync sync;
    private int firstError;
    private String reason = "";

    private record Opened(ByteSink sink, String url) {}

    OutputSinks(Location target, Watchdog watchdog, Duration timeout) {
        this.target = target;
        this.watchdog = watchdog;
        this.certificates = new CertificateCheck(target.caFile(), timeout);
    }

    /** From now on each file that is closed is forced to the disk. */
    void syncWith(DiskSync diskSync) {
        sync = diskSync;
    }

    /** Sets what FFmpeg must be told to reach a network address. Returns 0 or an error code. */
    int prepare(String url, FfmpegOptions options) {
        options.set("protocol_blacklist", FORBIDDEN_PROTOCOLS);
        if (target.scheme().equals("udp") || target.scheme().equals("srt")) {
            options.set("pkt_size", DATAGRAM_BYTES).set("linger", SRT_LINGER_SECONDS);
            return 0;
        }
        try {
            options.setAll(certificates.optionsFor(url));
            return 0;
        } catch (IOException | UnspeckException e) {
            return note(AVERROR_EIO(), Optional.of(CertificateCheck.describe(e)));
        }
    }

    /** After a failure nothing more is opened, so that no playlist comes to list a broken segment. */
    @Override
    public int open(String url, Map<String, String> options, Consumer<AVIOContext> result) {
        if (firstError < 0) {
            return firstError;
        }
        watchdog.arm();
        ByteSink sink;
        int code;
        if (isUpload(url) || isPipe()) {
            BlockingSink blocking = isUpload(url)
                    ? BlockingSink.toServer(
                            new HttpUpload(url, options.getOrDefault("method", "POST"), certificates), watchdog)
                    : BlockingSink.toPipe(url, watchdog);
            code = blocking.open();
            sink = blocking;
        } else {
            sink = new ProtocolSink(new AVIOContext(null));
            code = openProtocol(sink.io(), url, options);
        }
        if (note(code, sink.failure()) < 0) {
            sink.close();
            return code;
        }
        opened.put(sink.io().address(), new Opened(sink, url));
        result.accept(sink.io());
        return 0;
    }

    private boolean isUpload(String url) {
        return target.kind() == Location.Kind.URL && url.matches("(?is)https?://.*");
    }

    /** The null device never blocks, and lets a muxer seek. */
    private boolean isPipe() {
        return target.kind() == Location.Kind.PIPE
                || (target.isOnDisk()
                        && TargetGuard.isSpecial(target.path())
                        && !target.name().equals("/dev/null"));
    }

    private int openProtocol(AVIOContext io, String url, Map<String, String> given) {
        boolean network = target.kind() == Location.Kind.URL;
        try (FfmpegOptions options = new FfmpegOptions().setAll(given);
                BytePointer name = Location.encode(url)) {
            int code = network ? prepare(url, options) : 0;
            return code < 0
                    ? code
                    : avio_open2(io, name, AVIO_FLAG_WRITE, network ? watchdog.callback() : null, options.dictionary());
        }
    }

    @Override
    public int close(AVIOContext io) {
        Opened file = opened.remove(io.address());
        if (file == null) {
            return 0;
        }
        try (ByteSink sink = file.sink) {
            if (target.scheme().equals("srt")) {
                awaitSrtDelivery(sink.io());
            }
            int code = note(sink.finish(), sink.failure());
            if (sync != null) {
                secure(Path.of(file.url.replaceFirst("^file:", "")), code >= 0, sync);
            }
            return code;
        } catch (UnspeckException e) {
            return note(AVERROR_EIO(), Optional.ofNullable(e.getMessage()));
        }
    }

    /** An SRT receiver holds each packet for the agreed latency, and discards what it holds when the sender closes. */
    private void awaitSrtDelivery(AVIOContext io) {
        avio_flush(io);
        Duration latency = SRT_LATENCY_MICROS
                .matcher(target.name())
                .results()
                .map(match -> Duration.ofNanos(1000 * Long.parseLong(match.group(1))))
                .reduce(SRT_ASSUMED_LATENCY, (a, b) -> a.compareTo(b) > 0 ? a : b);
        watchdog.arm();
        watchdog.pause(latency.plus(SRT_MARGIN));
    }

    /** The muxers rename a .tmp file over the last good playlist as soon as it is closed, whole or not. */
    private void secure(Path file, boolean whole, DiskSync diskSync) {
        boolean aboutToBeRenamed = file.toString().endsWith(".tmp") && !file.equals(target.path());
        if (aboutToBeRenamed && !whole) {
            StagedFolder.remove(file);
        } else if (aboutToBeRenamed) {
            StagedFile.flush(file, target.path());
        }
        diskSync.add(aboutToBeRenamed ? Path.of(file.toString().replaceFirst("\\.tmp$", "")) : file);
    }

    /** Remembers the code if it is the first failure, and returns it. */
    int note(int code, Optional<String> words) {
        if (code < 0 && firstError == 0) {
            firstError = code;
            boolean certificate = target.kind() == Location.Kind.URL && Ffmpeg.hasRefusedACertificate();
            reason = words.orElse(certificate ? CertificateCheck.REFUSAL : watchdog.describe(code));
        }
        return code;
    }

    /** The code of the first failure, in a file that is still open too, or 0. */
    int error() {
        opened.values().forEach(file -> note(file.sink.io().error(), file.sink.failure()));
        if (sync != null) {
            sync.failure().ifPresent(failure -> note(AVERROR_EIO(), Optional.ofNullable(failure.getMessage())));
        }
        return firstError;
    }

    /** The first failure in words. */
    String reason() {
        return reason;
    }

    @Override
    public void close() {
        opened.values().forEach(file -> file.sink.close());
        opened.clear();
    }
}
