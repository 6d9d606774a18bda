package io.unspeck.media.loss.transport;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads the program association table (PAT) and the program map tables (PMT) of H.222.0, 2.4.4, to learn which PIDs carry video. */
final class ProgramTables {
    static final int ASSOCIATION_PID = 0;

    private static final int ASSOCIATION_TABLE = 0x00;
    private static final int MAP_TABLE = 0x02;
    private static final int ENTRY_BYTES = 4;

    private final Map<Integer, SectionReader> readers = new HashMap<>(Map.of(ASSOCIATION_PID, new SectionReader()));
    private final NavigableMap<Integer, List<ProgramEntry>> associationSections = new TreeMap<>();
    private final Map<Integer, Set<Video>> videosOfProgram = new HashMap<>();
    private int streamId;
    private int version;
    private boolean sectioned;
    private boolean changed;
    private boolean associationArrived;

    record Video(int program, int pid, VideoSyntax syntax) {}

    private record ProgramEntry(int program, int mapPid) {}

    boolean isTable(int pid) {
        return readers.containsKey(pid);
    }

    Set<Video> videos() {
        return videosOfProgram.values().stream().flatMap(Set::stream).collect(toSet());
    }

    boolean lists(int program) {
        return entries().anyMatch(entry -> entry.program == program);
    }

    private Stream<ProgramEntry> entries() {
        return associationSections.values().stream().flatMap(List::stream);
    }

    /** Takes a packet of a table's PID, and returns whether it changed the videos. */
    boolean read(TransportPacket packet) {
        changed = false;
        associationArrived = false;
        requireNonNull(readers.get(packet.pid())).read(packet, section -> {
            if (packet.pid() == ASSOCIATION_PID && section.get(0) == ASSOCIATION_TABLE) {
                readAssociation(section);
            } else if (packet.pid() != ASSOCIATION_PID && section.get(0) == MAP_TABLE) {
                readMap(section);
            }
        });
        return changed;
    }

    /** A section replaces only the one of its own number. */
    private void readAssociation(ByteBuffer section) {
        List<ProgramEntry> listed = new ArrayList<>();
        for (int at = SectionReader.HEADER_BYTES; at + ENTRY_BYTES <= section.limit(); at += ENTRY_BYTES) {
            listed.add(new ProgramEntry(section.getShort(at) & 0xFFFF, section.getShort(at + 2) & 0x1FFF));
        }
        int lastSection = section.get(7) & 0xFF;
        streamId = section.getShort(3);
        version = section.get(5);
        sectioned = lastSection > 0;
        associationArrived = true;
        associationSections.tailMap(lastSection, false).clear();
        associationSections.put(section.get(6) & 0xFF, listed);
        Set<Integer> pids = entries().map(ProgramEntry::mapPid).collect(toSet());
        readers.keySet().removeIf(pid -> pid != ASSOCIATION_PID && !pids.contains(pid));
        pids.forEach(pid -> readers.computeIfAbsent(pid, absent -> new SectionReader()));
        changed |= videosOfProgram.keySet().removeIf(program -> !lists(program));
    }

    private void readMap(ByteBuffer section) {
        int program = section.getShort(3) & 0xFFFF;
        if (section.limit() < SectionReader.HEADER_BYTES + 4 || !lists(program)) {
            return;
        }
        Set<Video> videos = new HashSet<>();
        for (int at = SectionReader.HEADER_BYTES + 4 + (section.getShort(SectionReader.HEADER_BYTES + 2) & 0x0FFF);
                at + 5 <= section.limit();
                at += 5 + (section.getShort(at + 3) & 0x0FFF)) {
            int pid = section.getShort(at + 1) & 0x1FFF;
            VideoSyntax.of(section.get(at) & 0xFF).ifPresent(syntax -> videos.add(new Video(program, pid, syntax)));
        }
        changed |= !videos.equals(videosOfProgram.put(program, videos));
    }

    /** Whether the PAT comes in several sections. FFmpeg takes each for the whole table, and so forgets the other programs. */
    boolean isSectioned() {
        return sectioned;
    }

    /** If the last packet completed a section of the PAT: the whole table as one section, as far as it fits. */
    Optional<byte[]> mergedAssociation() {
        if (!associationArrived) {
            return Optional.empty();
        }
        int frame = SectionReader.HEADER_BYTES + SectionReader.CRC_BYTES;
        List<ProgramEntry> all = entries()
                .limit((SectionReader.LONGEST_SECTION - frame) / ENTRY_BYTES)
                .toList();
        ByteBuffer section = ByteBuffer.allocate(frame + ENTRY_BYTES * all.size());
        section.put((byte) ASSOCIATION_TABLE).putShort((short) (0xB000 | (section.capacity() - 3)));
        section.putShort((short) streamId).put((byte) version).putShort((short) 0);
        all.forEach(entry -> section.putShort((short) entry.program).putShort((short) (0xE000 | entry.mapPid)));
        return Optional.of(
                section.putInt(SectionReader.crc(section, section.position())).array());
    }
}
