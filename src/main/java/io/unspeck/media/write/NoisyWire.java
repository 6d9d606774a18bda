package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avformat.avio_write;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import io.unspeck.media.Channel;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.transport.BurstNoise;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Write_packet_Pointer_BytePointer_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** Leads the bytes of a transport stream through {@link BurstNoise} on their way from the muxer. */
final class NoisyWire implements AutoCloseable {
    /** Whole datagrams of seven packets. */
    private static final int BUFFER_BYTES = 32 * 7 * 188;

    private static final Map<Long, NoisyWire> ACTIVE = new ConcurrentHashMap<>();

    /** JavaCPP has only ten slots for callbacks of one type, so all wires share one. */
    private static final Write_packet_Pointer_BytePointer_int WRITE = new Write_packet_Pointer_BytePointer_int() {
        @Override
        public int call(Pointer opaque, BytePointer buffer, int size) {
            NoisyWire wire = ACTIVE.get(opaque.address());
            return wire == null ? AVERROR_EOF : wire.write(Ffmpeg.view(buffer.address(), size));
        }
    };

    private final BytePointer key = new BytePointer(1);
    private final AVIOContext target;
    private final AVIOContext io;
    private final BurstNoise noise;

    /** @param target stays the caller's */
    NoisyWire(Channel channel, AVIOContext target) {
        this.target = target;
        this.noise = new BurstNoise(
                channel,
                (bytes, offset, length) ->
                        avio_write(target, Arrays.copyOfRange(bytes, offset, offset + length), length));
        BytePointer buffer = new BytePointer(Ffmpeg.allocated(av_malloc(BUFFER_BYTES)));
        io = Ffmpeg.allocated(avio_alloc_context(buffer, BUFFER_BYTES, 1, key, null, WRITE, null));
        ACTIVE.put(key.address(), this);
    }

    AVIOContext io() {
        return io;
    }

    private int write(ByteBuffer bytes) {
        noise.accept(bytes);
        avio_flush(target);
        return target.error() < 0 ? target.error() : bytes.limit();
    }

    /** Call after the trailer. */
    void finish() {
        noise.finish();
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
