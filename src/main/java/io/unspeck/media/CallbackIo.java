package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.ffmpeg.avformat.Write_packet_Pointer_BytePointer_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Owns an AVIOContext whose bytes come from Java code, or go to it. The callbacks answer with FFmpeg's error codes. */
public final class CallbackIo implements AutoCloseable {
    private static final Map<Long, CallbackIo> ACTIVE = new ConcurrentHashMap<>();

    /** JavaCPP has only ten slots for callbacks of one type, so all instances share one of each. */
    private static final Read_packet_Pointer_BytePointer_int READ = new Read_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer opaque, BytePointer buffer, int size) {
            return dispatch(opaque, buffer, size);
        }
    };

    private static final Write_packet_Pointer_BytePointer_int WRITE = new Write_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer opaque, BytePointer buffer, int size) {
            return dispatch(opaque, buffer, size);
        }
    };

    private static final Seek_Pointer_long_int SEEK = new Seek_Pointer_long_int() {
        @Override
        public long call(Pointer opaque, long offset, int whence) {
            CallbackIo owner = ACTIVE.get(opaque.address());
            return owner == null || owner.seeker == null ? AVERROR_EOF : owner.seeker.seek(offset, whence);
        }
    };

    private final BytePointer key = new BytePointer(1);
    private final Transfer transfer;
    private final @Nullable Seeker seeker;
    private final AVIOContext io;

    /** Fills or empties FFmpeg's buffer. */
    public interface Transfer {
        /** Returns the number of bytes moved, or an error code. */
        int move(ByteBuffer buffer);
    }

    /** Has the contract of the seek callback of {@code avio_alloc_context}. */
    public interface Seeker {
        long seek(long offset, int whence);
    }

    private CallbackIo(int bufferBytes, boolean writes, Transfer transfer, @Nullable Seeker seeker) {
        this.transfer = transfer;
        this.seeker = seeker;
        BytePointer buffer = new BytePointer(Ffmpeg.allocated(av_malloc(bufferBytes)));
        io = Ffmpeg.allocated(avio_alloc_context(
                buffer,
                bufferBytes,
                writes ? 1 : 0,
                key,
                writes ? null : READ,
                writes ? WRITE : null,
                seeker == null ? null : SEEK));
        ACTIVE.put(key.address(), this);
    }

    public static CallbackIo reading(int bufferBytes, Transfer source, @Nullable Seeker seeker) {
        return new CallbackIo(bufferBytes, false, source, seeker);
    }

    public static CallbackIo writing(int bufferBytes, Transfer sink) {
        return new CallbackIo(bufferBytes, true, sink, null);
    }

    private static int dispatch(Pointer opaque, BytePointer buffer, int size) {
        CallbackIo owner = ACTIVE.get(opaque.address());
        return owner == null ? AVERROR_EOF : owner.transfer.move(Ffmpeg.view(buffer.address(), size));
    }

    public AVIOContext io() {
        return io;
    }

    @Override
    public void close() {
        if (ACTIVE.remove(key.address()) != null) {
            av_free(io.buffer());
            avio_context_free(io);
            key.close();
        }
    }
}
