package io.unspeck.media.loss.transport;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Passes a transport stream on to the demuxer, and mends what FFmpeg would misread. No byte of a payload is changed.
 *
 * <ul>
 *   <li>Continuity counters are renumbered, so that they jump only where packets seem lost, and not at a join of two
 *       recordings or by a muxer's habit.
 *   <li>If wanted, {@link GapMarks} stand at those places in the video, for the decoder to confirm.
 *   <li>A PAT of several sections is merged into one.
 *   <li>A video is ended properly where the tables replace it: FFmpeg holds a picture back until the next one begins, and
 *       would lose two at every change of PID or codec.
 * </ul>
 */
public final class TransportFilter {
    /** Derived from what {@link #end} inserts. No picture is this short, so the reader can tell such packets apart. */
    public static final int LONGEST_INSERTED_BYTES = 9;

    private final ProgramTables tables = new ProgramTables();
    private final TransportPacket packet = new TransportPacket();
    private final @Nullable ElementaryStream[] streams = new ElementaryStream[TransportPacket.PIDS];
    private final Map<Integer, ProgramTables.Video> videos = new HashMap<>();
    private final @Nullable Runnable onGap;
    private final Output output;
    private final PacketFramer framer;
    private int associationCounter = -1;
    private int mergedCounter;
    private long tableJumps;

    /** The state of one PID that carries PES packets. */
    private static final class ElementaryStream {
        final ContinuityTracker continuity = new ContinuityTracker();

        /** The counter that its last packet went out with; negative before the first. */
        int sentCounter = -1;

        boolean betweenUnits;
        long tableJumps;

        /** The last eight bytes of its payload. */
        long tail = -1;

        /** A gap whose mark waits for a place where it cannot mislead the parser. */
        GapMarks.@Nullable Gap unmarked;
    }

    /** Takes the bytes that come out. */
    public interface Output {
        void write(byte[] bytes, int offset, int length);
    }

    /** @param onGap called for each mark; null to make none, and to leave damaged packets as they are */
    public TransportFilter(Output output, @Nullable Runnable onGap) {
        this.onGap = onGap;
        this.output = output;
        this.framer = new PacketFramer(
                (bytes, offset) -> {
                    examine(packet.at(bytes, offset));
                    return true;
                },
                output);
    }

    public void accept(ByteBuffer bytes) {
        framer.accept(bytes);
    }

    /** Call at the end of the stream. */
    public void finish() {
        framer.finish();
    }

    private void examine(TransportPacket next) {
        int pid = next.pid();
        if (streams[pid] == null && !next.isFlagged() && next.startsPes() && !tables.isTable(pid)) {
            streams[pid] = new ElementaryStream();
        }
        ElementaryStream stream = streams[pid];
        if (stream != null && !tables.isTable(pid)) {
            follow(stream, next);
        } else if (!next.isFlagged() && tables.isTable(pid)) {
            if (tables.read(next)) {
                followTables();
            }
            if (pid == ProgramTables.ASSOCIATION_PID && next.hasPayload()) {
                followAssociation(next);
            }
        }
    }

    private void followAssociation(TransportPacket next) {
        tableJumps += associationCounter >= 0 && next.counter() != (associationCounter + 1) % 16 ? 1 : 0;
        associationCounter = next.counter();
        if (tables.isSectioned()) {
            tables.mergedAssociation()
                    .ifPresent(section -> TransportPacket.ofSection(ProgramTables.ASSOCIATION_PID, section)
                            .forEach(merged -> {
                                new TransportPacket().at(merged, 0).setCounter(mergedCounter++);
                                insert(merged);
                            }));
            next.erase();
        }
    }

    /** Ends each video that the tables replace. One that they only drop goes on, since the table may be wrong. */
    private void followTables() {
        Set<ProgramTables.Video> listed = tables.videos();
        if (videos.values().containsAll(listed)) {
            return;
        }
        for (ProgramTables.Video old : List.copyOf(videos.values())) {
            ElementaryStream stream = streams[old.pid()];
            boolean goesOn =
                    listed.stream().anyMatch(video -> video.pid() == old.pid() && video.syntax() == old.syntax());
            if (!goesOn && stream != null && (stream.betweenUnits || tables.lists(old.program()))) {
                end(old, stream);
                videos.remove(old.pid());
            }
        }
        listed.forEach(video -> videos.put(video.pid(), video));
    }

    private void follow(ElementaryStream stream, TransportPacket next) {
        ProgramTables.Video video = videos.get(next.pid());
        boolean repaired = onGap != null && video != null && video.syntax() != VideoSyntax.HEVC;
        if (next.isFlagged()) {
            stream.continuity.skipFlagged();
            if (repaired) {
                next.erase();
            }
            return;
        }
        boolean flagged = stream.continuity.followsFlagged();
        // The PID of a flagged packet may be wrong too, so the flag proves a gap only where the counter agrees.
        boolean proven = flagged && stream.continuity.isCredible();
        int missing = stream.continuity.advance(next);
        if (missing == ContinuityTracker.REPEATED) {
            next.erase();
            return;
        }
        if (!next.hasPayload()) {
            next.setCounter(stream.sentCounter < 0 ? next.counter() : stream.sentCounter);
            return;
        }
        boolean restart = missing > 0 && !flagged && isRestart(stream, video, next, repaired);
        if (restart) {
            stream.continuity.startAnew();
        }
        int lost = restart ? 0 : missing;
        GapMarks.Gap gap = repaired ? gapToMark(stream, next, lost, proven) : null;
        int skipped = gap != null ? 1 : repaired ? 0 : lost;
        boolean keepsItsOwn = stream.sentCounter < 0 || next.announcesDiscontinuity();
        stream.sentCounter = keepsItsOwn ? next.counter() : (stream.sentCounter + 1 + skipped) % 16;
        stream.betweenUnits = next.isStuffed();
        stream.tableJumps = tableJumps;
        next.setCounter(stream.sentCounter);
        if (gap != null) {
            // A PES packet of its own, since the one before may be complete, or its successor's header lost.
            insert(TransportPacket.ofVideo(next.pid(), next.counter() - 1, GapMarks.mark(gap), false));
            requireNonNull(onGap).run();
        }
    }

    /**
     * The gap whose mark goes before this packet, if any. FFmpeg's parser finds the end of a picture by a start code and the
     * bytes after it, so a mark among those would split a picture that may be intact. Such a mark goes a packet later.
     */
    private static GapMarks.@Nullable Gap gapToMark(
            ElementaryStream stream, TransportPacket next, int lost, boolean flagged) {
        GapMarks.Gap gap = stream.unmarked;
        if (lost > 0) {
            gap = gap == null ? new GapMarks.Gap(lost, flagged, 0) : gap.widened(lost, flagged);
        }
        boolean waits = !next.startsUnit() && endsNearAStartCode(stream.tail);
        stream.unmarked = gap != null && waits ? gap.after(TransportPacket.SIZE - next.payloadStart()) : null;
        for (int at = Math.max(next.payloadStart(), TransportPacket.SIZE - Long.BYTES);
                at < TransportPacket.SIZE;
                at++) {
            stream.tail = (stream.tail << Byte.SIZE) | next.get(at);
        }
        return waits ? null : gap;
    }

    private static boolean endsNearAStartCode(long tail) {
        return (tail & 0xFF) == 0
                || IntStream.rangeClosed(0, Long.BYTES - 3)
                        .anyMatch(back -> ((tail >>> (Byte.SIZE * back)) & 0xFFFFFF) == 1);
    }

    /**
     * Whether the counter starts anew at this packet although nothing is lost, as where two recordings are joined.
     * Between the key frames of video that is repaired, every jump is marked, since the decoder will verify it.
     */
    private boolean isRestart(
            ElementaryStream stream, ProgramTables.@Nullable Video video, TransportPacket next, boolean repaired) {
        boolean fromZero = next.startsUnit() && next.counter() == 0;
        boolean withTheTables = next.startsUnit() && stream.tableJumps != tableJumps;
        if (video == null) {
            return fromZero || withTheTables;
        }
        return next.startsKeyFrame(video.syntax())
                ? fromZero || (withTheTables && stream.betweenUnits)
                : fromZero && !repaired;
    }

    /** The first packet completes the last picture for the parser, and the second makes the demuxer hand it over. */
    private void end(ProgramTables.Video video, ElementaryStream stream) {
        insert(TransportPacket.ofVideo(
                video.pid(), stream.sentCounter + 1, video.syntax().boundary(), true));
        insert(TransportPacket.ofVideo(video.pid(), stream.sentCounter + 2, new byte[1], true));
        stream.sentCounter = (stream.sentCounter + 2) % 16;
    }

    private void insert(byte[] made) {
        output.write(Arrays.copyOf(made, framer.stride()), 0, framer.stride());
    }
}
