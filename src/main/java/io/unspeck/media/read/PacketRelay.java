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
    /** More than this waits only where the video has stopped and the sound goes on. */
    private static final int MOST_WAITING = 4096;

    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private Connection.@Nullable CompanionSink receiver;

    private record Waiting(long frame, int companion, AVPacket packet) {}

    public synchronized void connect(Connection.@Nullable CompanionSink newReceiver) {
        receiver = newReceiver;
    }

    /** Takes over the packet's data. */
    synchronized void add(long nextFrame, int companion, AVPacket packet) {
        AVPacket kept = Ffmpeg.allocated(av_packet_alloc());
        av_packet_move_ref(kept, packet);
        waiting.add(new Waiting(nextFrame, companion, kept));
        if (waiting.size() > MOST_WAITING) {
            deliverOldest();
        }
    }

    /** Hands over the packets that were read before the given frame. */
    public synchronized void deliverUpTo(long frame) {
        while (!waiting.isEmpty() && waiting.getFirst().frame <= frame) {
            deliverOldest();
        }
    }

    private void deliverOldest() {
        Waiting oldest = waiting.removeFirst();
        try {
            if (receiver != null) {
                receiver.accept(oldest.companion, oldest.packet);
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
    }
}
