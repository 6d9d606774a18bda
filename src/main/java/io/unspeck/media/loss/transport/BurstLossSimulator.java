package io.unspeck.media.loss.transport;

import io.unspeck.media.LossyChannel;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/**
 * Simulates a {@link LossyChannel}: drops or garbles bursts of transport packets, of every PID alike (a Gilbert model).
 */
public final class BurstLossSimulator {
    /** Chosen: more than the eight bytes that DVB's Reed-Solomon code corrects. */
    private static final int GARBLED_BYTES = 12;

    private final LossyChannel channel;
    private final SplittableRandom random;

    private final PacketFramer framer;
    private int leftInBurst;
    private boolean losing;

    public BurstLossSimulator(LossyChannel channel, TransportFilter.Output output) {
        this.channel = channel;
        this.random = new SplittableRandom(channel.seed());
        this.framer = new PacketFramer(this::transmit, output);
    }

    public void accept(ByteBuffer bytes) {
        framer.accept(bytes);
    }

    /** Call at the end of the stream. */
    public void finish() {
        framer.finish();
    }

    /** Returns false for a packet that is lost. */
    private boolean transmit(byte[] bytes, int offset) {
        double share = channel.lost() + channel.flagged();
        // Bursts begin only between bursts, so their chance is that of one for each run of intact packets.
        if (leftInBurst == 0 && random.nextDouble() < share / (share + channel.burst() * (1 - share))) {
            leftInBurst = channel.burst();
            losing = random.nextDouble() * share < channel.lost();
        }
        if (leftInBurst > 0) {
            leftInBurst--;
            if (losing) {
                return false;
            }
            for (int i = 0; i < GARBLED_BYTES; i++) {
                bytes[offset + random.nextInt(1, TransportPacket.SIZE)] = (byte) random.nextInt();
            }
            bytes[offset + 1] |= (byte) 0x80;
        }
        return true;
    }
}
