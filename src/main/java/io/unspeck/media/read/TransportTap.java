package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avformat.avio_read_partial;
import static org.bytedeco.ffmpeg.global.avformat.avio_seek;
import static org.bytedeco.ffmpeg.global.avformat.avio_size;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.transport.TransportFilter;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** Leads the bytes of a transport stream through a {@link TransportFilter} on their way to the demuxer. */
final class TransportTap implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final Map<Long, TransportTap> ACTIVE = new ConcurrentHashMap<>();

    /** JavaCPP has only ten slots for callbacks of one type, so all taps share one. */
    private static final Read_packet_Pointer_BytePointer_int READ = new Read_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer opaque, BytePointer buffer, int size) {
            TransportTap tap = ACTIVE.get(opaque.address());
            return tap == null ? AVERROR_EOF : tap.read(Ffmpeg.view(buffer.address(), size));
        }
    };

    private static final Seek_Pointer_long_int SEEK = new Seek_Pointer_long_int() {
        @Override
        public long call(Pointer opaque, long offset, int whence) {
            TransportTap tap = ACTIVE.get(opaque.address());
            return tap == null ? AVERROR_EOF : tap.seek(offset, whence);
        }
    };

    private final AVIOContext source;
    private final boolean marksGaps;
    private final BytePointer chunk = new BytePointer(BUFFER_BYTES);
    private final AVIOContext io;
    private ByteBuffer filtered = ByteBuffer.allocate(2 * BUFFER_BYTES);
    private TransportFilter filter;
    private boolean marked;

    /** @param source stays the caller's */
    TransportTap(AVIOContext source, boolean marksGaps) {
        this.source = source;
        this.marksGaps = marksGaps;
        this.filter = newFilter();
        BytePointer buffer = new BytePointer(Ffmpeg.allocated(av_malloc(BUFFER_BYTES)));
        io = Ffmpeg.allocated(avio_alloc_context(buffer, BUFFER_BYTES, 0, chunk, READ, null, SEEK));
        io.seekable(source.seekable());
        ACTIVE.put(chunk.address(), this);
    }

    AVIOContext io() {
        return io;
    }

    /** Whether any packet of video may hold a mark. */
    boolean hasMarked() {
        return marked;
    }

    private TransportFilter newFilter() {
        return new TransportFilter(this::keep, marksGaps ? () -> marked = true : null);
    }

    private void keep(byte[] bytes, int offset, int length) {
        if (filtered.remaining() < length) {
            filtered = ByteBuffer.allocate(2 * filtered.capacity()).put(filtered.flip());
        }
        filtered.put(bytes, offset, length);
    }

    /** Gives what has come, and waits for no more. */
    private int read(ByteBuffer target) {
        while (filtered.position() == 0) {
            int count = avio_read_partial(source, chunk, BUFFER_BYTES);
            if (count > 0) {
                filter.accept(Ffmpeg.view(chunk.address(), count));
            } else if (count < 0) {
                filter.finish();
                if (filtered.position() == 0) {
                    return count;
                }
            }
        }
        int count = Math.min(filtered.position(), target.capacity());
        target.put(filtered.array(), 0, count);
        filtered.flip().position(count).compact();
        return count;
    }

    private long seek(long offset, int whence) {
        if (whence == AVSEEK_SIZE) {
            return avio_size(source);
        }
        long reached = avio_seek(source, offset, whence);
        if (reached >= 0) {
            filtered.clear();
            filter = newFilter();
        }
        return reached;
    }

    @Override
    public void close() {
        if (ACTIVE.remove(chunk.address()) != null) {
            av_free(io.buffer());
            avio_context_free(io);
            chunk.close();
        }
    }
}
