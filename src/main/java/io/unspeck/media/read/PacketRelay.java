package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_move_ref;

import io.unspeck.media.Ffmpeg;
import java.util.ArrayDeque;
import java.util.Deque;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.jspecify.annotations.Nullable;

/**
 * Carries sound, subtitles and data from the grabber to the recorder. Each packet waits for the frame that followed it
 * in the input, so the output is interleaved the same way on every run, and a dropped frame costs no sound.
 */
public final class PacketRelay implements AutoCloseable {
    /** Chosen: more packets wait only where there is sound and no picture. */
    private static final int MOST_WAITING_PACKETS = 4096;

    /** Chosen: hours of compressed sound. Before the first picture there is no recorder to hand packets to. */
    private static final long MOST_BYTES_WITHOUT_A_RECEIVER = 256 << 20;

    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private @Nullable Receiver receiver;
    private long bytes;

    /** Takes the packets of the streams other than the video. */
    public interface Receiver {
        /** @param codec that of this packet, which a broadcast may change */
        void accept(SourceTrack track, int codec, AVPacket packet);
    }

    private record Waiting(long frame, SourceTrack track, int codec, AVPacket packet) {}

    public synchronized void connect(@Nullable Receiver newReceiver) {
        receiver = newReceiver;
    }

    /** Takes over the packet's data. Returns false if an earlier packet had to be given up for it. */
    synchronized boolean add(long nextFrame, SourceTrack track, int codec, AVPacket packet) {
        AVPacket kept = Ffmpeg.allocated(av_packet_alloc());
        av_packet_move_ref(kept, packet);
        waiting.add(new Waiting(nextFrame, track, codec, kept));
        bytes += kept.size() + PacketReader.OVERHEAD_BYTES;
        boolean full = receiver != null ? waiting.size() > MOST_WAITING_PACKETS : bytes > MOST_BYTES_WITHOUT_A_RECEIVER;
        if (full) {
            deliverOldest();
        }
        return !full || receiver != null;
    }

    /** Hands over the packets that were read before the given frame. */
    public synchronized void deliverUpTo(long frame) {
        while (!waiting.isEmpty() && waiting.getFirst().frame <= frame) {
            deliverOldest();
        }
    }

    private void deliverOldest() {
        Waiting oldest = waiting.removeFirst();
        bytes -= oldest.packet.size() + PacketReader.OVERHEAD_BYTES;
        try {
            if (receiver != null) {
                receiver.accept(oldest.track, oldest.codec, oldest.packet);
            }
        } finally {
            av_packet_free(oldest.packet);
        }
    }

    /** The grabber is done. The sound after its last frame still waits for a recorder, if there is one. */
    synchronized void closeUnlessConnected() {
        if (receiver == null) {
            close();
        }
    }

    /** Discards what waits. */
    @Override
    public synchronized void close() {
        waiting.forEach(each -> av_packet_free(each.packet));
        waiting.clear();
        bytes = 0;
    }
}
