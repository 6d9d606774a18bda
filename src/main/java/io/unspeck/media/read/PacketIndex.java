package io.unspeck.media.read;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The video packets of a file whose clock may jump, such as MPEG-TS, with the times that reading it from the start gives
 * them. Such a file has no index of its own, and a packet's repaired time depends on every splice before it.
 */
public record PacketIndex(List<IndexedPacket> packets) {
    /** For a file that can be sought by time. */
    public static final PacketIndex NONE = new PacketIndex(List.of());

    /** Chosen: more packets and bytes than the reader, the parser and their buffers ever read ahead together. */
    private static final int READ_AHEAD_PACKETS = 220;

    private static final int READ_AHEAD_BYTES = 1 << 18;

    /**
     * One packet, in the order of the file.
     *
     * @param bytesRead how far the file had been read when the packet came out
     * @param statedTime its time as the file states it, in microseconds; 0 if it states none
     * @param pts its repaired time in ticks, as is {@code dts}
     * @param micros its repaired time of decoding
     */
    public record IndexedPacket(
            long bytesRead, int size, boolean key, long statedTime, long pts, long dts, long micros) {
        boolean looksLike(int otherSize, long otherStatedTime) {
            return size == otherSize && statedTime == otherStatedTime;
        }
    }

    /**
     * A key frame, and how to find it.
     *
     * @param position a byte that lies before it
     * @param firstAfterPosition no packet with a lower number can lie after that byte
     */
    record EntryPoint(int packet, long position, int firstAfterPosition) {}

    /** The last key frame that is decoded by this time and cannot be taken for a packet shortly before it. */
    Optional<EntryPoint> entryBefore(long micros) {
        for (int n = packets.size() - 1; n >= 0; n--) {
            IndexedPacket key = packets.get(n);
            if (key.key && key.statedTime != 0 && key.micros <= micros) {
                EntryPoint point = entryAt(n);
                if (IntStream.range(point.firstAfterPosition, n)
                        .noneMatch(earlier -> packets.get(earlier).looksLike(key.size, key.statedTime))) {
                    return Optional.of(point);
                }
            }
        }
        return Optional.empty();
    }

    private EntryPoint entryAt(int packet) {
        int first = Math.max(0, packet - READ_AHEAD_PACKETS);
        long position = first == 0 ? 0 : Math.max(0, packets.get(first).bytesRead - READ_AHEAD_BYTES);
        while (first > 0 && packets.get(first - 1).bytesRead > position) {
            first--;
        }
        return new EntryPoint(packet, position, first);
    }
}
