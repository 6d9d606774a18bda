package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_new_side_data;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;

import io.unspeck.media.Ffmpeg;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.javacpp.BytePointer;

/** A packet of video exactly as its encoder made it, in Java's memory, so that it can be stored and muxed later. */
public record EncodedPacket(
        long pts, long dts, long duration, TickLength timeBase, int flags, List<Extra> sideData, byte[] data) {

    /** The length of a tick in seconds, as a fraction. */
    public record TickLength(int numerator, int denominator) {
        public long toMicros(long ticks) {
            return Math.round(1e6 * ticks * numerator / denominator);
        }
    }

    /** Side data, such as the alpha plane of VP9. */
    public record Extra(int type, byte[] data) {}

    static EncodedPacket copyOf(AVPacket packet) {
        List<Extra> sideData = new ArrayList<>();
        for (int i = 0; i < packet.side_data_elems(); i++) {
            AVPacketSideData extra = packet.side_data().getPointer(i);
            sideData.add(new Extra(extra.type(), bytesOf(extra.data(), (int) extra.size())));
        }
        return new EncodedPacket(
                packet.pts(),
                packet.dts() == AV_NOPTS_VALUE ? packet.pts() : packet.dts(),
                packet.duration(),
                new TickLength(packet.time_base().num(), packet.time_base().den()),
                packet.flags(),
                sideData,
                bytesOf(packet.data(), packet.size()));
    }

    static byte[] bytesOf(BytePointer data, int size) {
        byte[] bytes = new byte[size];
        if (size > 0) {
            data.get(bytes, 0, size);
        }
        return bytes;
    }

    public EncodedPacket withDts(long ticks) {
        return new EncodedPacket(pts, ticks, duration, timeBase, flags, sideData, data);
    }

    void sendTo(Consumer<AVPacket> sink) {
        AVPacket packet = Ffmpeg.allocated(av_packet_alloc());
        try {
            Ffmpeg.check(av_new_packet(packet, data.length), "cannot allocate a packet");
            packet.data().put(data, 0, data.length);
            for (Extra extra : sideData) {
                Ffmpeg.allocated(av_packet_new_side_data(packet, extra.type, extra.data.length))
                        .put(extra.data, 0, extra.data.length);
            }
            packet.time_base().num(timeBase.numerator).den(timeBase.denominator);
            sink.accept(packet.pts(pts).dts(dts).duration(duration).flags(flags));
        } finally {
            av_packet_free(packet);
        }
    }
}
