package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_EXPORT_DATA_VIDEO_ENC_PARAMS;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AV1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_DVVIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_HEVC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MJPEG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_THEORA;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VC1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VP8;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_WMV3;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_VIDEO_ENC_PARAMS;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_B;
import static org.bytedeco.ffmpeg.global.avutil.AV_PICTURE_TYPE_I;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_remove_side_data;

import io.unspeck.picture.Picture;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.Quantisation.CodecFamily;
import io.unspeck.picture.Quantisation.PictureType;
import java.util.Map;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;

/**
 * Finds the quantiser step of each decoded picture of one stream. FFmpeg exports the quantisers of MPEG-1, 2 and 4,
 * H.263, H.264 and VP9; JPEG has its table in every packet; for the other lossy codecs, the size of the last key frame
 * gives an estimate.
 */
public final class QuantiserProbe {
    /**
     * @param stepScale the usual step of the codec's pictures for each unit of {@link QuantiserEstimator}'s step; it is largest
     *     where encoders favour their key frames most
     */
    private record RateOnlyCodec(CodecFamily family, double stepScale) {}

    /** The scale of HEVC is fitted so that equal steps leave the same error as in H.264; the rest are chosen. That of AV1 is a third of such a fit, since its own loop filters leave mostly lost detail, which no repair brings back. */
    private static final Map<Integer, RateOnlyCodec> RATE_ONLY_CODECS = Map.of(
            AV_CODEC_ID_HEVC, new RateOnlyCodec(CodecFamily.DEBLOCKED, 3.2),
            AV_CODEC_ID_AV1, new RateOnlyCodec(CodecFamily.DEBLOCKED, 2.5),
            AV_CODEC_ID_VP8, new RateOnlyCodec(CodecFamily.DEBLOCKED, 5),
            AV_CODEC_ID_VC1, new RateOnlyCodec(CodecFamily.DEBLOCKED, 3.5),
            AV_CODEC_ID_WMV3, new RateOnlyCodec(CodecFamily.DEBLOCKED, 3.5),
            AV_CODEC_ID_THEORA, new RateOnlyCodec(CodecFamily.DEBLOCKED, 3.5),
            AV_CODEC_ID_DVVIDEO, new RateOnlyCodec(CodecFamily.BLOCKY, 4));

    private int codec;
    private long keyFrameBits;
    private Quantisation last = Quantisation.NONE;

    /** Must be called before the decoder is opened. */
    public static void askForQuantisers(AVCodecContext decoder) {
        decoder.export_side_data(decoder.export_side_data() | AV_CODEC_EXPORT_DATA_VIDEO_ENC_PARAMS);
    }

    /** Takes note of a packet on its way to the decoder. */
    public void see(int codecId, AVPacket packet) {
        if (codecId != codec) {
            codec = codecId;
            last = Quantisation.NONE;
        }
        if (codec == AV_CODEC_ID_MJPEG && packet.size() > 0) {
            JpegTables.lumaStep(packet.data().capacity(packet.size()).asByteBuffer())
                    .ifPresent(step -> last = new Quantisation(CodecFamily.BLOCKY, step, PictureType.INTRA));
        } else if ((packet.flags() & AV_PKT_FLAG_KEY) != 0) {
            keyFrameBits = (long) Byte.SIZE * packet.size();
        }
    }

    /** Sets the picture's quantisation, and takes the exported quantisers off the frame so that no encoder gets them. */
    public void describe(AVFrame decoded, Picture picture) {
        PictureType type = decoded.pict_type() == AV_PICTURE_TYPE_I
                ? PictureType.INTRA
                : decoded.pict_type() == AV_PICTURE_TYPE_B ? PictureType.BIDIRECTIONAL : PictureType.PREDICTED;
        AVFrameSideData exported = av_frame_get_side_data(decoded, AV_FRAME_DATA_VIDEO_ENC_PARAMS);
        RateOnlyCodec rateOnly = RATE_ONLY_CODECS.get(codec);
        if (Ffmpeg.present(exported)) {
            last = ExportedQuantisers.read(exported, picture.layout().depth(), type);
            av_frame_remove_side_data(decoded, AV_FRAME_DATA_VIDEO_ENC_PARAMS);
        } else if (rateOnly != null && type == PictureType.INTRA && keyFrameBits > 0) {
            double step = QuantiserEstimator.stepFor(
                    picture.plane(0), keyFrameBits / picture.plane(0).area());
            last = new Quantisation(rateOnly.family, rateOnly.stepScale * step, type);
        } else if (last.isKnown()) {
            last = new Quantisation(last.family(), last.step(), type);
        }
        picture.setQuantisation(last);
    }
}
