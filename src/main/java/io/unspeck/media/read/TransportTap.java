package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avio_read_partial;
import static org.bytedeco.ffmpeg.global.avformat.avio_seek;
import static org.bytedeco.ffmpeg.global.avformat.avio_size;

import io.unspeck.media.CallbackIo;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.loss.transport.TransportFilter;
import java.nio.ByteBuffer;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.javacpp.BytePointer;

/** Leads the bytes of a transport stream through a {@link TransportFilter} on their way to the demuxer. */
final class TransportTap implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;
    private final AVIOContext source;
    private final boolean marksGaps;
    private final BytePointer chunk = new BytePointer(BUFFER_BYTES);
    private final CallbackIo output;
    private ByteBuffer filtered = ByteBuffer.allocate(2 * BUFFER_BYTES);
    private TransportFilter filter;
    private volatile boolean marked;

    /** @param source stays the caller's */
    TransportTap(AVIOContext source, boolean marksGaps) {
        this.source = source;
        this.marksGaps = marksGaps;
        this.filter = newFilter();
        output = CallbackIo.reading(BUFFER_BYTES, this::read, this::seek);
        output.io().seekable(source.seekable());
    }

    AVIOContext io() {
        return output.io();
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
        output.close();
        chunk.close();
    }
}
