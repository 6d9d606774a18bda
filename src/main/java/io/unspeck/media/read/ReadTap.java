package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;

import io.unspeck.media.Ffmpeg;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/**
 * Shows Java the bytes that FFmpeg reads from a context that it opened itself. The context stays FFmpeg's own, because
 * the HLS demuxer asks it for cookies and for the address after redirects.
 */
final class ReadTap implements AutoCloseable {
    private static final Map<Long, ReadTap> ACTIVE = new ConcurrentHashMap<>();

    /** JavaCPP has only ten slots for callbacks of one type, so all taps share one. */
    private static final Read_packet_Pointer_BytePointer_int READ = new Read_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer opaque, BytePointer buffer, int size) {
            ReadTap tap = ACTIVE.get(opaque.address());
            if (tap == null) {
                return AVERROR_EOF;
            }
            int count = tap.original.call(opaque, buffer, size);
            if (count > 0) {
                tap.observer.accept(Ffmpeg.view(buffer.address(), count));
            }
            return count;
        }
    };

    private final AVIOContext io;
    private final Read_packet_Pointer_BytePointer_int original;
    private final Consumer<ByteBuffer> observer;

    /** Close the tap before the context. */
    ReadTap(AVIOContext io, Consumer<ByteBuffer> observer) {
        this.io = io;
        this.original = io.read_packet();
        this.observer = observer;
        ACTIVE.put(io.opaque().address(), this);
        io.read_packet(READ);
    }

    @Override
    public void close() {
        io.read_packet(original);
        ACTIVE.remove(io.opaque().address());
    }
}
