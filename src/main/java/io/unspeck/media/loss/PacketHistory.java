package io.unspeck.media.loss;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The latest packets, from which a new decoder can catch up with the one that it replaces. */
final class PacketHistory implements AutoCloseable {
    /** Chosen: these limits hold two groups of pictures of any broadcast. */
    private static final int MOST_PACKETS = 1000;

    private static final long MOST_BYTES = 64 << 20;

    private final Deque<NumberedPacket> packets = new ArrayDeque<>();
    private final List<Long> keys = new ArrayList<>();
    private final Set<Long> shown = new HashSet<>();
    private long bytes;
    private long latestShown;
    private boolean complete = true;

    /** Takes over the packet, which stays valid until the next one is added. */
    void add(NumberedPacket coded) {
        // Pictures that follow a key frame may still be predicted from the group before it, so two groups stay.
        while (keys.size() > 2 && keys.get(2) <= latestShown) {
            dropBefore(keys.get(1));
        }
        while (!packets.isEmpty() && (packets.size() >= MOST_PACKETS || bytes > MOST_BYTES)) {
            dropBefore(keys.size() > 1 ? keys.get(1) : Long.MAX_VALUE);
            complete = !packets.isEmpty();
        }
        if (!complete) {
            dropBefore(Long.MAX_VALUE);
            complete = coded.isKey();
        }
        packets.add(coded);
        bytes += coded.packet().size();
        if (coded.isKey()) {
            keys.add(coded.number());
        }
    }

    /** Notes that a picture has come out, and returns false if it had before. */
    boolean show(long number) {
        latestShown = number;
        return number < start() || shown.add(number);
    }

    private void dropBefore(long number) {
        while (!packets.isEmpty() && packets.getFirst().number() < number) {
            try (NumberedPacket oldest = packets.removeFirst()) {
                bytes -= oldest.packet().size();
                shown.remove(oldest.number());
            }
        }
        keys.removeIf(key -> key < number);
    }

    /** The number of the oldest packet. */
    long start() {
        return packets.isEmpty() ? Long.MAX_VALUE : packets.getFirst().number();
    }

    /** False after too long a run without a key frame. */
    boolean canBeReplayed() {
        return complete;
    }

    List<NumberedPacket> packets() {
        return List.copyOf(packets);
    }

    @Override
    public void close() {
        dropBefore(Long.MAX_VALUE);
    }
}
