package io.unspeck.media.transport;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Passes a transport stream on to the demuxer, and ends each video properly where the program tables withdraw it.
 * FFmpeg holds a picture back until the next one begins, and would lose two at every change of PID or codec.
 */
public final class TransportFilter {
    /** No picture is this short, so a packet of video that is can only be what this filter added. */
    public static final int LONGEST_MADE_UP = 9;

    private final ProgramTables tables = new ProgramTables();
    private final TransportPacket packet = new TransportPacket();
    private final byte[] counters = new byte[TransportPacket.PIDS];
    private final Output output;
    private final PacketFramer framer;
    private Set<ProgramTables.Video> videos = Set.of();

    /** Takes the bytes that come out. */
    public interface Output {
        void write(byte[] bytes, int offset, int length);
    }

    public TransportFilter(Output output) {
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
        if (next.isFlagged()) {
            return;
        }
        counters[next.pid()] = (byte) next.counter();
        if (tables.isTable(next.pid()) && tables.read(next)) {
            Set<ProgramTables.Video> listed = tables.videos();
            videos.stream().filter(video -> !listed.contains(video)).forEach(this::end);
            videos = listed;
        }
    }

    /** The first packet completes the last picture for the parser, and the second makes the demuxer hand it over. */
    private void end(ProgramTables.Video video) {
        for (byte[] payload : List.of(video.syntax().boundary(), new byte[1])) {
            byte[] made = TransportPacket.ofVideo(video.pid(), ++counters[video.pid()], payload);
            output.write(Arrays.copyOf(made, framer.stride()), 0, framer.stride());
        }
    }
}
