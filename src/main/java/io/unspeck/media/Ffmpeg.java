package io.unspeck.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_license;
import static org.bytedeco.ffmpeg.global.avformat.avformat_network_init;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EAGAIN;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_ERROR;
import static org.bytedeco.ffmpeg.global.avutil.AV_LOG_INFO;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;
import static org.bytedeco.ffmpeg.global.avutil.av_log_set_level;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_strerror;
import static org.bytedeco.ffmpeg.global.avutil.av_version_info;

import io.unspeck.api.model.UnspeckException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.ffmpeg.avutil.LogCallback;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Loads FFmpeg on first use, keeps it quiet, and turns its error codes into messages. */
public final class Ffmpeg {
    /** The error that FFmpeg last logged on this thread: often the only place where it names a cause. */
    private static final ThreadLocal<String> LAST_ERROR = ThreadLocal.withInitial(() -> "");

    private static final ThreadLocal<@Nullable StringBuilder> CAPTURED_LOG = new ThreadLocal<>();
    private static final ThreadLocal<Boolean> CERTIFICATE_REFUSED = ThreadLocal.withInitial(() -> false);

    private static final LogCallback LISTENER;

    static {
        av_log_set_level(AV_LOG_ERROR);
        avformat_network_init();
        LISTENER = new LogCallback() {
            @Override
            public void call(int level, BytePointer message) {
                String line = text(message).replaceAll("\\[[^]]* @ [^]]*]", "");
                LAST_ERROR.set(line.strip());
                if (line.contains("certificate verify failed")) {
                    CERTIFICATE_REFUSED.set(true);
                }
                Optional.ofNullable(CAPTURED_LOG.get()).ifPresent(log -> log.append(line));
            }
        };
        avutil.setLogCallback(LISTENER);
    }

    /** AV_TIME_BASE_Q, the unit of times that are shared between streams. */
    public static final AVRational MICROSECONDS = av_make_q(1, 1_000_000);

    public static final int TRY_AGAIN = AVERROR_EAGAIN();

    private Ffmpeg() {}

    /** Loads the libraries now, and forgets any error that FFmpeg has logged on this thread. */
    public static void loadAndClearError() {
        LAST_ERROR.remove();
        CERTIFICATE_REFUSED.remove();
    }

    /** Whether OpenSSL has refused a certificate on this thread since then. Its error code is only that of any I/O error. */
    public static boolean hasRefusedACertificate() {
        return CERTIFICATE_REFUSED.get();
    }

    /** Whether FFmpeg has logged an error on this thread since {@link #loadAndClearError}. */
    public static boolean hasLoggedError() {
        return !LAST_ERROR.get().isEmpty();
    }

    /** The version and licence of the FFmpeg in use. */
    public static String version() {
        return text(av_version_info()) + " (" + text(avcodec_license()) + ")";
    }

    /** Returns the code unless it is an error. */
    public static int check(int code, String action) {
        if (code < 0) {
            throw UnspeckException.failure(action + ": " + describe(code));
        }
        return code;
    }

    /** As {@link #check}, for a call that says why it failed only in the log. Call {@link #loadAndClearError} before it. */
    public static void checkWithLoggedError(int code, String action) {
        if (code < 0) {
            throw UnspeckException.failure(action + ": " + loggedErrorOr(code));
        }
    }

    public static String loggedErrorOr(int code) {
        return LAST_ERROR.get().isEmpty() ? describe(code) : LAST_ERROR.get();
    }

    /** Everything that FFmpeg logs on this thread during the action, for the calls that answer in no other way. */
    public static synchronized String captureLog(Runnable action) {
        StringBuilder log = new StringBuilder();
        CAPTURED_LOG.set(log);
        av_log_set_level(AV_LOG_INFO);
        try {
            action.run();
        } finally {
            av_log_set_level(AV_LOG_ERROR);
            CAPTURED_LOG.remove();
        }
        return log.toString();
    }

    public static <T extends Pointer> T allocated(@Nullable T pointer) {
        if (pointer == null || pointer.isNull()) {
            throw UnspeckException.failure("FFmpeg is out of memory");
        }
        return pointer;
    }

    public static String describe(int code) {
        byte[] buffer = new byte[256];
        av_strerror(code, buffer, buffer.length);
        return new String(buffer, UTF_8).trim();
    }

    public static boolean present(@Nullable Pointer pointer) {
        return pointer != null && !pointer.isNull();
    }

    public static String text(@Nullable BytePointer string) {
        return string == null || string.isNull() ? "" : string.getString(UTF_8);
    }

    /** The value of a metadata tag, or an empty string. */
    public static String tag(@Nullable AVDictionary tags, String key) {
        AVDictionaryEntry entry = av_dict_get(tags, key, null, 0);
        return entry == null ? "" : text(entry.value());
    }

    /** A view of native memory that FFmpeg owns. */
    public static ByteBuffer view(long address, long size) {
        return new Span(address, size).asByteBuffer().order(ByteOrder.nativeOrder());
    }

    private static final class Span extends BytePointer {
        Span(long start, long size) {
            address = start;
            limit = size;
            capacity = size;
        }
    }
}
