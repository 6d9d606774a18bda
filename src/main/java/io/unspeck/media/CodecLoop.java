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
        H264("libx264");

        private final String encoder;

        Codec(String encoder) {
            this.encoder = encoder;
        }
    }

    private final PictureFormat format;
    private final int lambda;
    private final AVCodecContext encoder;
    private final AVCodecContext decoder;
    private final AVFrame frame;
    private final AVPacket packet;
    private final SampleCopier copier = new SampleCopier();
    private long sent;

    /**
     * @param quantiser x264's rate factor, or the others' scale
     * @param reordering whether to use B-frames; without them, each picture comes back at once
     */
    public CodecLoop(Codec codec, double quantiser, boolean reordering, PictureFormat format) {
        Ffmpeg.loadAndForgetComplaint();
        AVCodec writer = avcodec_find_encoder_by_name(codec.encoder);
        if (!Ffmpeg.present(writer)) {
            throw UnspeckException.failure("this build of FFmpeg has no encoder " + codec.encoder);
        }
        this.format = format;
        this.lambda = (int) (quantiser * FF_QP2LAMBDA);
        this.encoder = Ffmpeg.allocated(avcodec_alloc_context3(writer));
        this.decoder = Ffmpeg.allocated(avcodec_alloc_context3(avcodec_find_decoder(writer.id())));
        this.frame = Ffmpeg.allocated(av_frame_alloc());
        this.packet = Ffmpeg.allocated(av_packet_alloc());
        encoder.width(format.width()).height(format.height()).pix_fmt(AV_PIX_FMT_YUV420P);
        encoder.color_range(AVCOL_RANGE_JPEG).thread_count(1).time_base().num(1).den(25);
        decoder.thread_count(1).flags(reordering ? 0 : AV_CODEC_FLAG_LOW_DELAY);
        try (Options options = optionsFor(codec, quantiser, reordering)) {
            Ffmpeg.checkWithComplaint(
                    avcodec_open2(encoder, writer, options.dictionary()), "cannot simulate " + codec.encoder);
            Ffmpeg.check(avcodec_open2(decoder, null, (AVDictionary) null), "cannot decode " + codec.encoder);
        } catch (UnspeckException e) {
            close();
            throw e;
        }
    }

    private Options optionsFor(Codec codec, double quantiser, boolean reordering) {
        Options options = new Options();
        if (codec == Codec.H264) {
            // With AVX-512, x264's macroblock tree otherwise gives other pictures from one run to the next.
            options.set("preset", "veryfast").set("crf", quantiser).set("x264-params", "cpu-independent=1");
            return reordering ? options : options.set("tune", "zerolatency");
        }
        boolean interframe = codec == Codec.MPEG2;
        return options.set("flags", interframe && !reordering ? "+qscale+low_delay" : "+qscale")
                .set("global_quality", lambda)
                .set("qmin", 1)
                .set("bf", interframe && reordering ? 2 : 0);
    }

    /** Takes the next picture, or null after the last, and returns those that have come through. */
    public List<Picture> pass(@Nullable Picture picture) {
        if (picture != null) {
            av_frame_unref(frame);
            frame.width(format.width()).height(format.height()).format(AV_PIX_FMT_YUV420P);
            Ffmpeg.check(av_frame_get_buffer(frame.pts(sent++).quality(lambda), 0), "cannot hold a picture");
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
        Ffmpeg.check(avcodec_send_packet(decoder, coded), "cannot decode");
        while (avcodec_receive_frame(decoder, frame) == 0) {
            Picture picture = new Picture(format);
            copier.read(frame, picture);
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
