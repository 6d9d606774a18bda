package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avformat.avio_write;

import io.unspeck.media.CallbackIo;
import io.unspeck.media.LossyChannel;
import io.unspeck.media.loss.transport.BurstLossSimulator;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.bytedeco.ffmpeg.avformat.AVIOContext;

/** Leads the bytes of a transport stream through {@link BurstLossSimulator} on their way from the muxer. */
final class LossyOutput implements AutoCloseable {
    /** Whole datagrams of seven packets. */
    private static final int BUFFER_BYTES = 32 * 7 * 188;

    private final AVIOContext target;
    private final CallbackIo input;
    private final BurstLossSimulator noise;

    /** @param target stays the caller's */
    LossyOutput(LossyChannel channel, AVIOContext target) {
        this.target = target;
        this.noise = new BurstLossSimulator(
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
