package io.unspeck.media.transport;

import io.unspeck.media.Channel;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** Sends a transport stream over a {@link Channel}. Bursts strike the packets of every PID alike. */
public final class BurstNoise {
    /** More than the eight that DVB's Reed-Solomon code corrects. */
    private static final int GARBLED_BYTES = 12;

    private final Channel channel;
    private final SplittableRandom random;
    private final TransportFilter.Output output;
    private final PacketFramer framer;
    private int left;
    private boolean losing;

    public BurstNoise(Channel channel, TransportFilter.Output output) {
        this.channel = channel;
        this.random = new SplittableRandom(channel.seed());
        this.output = output;
        this.framer = new PacketFramer(new PacketFramer.Sink() {
            @Override
            public void packet(byte[] bytes, int offset) {
                transmit(bytes, offset);
            }

            @Override
            public void other(byte[] bytes, int offset, int length) {
                output.write(bytes, offset, length);
            }
        });
    }

    public void accept(ByteBuffer bytes) {
        framer.accept(bytes);
    }

    /** Call at the end of the stream. */
    public void finish() {
        framer.finish();
    }

    private void transmit(byte[] bytes, int offset) {
        double share = channel.lost() + channel.flagged();
        // Bursts begin only between bursts, so their chance is that of one for each run of sound packets.
        if (left == 0 && random.nextDouble() < share / (share + channel.burst() * (1 - share))) {
            left = channel.burst();
            losing = random.nextDouble() * share < channel.lost();
        }
        if (left > 0) {
            left--;
            if (losing) {
                return;
            }
            for (int i = 0; i < GARBLED_BYTES; i++) {
                bytes[offset + random.nextInt(1, TransportPacket.SIZE)] = (byte) random.nextInt();
            }
            bytes[offset + 1] |= (byte) 0x80;
        }
        output.write(bytes, offset, TransportPacket.SIZE);
    }
}
