package io.unspeck.media.loss.transport;

/**
 * Follows the continuity counter of one PID (H.222.0, 2.4.3.3), and scores how far it can be trusted. Some muxers count
 * the packets without a payload too, and some do not count at all.
 */
final class ContinuityTracker {
    /** The packet is the one before, sent again. */
    static final int REPEATED = -1;

    private static final int COUNTER_VALUES = 16;

    /** Chosen to bear a loss of every fifth packet: each packet in sequence earns one point of credit. */
    private static final int CREDIT_LOST_BY_A_JUMP = 4;

    /** Chosen: a counter that stops or starts working is found out within a few dozen packets. */
    private static final int MOST_CREDIT = 32;

    /** Chosen: a random counter earns this much in a row only once in 4096 tries. */
    private static final int LEAST_CREDIT = 3;

    private final byte[] last = new byte[TransportPacket.SIZE];
    private int counter = -1;
    private int emptyCounter = -1;
    private boolean countsEmptyPackets = true;
    private int credit;
    private int flagged;

    /** Whether the counter has mostly been in step, so that a jump means something. */
    boolean isCredible() {
        return credit >= LEAST_CREDIT;
    }

    /** What follows may come from another muxer, which has to earn its own credit. */
    void startAnew() {
        credit = 0;
        countsEmptyPackets = true;
    }

    /** Notes a packet that cannot be trusted, not even to be of this PID. */
    void skipFlagged() {
        flagged = Math.min(flagged + 1, Short.MAX_VALUE);
    }

    /** Whether flagged packets have come since the last good one. */
    boolean followsFlagged() {
        return flagged > 0;
    }

    /** Returns how many packets are missing before this one, by a credible counter or else by the flags, or {@link #REPEATED}. */
    int advance(TransportPacket packet) {
        boolean fresh = counter < 0 || packet.announcesDiscontinuity();
        if (!packet.hasPayload()) {
            // By the standard, such a packet repeats the counter. A muxer that ever does so is not one that counts
            // them.
            countsEmptyPackets = packet.counter() != counter && (countsEmptyPackets || emptyCounter >= 0);
            emptyCounter = packet.counter() == counter ? -1 : packet.counter();
            counter = fresh ? -1 : counter;
            return 0;
        }
        boolean credible = isCredible();
        if (!fresh && credible && packet.counter() == counter && packet.hasPayloadOf(last)) {
            credit--;
            return REPEATED;
        }
        boolean afterCountedEmpty =
                countsEmptyPackets && emptyCounter >= 0 && packet.counter() == (emptyCounter + 1) % COUNTER_VALUES;
        int missing = fresh || afterCountedEmpty ? 0 : Math.floorMod(packet.counter() - counter - 1, COUNTER_VALUES);
        // The counter cannot tell whole cycles apart; the flagged packets can.
        missing += fresh ? 0 : Math.max(0, flagged - missing + COUNTER_VALUES / 2) / COUNTER_VALUES * COUNTER_VALUES;
        credit = Math.max(
                -MOST_CREDIT, Math.min(MOST_CREDIT, credit + (fresh ? 0 : missing == 0 ? 1 : -CREDIT_LOST_BY_A_JUMP)));
        packet.copyTo(last);
        counter = packet.counter();
        emptyCounter = -1;
        int believed = credible ? missing : flagged;
        flagged = 0;
        return believed;
    }
}
