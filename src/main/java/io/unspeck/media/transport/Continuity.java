package io.unspeck.media.transport;

/** Follows the continuity counter of one PID (H.222.0, 2.4.3.3). */
final class Continuity {
    /** The packet is the one before, sent again. */
    static final int REPEATED = -1;

    private static final int CYCLE = 16;

    private final byte[] last = new byte[TransportPacket.SIZE];
    private int counter = -1;
    private int flagged;

    int counter() {
        return counter;
    }

    /** Notes a packet that cannot be trusted, not even to be of this PID. */
    void skipFlagged() {
        flagged = Math.min(flagged + 1, Short.MAX_VALUE);
    }

    /** Returns how many packets are missing before this one, or {@link #REPEATED}. */
    int advance(TransportPacket packet) {
        boolean fresh = counter < 0 || packet.announcesDiscontinuity();
        if (!packet.hasPayload()) {
            counter = fresh ? -1 : counter;
            return 0;
        }
        if (!fresh && packet.counter() == counter && packet.hasPayloadOf(last)) {
            return REPEATED;
        }
        int missing = Math.floorMod(packet.counter() - counter - 1, CYCLE);
        // The counter cannot tell whole cycles apart; the flagged packets can.
        missing += Math.max(0, flagged - missing + CYCLE / 2) / CYCLE * CYCLE;
        packet.copyTo(last);
        counter = packet.counter();
        flagged = 0;
        return fresh ? 0 : missing;
    }
}
