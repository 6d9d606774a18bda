package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_LOW_DELAY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;
import static org.bytedeco.ffmpeg.global.avutil.FF_QP2LAMBDA;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Encodes 8-bit 4:2:0 pictures of even size and decodes them again, in memory, to show what a codec does to them. */
public final class CodecLoop implements AutoCloseable {
    public enum Codec {
        MJPEG("mjpeg"),
        MPEG2("mpeg2video"),
        MPEG4("mpeg4"),
        /** Takes only 720x576, and has no quantiser to set. */
        DV("dvvideo"),
        H264("libx264"),
        HEVC("libx265"),
        VP9("libvpx-vp9"),
        AV1("libaom-av1");

        private final String encoder;

        Codec(String encoder) {
            this.encoder = encoder;
        }
    }

    /**
     * How the pictures are arranged.
     *
     * @param reordering whether to use B-frames or a look ahead; without them, each picture comes back at once
     * @param keyInterval frames from one key frame to the next, or 0 for the encoder's own choice
     */
    public record Structure(boolean reordering, int keyInterval, boolean interlaced) {}

    private final PictureFormat format;
    private final boolean interlaced;
    private final QuantiserProbe quantisers = new QuantiserProbe();
    private final int lambda;
    private final AVCodecContext encoder;
    private final AVCodecContext decoder;
    private final AVFrame frame;
    private final AVPacket packet;
    private final SampleCopier copier = new SampleCopier();
    private long sent;

    public CodecLoop(Codec codec, double quantiser, boolean reordering, PictureFormat format) {
        this(codec, quantiser, new Structure(reordering, 0, false), format);
    }

    /** @param quantiser the rate factor of H.264, HEVC, VP9 and AV1, or the others' scale */
    public CodecLoop(Codec codec, double quantiser, Structure structure, PictureFormat format) {
        Ffmpeg.loadAndClearError();
        AVCodec writer = avcodec_find_encoder_by_name(codec.encoder);
        if (!Ffmpeg.present(writer)) {
            throw UnspeckException.failure("this build of FFmpeg has no encoder " + codec.encoder);
        }
        this.format = format;
        this.interlaced = structure.interlaced;
        this.lambda = (int) (quantiser * FF_QP2LAMBDA);
        this.encoder = Ffmpeg.allocated(avcodec_alloc_context3(writer));
        this.decoder = Ffmpeg.allocated(avcodec_alloc_context3(avcodec_find_decoder(writer.id())));
        this.frame = Ffmpeg.allocated(av_frame_alloc());
        this.packet = Ffmpeg.allocated(av_packet_alloc());
        encoder.width(format.width()).height(format.height()).pix_fmt(AV_PIX_FMT_YUV420P);
        encoder.color_range(AVCOL_RANGE_JPEG).thread_count(1).time_base().num(1).den(25);
        if (structure.keyInterval > 0) {
            encoder.gop_size(structure.keyInterval);
        }
        decoder.thread_count(1).flags(structure.reordering ? 0 : AV_CODEC_FLAG_LOW_DELAY);
        QuantiserProbe.askForQuantisers(decoder);
        try (FfmpegOptions options = optionsFor(codec, quantiser, structure.reordering)) {
            Ffmpeg.checkWithLoggedError(
                    avcodec_open2(encoder, writer, options.dictionary()), "cannot simulate " + codec.encoder);
            Ffmpeg.check(avcodec_open2(decoder, null, (AVDictionary) null), "cannot decode " + codec.encoder);
        } catch (UnspeckException e) {
            close();
            throw e;
        }
    }

    private FfmpegOptions optionsFor(Codec codec, double quantiser, boolean reordering) {
        FfmpegOptions options = new FfmpegOptions();
        String fields = interlaced ? "+ildct+ilme" : "";
        return switch (codec) {
            case H264 -> {
                // With AVX-512, x264's macroblock tree otherwise gives other pictures from one run to the next.
                options.set("preset", "veryfast").set("crf", quantiser).set("x264-params", "cpu-independent=1");
                options.set("flags", "+cgop" + fields);
                yield reordering ? options : options.set("tune", "zerolatency");
            }
            case HEVC -> {
                options.set("preset", "veryfast").set("crf", quantiser);
                options.set("x265-params", "log-level=none:pools=none:frame-threads=1:info=0");
                yield reordering ? options : options.set("tune", "zerolatency");
            }
            case VP9, AV1 ->
                options.set(codec == Codec.VP9 ? "deadline" : "usage", codec == Codec.VP9 ? "good" : "realtime")
                        .set("cpu-used", codec == Codec.VP9 ? 4 : 7)
                        .set("crf", Math.round(quantiser))
                        .set("b", 0)
                        .set("lag-in-frames", reordering && codec == Codec.VP9 ? 16 : 0);
            case DV -> interlaced ? options.set("flags", "+ildct") : options;
            case MJPEG, MPEG2, MPEG4 -> {
                String delay = codec == Codec.MPEG2 && !reordering ? "+low_delay" : "";
                yield options.set("flags", "+qscale" + delay + (codec == Codec.MJPEG ? "" : fields))
                        .set("global_quality", lambda)
                        .set("qmin", 1)
                        .set("bf", codec != Codec.MJPEG && reordering ? 2 : 0);
            }
        };
    }

    /** Takes the next picture, or null after the last, and returns those that have come through. */
    public List<Picture> pass(@Nullable Picture picture) {
        if (picture != null) {
            av_frame_unref(frame);
            frame.width(format.width()).height(format.height()).format(AV_PIX_FMT_YUV420P);
            Ffmpeg.check(av_frame_get_buffer(frame.pts(sent++).quality(lambda), 0), "cannot hold a picture");
            frame.flags(interlaced ? AVFrame.AV_FRAME_FLAG_INTERLACED | AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST : 0);
            copier.write(picture, frame);
        }
        Ffmpeg.check(avcodec_send_frame(encoder, picture == null ? null : frame), "cannot encode");
        List<Picture> decoded = new ArrayList<>();
        while (avcodec_receive_packet(encoder, packet) == 0) {
            decode(packet, decoded);
        }
        if (picture == null) {
            decode(null, decoded);
        }
        return decoded;
    }

    private void decode(@Nullable AVPacket coded, List<Picture> decoded) {
        if (coded != null) {
            quantisers.see(decoder.codec_id(), coded);
        }
        Ffmpeg.check(avcodec_send_packet(decoder, coded), "cannot decode");
        while (avcodec_receive_frame(decoder, frame) == 0) {
            Picture picture = new Picture(format);
            copier.read(frame, picture);
            quantisers.describe(frame, picture);
            decoded.add(picture);
        }
    }

    @Override
    public void close() {
        avcodec_free_context(encoder);
        avcodec_free_context(decoder);
        av_frame_free(frame);
        av_packet_free(packet);
        copier.close();
    }
}
