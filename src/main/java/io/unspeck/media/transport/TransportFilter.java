package io.unspeck.media.transport;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Passes a transport stream on to the demuxer, with two additions to its video. Each video is ended properly where the
 * program tables withdraw it: FFmpeg holds a picture back until the next one begins, and would lose two at every change
 * of PID or codec. And, if wanted, {@link GapMarks} stand where packets were lost.
 */
public final class TransportFilter {
    /** No picture is this short, so a packet of video that is can only be what this filter added. */
    public static final int LONGEST_MADE_UP = 9;

    private final ProgramTables tables = new ProgramTables();
    private final TransportPacket packet = new TransportPacket();
    private final Map<Integer, Watched> videos = new HashMap<>();
    private final @Nullable Runnable onGap;
    private final Continuity association = new Continuity();
    private final Output output;
    private final PacketFramer framer;
    private boolean tablesJumped;

    private record Watched(ProgramTables.Video video, Continuity continuity) {}

    /** Takes the bytes that come out. */
    public interface Output {
        void write(byte[] bytes, int offset, int length);
    }

    /** @param onGap called for each mark; null to make none, and to leave damaged packets as they are */
    public TransportFilter(Output output, @Nullable Runnable onGap) {
        this.onGap = onGap;
        this.output = output;
        this.framer = new PacketFramer(new PacketFramer.Sink() {
            @Override
            public void packet(byte[] bytes, int offset) {
                examine(packet.at(bytes, offset));
                output.write(bytes, offset, TransportPacket.SIZE);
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

    private void examine(TransportPacket next) {
        if (next.pid() == 0 && !next.isFlagged()) {
            tablesJumped = association.advance(next) != 0;
        }
        Watched watched = videos.get(next.pid());
        if (watched != null) {
            follow(watched, next);
        } else if (!next.isFlagged() && tables.isTable(next.pid()) && tables.read(next)) {
            Set<ProgramTables.Video> listed = tables.videos();
            videos.values().stream()
                    .filter(each -> !listed.contains(each.video))
                    .forEach(this::end);
            videos.values().removeIf(each -> !listed.contains(each.video));
            listed.forEach(video -> videos.putIfAbsent(video.pid(), new Watched(video, new Continuity())));
        }
    }

    private void follow(Watched watched, TransportPacket next) {
        int missing = 0;
        if (next.isFlagged()) {
            watched.continuity.skipFlagged();
        } else {
            missing = watched.continuity.advance(next);
        }
        // Where two recordings were joined, the counters jump although nothing is lost.
        boolean joined = next.startsKeyFrame() && (tablesJumped || next.counter() == 0);
        tablesJumped = false;
        if (onGap == null || watched.video.syntax() == VideoSyntax.HEVC) {
            return;
        }
        if (next.isFlagged() || missing == Continuity.REPEATED) {
            next.erase();
        } else if (missing > 0 && !joined) {
            // A PES packet of its own, since the one before may be complete, or its successor's header lost.
            insert(TransportPacket.ofVideo(next.pid(), next.counter() - 1, GapMarks.mark(missing), false));
            onGap.run();
        }
    }

    /** The first packet completes the last picture for the parser, and the second makes the demuxer hand it over. */
    private void end(Watched watched) {
        int counter = watched.continuity.counter();
        insert(TransportPacket.ofVideo(
                watched.video.pid(), counter + 1, watched.video.syntax().boundary(), true));
        insert(TransportPacket.ofVideo(watched.video.pid(), counter + 2, new byte[1], true));
    }

    private void insert(byte[] made) {
        output.write(Arrays.copyOf(made, framer.stride()), 0, framer.stride());
    }
}
