package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_clone;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_copy_props;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;

import io.unspeck.media.Ffmpeg;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * A packet of video, ready for a decoder.
 *
 * @param number counts the packets from 1, and comes out with the picture
 * @param lost how many transport packets are missing from it
 * @param standIn whether it only holds the place of a picture that was lost
 */
record NumberedPacket(AVPacket packet, long number, int lost, boolean standIn) implements AutoCloseable {
    /** Copies the packet's properties, and shares its data unless other bytes are given. */
    static NumberedPacket of(AVPacket source, byte @Nullable [] bytes, long number, int lost, boolean standIn) {
        AVPacket packet = Ffmpeg.allocated(bytes == null ? av_packet_clone(source) : av_packet_alloc());
        if (bytes != null) {
            Ffmpeg.check(av_new_packet(packet, bytes.length), "cannot allocate a packet");
            Ffmpeg.check(av_packet_copy_props(packet, source), "cannot allocate a packet");
            packet.data().put(bytes, 0, bytes.length);
        }
        return new NumberedPacket(packet.opaque(new NumberAsPointer(number)), number, lost, standIn);
    }

    /** The number of the packet that a picture began in. */
    static long numberOf(AVFrame picture) {
        return Ffmpeg.present(picture.opaque()) ? picture.opaque().address() : 0;
    }

    static byte[] bytesOf(AVPacket packet) {
        byte[] bytes = new byte[packet.size()];
        packet.data().get(bytes);
        return bytes;
    }

    boolean isKey() {
        return (packet.flags() & AV_PKT_FLAG_KEY) != 0;
    }

    @Override
    public void close() {
        av_packet_free(packet);
    }

    /** A number in the place of an address, which FFmpeg only passes on. */
    private static final class NumberAsPointer extends Pointer {
        NumberAsPointer(long number) {
            address = number;
        }
    }
}
