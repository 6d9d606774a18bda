package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S16LE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_PARAM_CHANGE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_SIDE_DATA_PARAM_CHANGE_SAMPLE_RATE;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free_side_data;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_new_side_data;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalInt;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.javacpp.BytePointer;

/** The side data with which a demuxer says that PCM goes on at another sample rate, as that of a DV tape may. */
public final class SampleRateChange {
    /** A word of flags, and the rate. */
    private static final int BYTES = 8;

    /** The clock that FFmpeg gives DV sound, and no other: a multiple of all three of its rates. */
    private static final int DV_TICKS_A_SECOND = 14_112_000;

    /** DV sound comes in pairs of 16-bit channels. */
    private static final int DV_SAMPLE_BYTES = 4;

    private SampleRateChange() {}

    public static OptionalInt of(AVPacket packet) {
        AVPacketSideData data =
                av_packet_side_data_get(packet.side_data(), packet.side_data_elems(), AV_PKT_DATA_PARAM_CHANGE);
        if (data == null || data.size() < BYTES) {
            return OptionalInt.empty();
        }
        ByteBuffer fields = Ffmpeg.view(data.data().address(), BYTES).order(ByteOrder.LITTLE_ENDIAN);
        boolean ofRate = (fields.getInt(0) & AV_SIDE_DATA_PARAM_CHANGE_SAMPLE_RATE) != 0 && fields.getInt(4) > 0;
        return ofRate ? OptionalInt.of(fields.getInt(4)) : OptionalInt.empty();
    }

    /**
     * Gives every packet of DV sound its rate, which follows from its size and its duration. The demuxer marks only the packet
     * at which the rate changes, and a trim may cut that one away.
     */
    public static void markIfDv(AVPacket packet, AVCodecParameters codec) {
        if (packet.time_base().den() != DV_TICKS_A_SECOND
                || codec.codec_id() != AV_CODEC_ID_PCM_S16LE
                || packet.duration() <= 0) {
            return;
        }
        int rate = (int) av_rescale(packet.size() / DV_SAMPLE_BYTES, DV_TICKS_A_SECOND, packet.duration());
        av_packet_free_side_data(packet);
        BytePointer data = Ffmpeg.allocated(av_packet_new_side_data(packet, AV_PKT_DATA_PARAM_CHANGE, BYTES));
        Ffmpeg.view(data.address(), BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(AV_SIDE_DATA_PARAM_CHANGE_SAMPLE_RATE)
                .putInt(rate);
    }
}
