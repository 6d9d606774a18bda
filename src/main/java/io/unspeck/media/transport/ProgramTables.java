package io.unspeck.media.transport;

import static java.util.stream.Collectors.toSet;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Reads the program association and map tables (H.222.0, 2.4.4) for one thing: which PIDs carry video. */
final class ProgramTables {
    private static final int LONGEST_SECTION = 1024;
    private static final int SECTION_HEADER = 8;
    private static final int CRC_BYTES = 4;
    private static final int ASSOCIATION = 0x00;
    private static final int MAP = 0x02;

    /** By PID: the section that is being put together. */
    private final Map<Integer, ByteBuffer> sections = new HashMap<>(Map.of(0, ByteBuffer.allocate(LONGEST_SECTION)));

    private final Map<Integer, Set<Video>> videosOfProgram = new HashMap<>();
    private final BitSet tablePids = BitSet.valueOf(new byte[] {1});
    private Set<Integer> programs = Set.of();

    record Video(int pid, VideoSyntax syntax) {}

    boolean isTable(int pid) {
        return tablePids.get(pid);
    }

    Set<Video> videos() {
        return videosOfProgram.values().stream().flatMap(Set::stream).collect(toSet());
    }

    /** Takes a packet of a table's PID, and returns whether it changed the videos. */
    boolean read(TransportPacket packet) {
        int start = packet.payloadStart();
        ByteBuffer section = sections.get(packet.pid());
        if (section == null || start == TransportPacket.SIZE) {
            return false;
        }
        if (!packet.startsUnit()) {
            return section.position() > 0 && append(section, packet, start, TransportPacket.SIZE);
        }
        int next = Math.min(TransportPacket.SIZE, start + 1 + packet.get(start));
        boolean changed = section.position() > 0 && append(section, packet, start + 1, next);
        return append(section.clear(), packet, next, TransportPacket.SIZE) || changed;
    }

    private boolean append(ByteBuffer section, TransportPacket packet, int from, int to) {
        for (int i = from; i < to && section.hasRemaining(); i++) {
            section.put((byte) packet.get(i));
        }
        int length = 3 + (section.getShort(1) & 0x0FFF);
        if (section.position() < length) {
            return false;
        }
        section.clear();
        boolean inForce = length >= SECTION_HEADER + CRC_BYTES && (section.get(5) & 1) != 0;
        if (!inForce || crc(section, length) != 0) {
            return false;
        }
        return packet.pid() == 0
                ? section.get(0) == ASSOCIATION && readAssociation(section, length - CRC_BYTES)
                : section.get(0) == MAP && readMap(section, length - CRC_BYTES);
    }

    private boolean readAssociation(ByteBuffer section, int end) {
        Set<Integer> numbers = new HashSet<>();
        tablePids.clear(1, TransportPacket.PIDS);
        for (int at = SECTION_HEADER; at + 4 <= end; at += 4) {
            int pid = section.getShort(at + 2) & 0x1FFF;
            numbers.add(section.getShort(at) & 0xFFFF);
            tablePids.set(pid);
            sections.computeIfAbsent(pid, absent -> ByteBuffer.allocate(LONGEST_SECTION));
        }
        programs = numbers;
        sections.keySet().removeIf(pid -> !tablePids.get(pid));
        return videosOfProgram.keySet().retainAll(numbers);
    }

    private boolean readMap(ByteBuffer section, int end) {
        int program = section.getShort(3) & 0xFFFF;
        Set<Video> videos = new HashSet<>();
        for (int at = SECTION_HEADER + 4 + (section.getShort(SECTION_HEADER + 2) & 0x0FFF);
                at + 5 <= end;
                at += 5 + (section.getShort(at + 3) & 0x0FFF)) {
            int pid = section.getShort(at + 1) & 0x1FFF;
            VideoSyntax.of(section.get(at) & 0xFF).ifPresent(syntax -> videos.add(new Video(pid, syntax)));
        }
        return programs.contains(program) && !videos.equals(videosOfProgram.put(program, videos));
    }

    /** The JDK's CRC-32 takes the bits in the other order. */
    private static int crc(ByteBuffer section, int length) {
        int crc = -1;
        for (int i = 0; i < length; i++) {
            crc ^= section.get(i) << 24;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ (crc < 0 ? 0x04C11DB7 : 0);
            }
        }
        return crc;
    }
}
