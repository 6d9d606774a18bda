package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_CONTENT_LIGHT_LEVEL;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_MASTERING_DISPLAY_METADATA;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_new_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import io.unspeck.media.Ffmpeg;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVContentLightMetadata;
import org.bytedeco.ffmpeg.avutil.AVMasteringDisplayMetadata;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;

/** Reads HDR metadata from an AV1 stream (AV1 specification, 5.8), which libaom's decoder does not pass on. */
final class Av1Metadata {
    private static final int OBU_METADATA = 5;
    private static final int CONTENT_LIGHT = 1;
    private static final int MASTERING_DISPLAY = 2;

    private Av1Metadata() {}

    /** Adds it to the packet as side data, which the decoder gives to the picture. */
    static void attachTo(AVPacket packet) {
        ByteBuffer units = Ffmpeg.view(packet.data().address(), packet.size()).order(ByteOrder.BIG_ENDIAN);
        while (units.remaining() > 2) {
            int header = units.get();
            units.position(units.position() + ((header >> 2) & 1));
            long size = (header & 2) != 0 ? leb128(units) : units.remaining();
            if (size > units.remaining()) {
                return;
            }
            if (((header >> 3) & 15) == OBU_METADATA) {
                read(units.slice(units.position(), (int) size), packet);
            }
            units.position(units.position() + (int) size);
        }
    }

    private static long leb128(ByteBuffer bytes) {
        long value = 0;
        for (int shift = 0; shift < 56 && bytes.hasRemaining(); shift += 7) {
            byte next = bytes.get();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                break;
            }
        }
        return value;
    }

    private static void read(ByteBuffer unit, AVPacket packet) {
        long type = leb128(unit);
        if (type == CONTENT_LIGHT && unit.remaining() >= 4) {
            new AVContentLightMetadata(
                            add(packet, AV_PKT_DATA_CONTENT_LIGHT_LEVEL, Loader.sizeof(AVContentLightMetadata.class)))
                    .MaxCLL(unit.getChar()).MaxFALL(unit.getChar());
        } else if (type == MASTERING_DISPLAY && unit.remaining() >= 24) {
            AVMasteringDisplayMetadata display = new AVMasteringDisplayMetadata(add(
                    packet, AV_PKT_DATA_MASTERING_DISPLAY_METADATA, Loader.sizeof(AVMasteringDisplayMetadata.class)));
            for (int i = 0; i < 6; i++) {
                display.display_primaries(i / 2, i % 2, av_make_q(unit.getChar(), 1 << 16));
            }
            for (int i = 0; i < 2; i++) {
                display.white_point(i, av_make_q(unit.getChar(), 1 << 16));
            }
            display.max_luminance(av_make_q(unit.getInt(), 1 << 8))
                    .min_luminance(av_make_q(unit.getInt(), 1 << 14))
                    .has_primaries(1)
                    .has_luminance(1);
        }
    }

    private static Pointer add(AVPacket packet, int type, int size) {
        return Ffmpeg.allocated(av_packet_new_side_data(packet, type, size));
    }
}
