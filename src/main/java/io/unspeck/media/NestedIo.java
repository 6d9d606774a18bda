package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avformat.avio_close;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXIT;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVFormatContext.Io_close2_AVFormatContext_AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVFormatContext.Io_open_AVFormatContext_PointerPointer_BytePointer_int_PointerPointer;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/**
 * Hands over to Java the opening and closing of the files that a muxer or demuxer opens by itself, such as the segments
 * of HLS. FFmpeg's segment formats ignore most failures there, so this is the only place where they can be seen.
 */
public final class NestedIo implements AutoCloseable {
    private static final Map<Long, Handler> ACTIVE = new ConcurrentHashMap<>();

    /** JavaCPP has only ten slots for callbacks of one type, so all instances share one of each. */
    private static final Io_open_AVFormatContext_PointerPointer_BytePointer_int_PointerPointer OPEN =
            new Io_open_AVFormatContext_PointerPointer_BytePointer_int_PointerPointer() {
                @Override
                @SuppressWarnings("rawtypes") // JavaCPP declares the method so.
                public int call(
                        AVFormatContext context,
                        PointerPointer result,
                        BytePointer url,
                        int flags,
                        PointerPointer given) {
                    Handler handler = handlerOf(context);
                    if (handler == null) {
                        return AVERROR_EXIT;
                    }
                    Map<String, String> options =
                            Ffmpeg.present(given) ? FfmpegOptions.read(new AVDictionary(given.get(0))) : Map.of();
                    PointerPointer<?> place = result;
                    return handler.open(Location.decode(url), options, opened -> place.put(0, opened));
                }
            };

    private static final Io_close2_AVFormatContext_AVIOContext CLOSE = new Io_close2_AVFormatContext_AVIOContext() {
        @Override
        public int call(AVFormatContext context, AVIOContext io) {
            Handler handler = handlerOf(context);
            return handler == null ? avio_close(io) : handler.close(io);
        }
    };

    private final BytePointer key = new BytePointer(1);

    /** Is called from native code, so it answers with FFmpeg's error codes and throws nothing. */
    public interface Handler {
        /** @param opened is given the new context, if there is one */
        int open(String url, Map<String, String> options, Consumer<AVIOContext> opened);

        int close(AVIOContext io);
    }

    /** Close this after the context has been freed. */
    public NestedIo(AVFormatContext context, Handler handler) {
        ACTIVE.put(key.address(), handler);
        context.opaque(key).io_open(OPEN).io_close2(CLOSE);
    }

    /** A muxer passes its opaque pointer on to the contexts of its segments. */
    private static @Nullable Handler handlerOf(AVFormatContext context) {
        return Ffmpeg.present(context.opaque()) ? ACTIVE.get(context.opaque().address()) : null;
    }

    @Override
    public void close() {
        ACTIVE.remove(key.address());
        key.close();
    }
}
