package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avformat.avio_write;

import io.unspeck.media.CallbackIo;
import io.unspeck.media.Channel;
import io.unspeck.media.transport.BurstNoise;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.bytedeco.ffmpeg.avformat.AVIOContext;

/** Leads the bytes of a transport stream through {@link BurstNoise} on their way from the muxer. */
final class NoisyWire implements AutoCloseable {
    /** Whole datagrams of seven packets. */
    private static final int BUFFER_BYTES = 32 * 7 * 188;

    private final AVIOContext target;
    private final CallbackIo input;
    private final BurstNoise noise;

    /** @param target stays the caller's */
    NoisyWire(Channel channel, AVIOContext target) {
        this.target = target;
        this.noise = new BurstNoise(
                channel,
                (bytes, offset, length) ->
                        avio_write(target, Arrays.copyOfRange(bytes, offset, offset + length), length));
        this.input = CallbackIo.writing(BUFFER_BYTES, this::write);
    }

    AVIOContext io() {
        return input.io();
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
        input.close();
    }
}
