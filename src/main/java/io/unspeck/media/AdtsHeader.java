package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AAC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PROFILE_AAC_HE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PROFILE_AAC_HE_V2;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;

/**
 * What the ADTS header of a frame of AAC says (ISO/IEC 14496-3, 1.A.2.2). A broadcast has one before each frame. Other
 * containers state the same once, as an AudioSpecificConfig.
 *
 * @param channelConfiguration 0 if the layout is described inside the frame
 */
public record AdtsHeader(int objectType, int rateIndex, int channelConfiguration) {
    public static final int LOW_COMPLEXITY = 2;

    private static final List<Integer> RATES =
            List.of(96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350);

    /** FFmpeg's names for the layouts of the channel configurations from 1 on. */
    private static final List<String> LAYOUTS = List.of("mono", "stereo", "3.0", "4.0", "5.0", "5.1", "7.1");

    private static final int HEADER_BYTES = 7;
    private static final int CRC_BYTES = 2;

    /** Whether a stream is AAC without a configuration of its own, and so has these headers. */
    public static boolean isUsedBy(AVCodecParameters codec) {
        return codec.codec_id() == AV_CODEC_ID_AAC && codec.extradata_size() == 0;
    }

    public static Optional<AdtsHeader> of(AVPacket frame) {
        if (frame.size() <= HEADER_BYTES + CRC_BYTES) {
            return Optional.empty();
        }
        int bits = Ffmpeg.view(frame.data().address(), 4)
                .order(ByteOrder.BIG_ENDIAN)
                .getInt();
        AdtsHeader header = new AdtsHeader((bits >> 14 & 3) + 1, bits >> 10 & 15, bits >> 6 & 7);
        return bits >>> 20 == 0xFFF && header.rateIndex < RATES.size() ? Optional.of(header) : Optional.empty();
    }

    /** The header that a stream's frames must have, going by what its decoder found. Unusual layouts have none. */
    public static Optional<AdtsHeader> expectedOf(AVCodecParameters codec, String layout) {
        // HE-AAC is signalled as plain AAC of half the rate, and its second version as mono too.
        boolean parametricStereo = codec.profile() == AV_PROFILE_AAC_HE_V2;
        boolean halved = parametricStereo || codec.profile() == AV_PROFILE_AAC_HE;
        AdtsHeader header = new AdtsHeader(
                halved || codec.profile() < 0 ? LOW_COMPLEXITY : codec.profile() + 1,
                RATES.indexOf(codec.sample_rate() / (halved ? 2 : 1)),
                parametricStereo ? 1 : LAYOUTS.indexOf(layout) + 1);
        return header.rateIndex >= 0 && header.channelConfiguration > 0 ? Optional.of(header) : Optional.empty();
    }

    /** Cuts the header off a frame that has one. */
    public static void strip(AVPacket frame) {
        int length = HEADER_BYTES + ((frame.data().get(1) & 1) == 0 ? CRC_BYTES : 0);
        frame.data(frame.data().getPointer(length)).size(frame.size() - length);
    }

    public int sampleRate() {
        return RATES.get(rateIndex);
    }

    /** FFmpeg's name for it, if the header states one. */
    public Optional<String> layout() {
        return channelConfiguration == 0 ? Optional.empty() : Optional.of(LAYOUTS.get(channelConfiguration - 1));
    }

    public byte[] audioSpecificConfig() {
        return ByteBuffer.allocate(2)
                .putShort((short) (objectType << 11 | rateIndex << 7 | channelConfiguration << 3))
                .array();
    }
}
