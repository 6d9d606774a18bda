package io.unspeck.media.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_READ;
import static org.bytedeco.ffmpeg.global.avformat.avio_close;
import static org.bytedeco.ffmpeg.global.avformat.avio_open2;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EINVAL;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EIO;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXIT;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_HTTP_BAD_REQUEST;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_HTTP_FORBIDDEN;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_HTTP_NOT_FOUND;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_HTTP_OTHER_4XX;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_HTTP_UNAUTHORIZED;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_PROTOCOL_NOT_FOUND;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.NestedIo;
import io.unspeck.media.live.Watchdog;
import io.unspeck.media.network.CertificateCheck;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;

/**
 * Opens the addresses of one input, the playlists and segments of HLS and DASH too, and records what became of each.
 * FFmpeg's demuxers skip a segment that they cannot fetch, and report any failure of a playlist as its end. Here a
 * request that fails is tried again, what stays missing is named, and only a playlist's end tag counts as the end.
 */
final class InputSources implements NestedIo.Handler, AutoCloseable {
    /** The input options that belong to TLS. */
    static final Set<String> TLS_OPTIONS = Set.of("tls_verify", "ca_file", "cert_file", "key_file", "verifyhost");

    /** Chosen: well below the length of a segment. */
    private static final Duration RETRY_PAUSE = Duration.ofMillis(400);

    /** A segment that is just listed may be a moment late at a cache. Chosen. */
    private static final int TRIES_FOR_A_REFUSED_SEGMENT = 3;

    /** Chosen: a download of more is taken for media, as is one whose first bytes are no playlist's. */
    private static final int LARGEST_PLAYLIST_BYTES = 64 << 20;

    private static final int SNIFFED_BYTES = 16;

    private final InputOptions options;
    private final Watchdog watchdog;
    private final CertificateCheck certificates;
    private final Map<Long, Download> downloads = new HashMap<>();
    private final Map<String, PlaylistText> playlists = new HashMap<>();
    private final Map<String, Long> lastSequence = new HashMap<>();
    private final Queue<String> losses = new ConcurrentLinkedQueue<>();
    private String protocols = "none";
    private @Nullable InputDamage damage;
    private @Nullable String refusal;
    private volatile Duration extraTimeout = Duration.ZERO;
    private volatile boolean startedAnew;
    private boolean inOutage;

    /** One open address. Its bytes are kept only if they are a playlist. */
    private final class Download {
        private final String url;
        private final ReadTap tap;
        private final ByteArrayOutputStream text = new ByteArrayOutputStream();
        private boolean media;

        Download(String url, AVIOContext io) {
            this.url = url;
            this.tap = new ReadTap(io, this::see);
        }

        private void see(ByteBuffer bytes) {
            if (!media) {
                boolean undecided = text.size() < SNIFFED_BYTES;
                byte[] copy = new byte[bytes.remaining()];
                bytes.get(copy);
                text.writeBytes(copy);
                media = text.size() > LARGEST_PLAYLIST_BYTES
                        || (undecided && text.size() >= SNIFFED_BYTES && !PlaylistText.begins(text.toString(UTF_8)));
            }
            if (media) {
                watchdog.arm();
                endOutage();
            }
        }
    }

    InputSources(Location location, InputOptions options, BooleanSupplier cancelled) {
        this.options = options;
        this.watchdog =
                new Watchdog(() -> options.timeout().plus(extraTimeout), () -> startedAnew || cancelled.getAsBoolean());
        String named = options.demuxerOptions().get("ca_file");
        this.certificates = new CertificateCheck(named == null ? location.caFile() : Path.of(named), options.timeout());
    }

    Watchdog watchdog() {
        return watchdog;
    }

    /** @param names the protocols that a playlist may use, as FFmpeg's list */
    void allow(String names) {
        protocols = names;
    }

    void reportTo(InputDamage report) {
        damage = report;
    }

    /** The options that make FFmpeg check the certificate behind an address, unless the user has turned that off. */
    Map<String, String> tlsOptionsFor(String url) throws IOException {
        Map<String, String> tls = new HashMap<>();
        if (!options.demuxerOptions().getOrDefault("tls_verify", "1").equals("0")) {
            tls.putAll(certificates.optionsFor(url));
        }
        options.demuxerOptions().forEach((key, value) -> {
            if (TLS_OPTIONS.contains(key) && !key.equals("ca_file")) {
                tls.put(key, value);
            }
        });
        return tls;
    }

    /** Watches the input's own bytes, which the caller has opened, until {@link #forget} is called. */
    void watch(String url, AVIOContext io) {
        downloads.put(io.address(), new Download(url, io));
    }

    /** Takes note of what was read from a context, and stops watching it. */
    void forget(AVIOContext io) {
        Download download = downloads.remove(io.address());
        if (download == null) {
            return;
        }
        download.tap.close();
        if (!download.media && io.error() >= 0) {
            PlaylistText.parse(download.text.toString(UTF_8)).ifPresent(text -> notePlaylist(download.url, text));
        } else if (download.media && io.error() < 0 && !watchdog.shouldAbort()) {
            losses.add("the segment " + shown(download.url) + " is cut short: " + Ffmpeg.describe(io.error()));
        }
    }

    private void notePlaylist(String url, PlaylistText text) {
        // DASH has one manifest, whose address may change.
        PlaylistText before = playlists.put(text.dash() ? "" : url, text);
        startedAnew |= before != null && text.startsAnewAfter(before);
        // A live playlist is silent for the length of a segment, and a healthy one may be as late again.
        Duration silence = text.segmentLength().multipliedBy(2);
        if (!text.ended()) {
            extraTimeout = silence.plus(options.reconnectFor());
        }
        if (!text.ended() && watchdog.sinceArmed().compareTo(options.timeout().plus(silence)) > 0) {
            beginOutage("its playlist gets no new segments");
        }
    }

    @Override
    public int open(String url, Map<String, String> given, Consumer<AVIOContext> opened) {
        boolean playlist = playlists.containsKey(url);
        if (!playlist) {
            noteSequence(url);
        }
        for (int attempt = 1; ; attempt++) {
            AVIOContext io = new AVIOContext(null);
            int code = openOnce(io, url, given);
            if (code >= 0) {
                watch(url, io);
                opened.accept(io);
                return code;
            }
            String reason = describe(code);
            boolean permanent = !url.contains("://")
                    || reason.equals(CertificateCheck.REFUSAL)
                    || (isRefusal(code) && !playlist && (isLiveDash() || attempt >= TRIES_FOR_A_REFUSED_SEGMENT));
            if (permanent) {
                // The DASH demuxer asks for a live segment before it exists, and then asks again.
                if (!playlist && !isLiveDash()) {
                    losses.add("the segment " + shown(url) + " is missing: " + reason);
                }
                return code;
            }
            if (!isRefusal(code) && !watchdog.shouldAbort()) {
                beginOutage(reason);
            }
            if (!watchdog.pause(RETRY_PAUSE)) {
                return AVERROR_EXIT;
            }
        }
    }

    private int openOnce(AVIOContext io, String url, Map<String, String> given) {
        refusal = null;
        Ffmpeg.loadAndClearError();
        try (FfmpegOptions settings = new FfmpegOptions().setAll(given);
                BytePointer name = Location.encode(url)) {
            settings.set("protocol_whitelist", protocols);
            if (url.contains("://")) {
                settings.set("rw_timeout", options.timeout().toNanos() / 1000).setAll(tlsOptionsFor(url));
            }
            return avio_open2(
                    io, name, AVIO_FLAG_READ, url.contains("://") ? watchdog.callback() : null, settings.dictionary());
        } catch (IOException | UnspeckException e) {
            refusal = CertificateCheck.describe(e);
            return AVERROR_EIO();
        }
    }

    /** Whether the server has answered, and will not give the file. */
    private static boolean isRefusal(int code) {
        return Set.of(
                        AVERROR_HTTP_BAD_REQUEST,
                        AVERROR_HTTP_UNAUTHORIZED,
                        AVERROR_HTTP_FORBIDDEN,
                        AVERROR_HTTP_NOT_FOUND,
                        AVERROR_HTTP_OTHER_4XX,
                        AVERROR_EINVAL(),
                        AVERROR_PROTOCOL_NOT_FOUND)
                .contains(code);
    }

    private boolean isLiveDash() {
        return playlists.values().stream().anyMatch(text -> text.dash() && !text.ended());
    }

    private void noteSequence(String url) {
        List<String> listing = playlists.keySet().stream()
                .filter(key ->
                        requireNonNull(playlists.get(key)).sequenceOf(url).isPresent())
                .toList();
        // The variants of a stream may use the same file names in different folders.
        for (String key : listing.size() == 1
                ? listing
                : listing.stream()
                        .filter(each -> folderOf(each).equals(folderOf(url)))
                        .toList()) {
            long sequence = requireNonNull(playlists.get(key)).sequenceOf(url).orElseThrow();
            Long last = lastSequence.put(key, sequence);
            if (last != null
                    && sequence > last + 1
                    && !requireNonNull(playlists.get(key)).ended()) {
                losses.add("segments left the playlist before they could be fetched: " + (sequence - last - 1)
                        + " before " + shown(url));
            }
        }
    }

    private static String folderOf(String url) {
        return url.replaceFirst("[^/?]*(\\?.*)?$", "");
    }

    private static String shown(String url) {
        return new Location(Location.Kind.URL, url.replaceFirst("^file:", "")).toString();
    }

    private void beginOutage(String reason) {
        if (!inOutage && damage != null) {
            inOutage = true;
            damage.outageBegins(reason);
        }
    }

    private void endOutage() {
        if (inOutage && damage != null) {
            inOutage = false;
            damage.outageEnds();
        }
    }

    @Override
    public int close(AVIOContext io) {
        forget(io);
        return avio_close(io);
    }

    /** Names what has gone missing since the last call. Under {@code --strict} that throws, which no callback may. */
    void reportLosses() {
        while (damage != null && !losses.isEmpty()) {
            damage.loss(losses.remove());
        }
    }

    /** Whether an end of the input now lacks proof: a playlist has no end tag, or a request was broken off. */
    boolean isUnfinished() {
        return !playlists.isEmpty()
                && (watchdog.shouldAbort() || playlists.values().stream().anyMatch(text -> !text.ended()));
    }

    /** Whether the time for reconnecting has been spent already, in waiting for the playlist. */
    boolean hasWaitedInVain() {
        return !playlists.isEmpty() && watchdog.hasTimedOut();
    }

    /** Words an error code of this thread's last call. */
    String describe(int code) {
        if (startedAnew) {
            return "its playlist starts anew";
        }
        return refusal != null
                ? refusal
                : Ffmpeg.hasRefusedACertificate() ? CertificateCheck.REFUSAL : watchdog.describe(code);
    }

    @Override
    public void close() {
        watchdog.close();
    }
}
