package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VP8;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VP9;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_supported_config;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_get_media_type_string;

import io.unspeck.api.model.UnspeckException;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** What every decoder and encoder needs from libavcodec. */
public final class Codecs {
    private Codecs() {}

    /** Names a stream for the user, such as "stream 2 (audio, ac3, fra)". */
    public static String describe(AVStream stream) {
        String type = Ffmpeg.text(av_get_media_type_string(stream.codecpar().codec_type()));
        String language = Ffmpeg.tag(stream.metadata(), "language");
        return "stream " + stream.index() + " (" + (type.isEmpty() ? "unknown" : type) + ", "
                + name(stream.codecpar().codec_id()) + (language.isEmpty() ? "" : ", " + language) + ")";
    }

    public static String name(int codec) {
        return Ffmpeg.text(avcodec_get_name(codec));
    }

    /** Opens a decoder; the caller frees it. */
    public static AVCodecContext openDecoder(AVStream stream, Consumer<AVCodecContext> setUp) {
        String action = "cannot decode " + describe(stream);
        return open(decoderOf(stream), null, action, context -> {
            Ffmpeg.check(avcodec_parameters_to_context(context, stream.codecpar()), action);
            context.pkt_timebase(stream.time_base());
            setUp.accept(context);
        });
    }

    private static AVCodec decoderOf(AVStream stream) {
        int id = stream.codecpar().codec_id();
        // FFmpeg's own VP8 and VP9 decoders ignore the alpha that WebM stores beside the picture.
        boolean alpha = Ffmpeg.tag(stream.metadata(), "alpha_mode").equals("1")
                && (id == AV_CODEC_ID_VP8 || id == AV_CODEC_ID_VP9);
        AVCodec codec = alpha ? avcodec_find_decoder_by_name(id == AV_CODEC_ID_VP9 ? "libvpx-vp9" : "libvpx") : null;
        codec = codec != null ? codec : avcodec_find_decoder(id);
        if (codec == null) {
            throw UnspeckException.failure("there is no decoder for " + describe(stream));
        }
        return codec;
    }

    /** Opens a decoder for a broadcast, whose packets describe themselves; the caller frees it. */
    public static AVCodecContext openDecoder(int id, AVRational timeBase, Consumer<AVCodecContext> setUp) {
        AVCodec codec = avcodec_find_decoder(id);
        if (codec == null) {
            throw UnspeckException.failure("there is no decoder for " + name(id));
        }
        return open(codec, null, "cannot decode " + name(id), context -> setUp.accept(context.pkt_timebase(timeBase)));
    }

    /** Opens a codec; the caller frees it. */
    public static AVCodecContext open(
            AVCodec codec, @Nullable FfmpegOptions options, String action, Consumer<AVCodecContext> setUp) {
        AVCodecContext context = Ffmpeg.allocated(avcodec_alloc_context3(codec));
        try {
            setUp.accept(context);
            Ffmpeg.loadAndClearError();
            Ffmpeg.checkWithLoggedError(
                    avcodec_open2(context, codec, options == null ? null : options.dictionary()), action);
            return context;
        } catch (RuntimeException e) {
            avcodec_free_context(context);
            throw e;
        }
    }

    /** The values that an encoder takes for an AV_CODEC_CONFIG_ setting; none means any. */
    public static int[] supported(AVCodec codec, int config) {
        try (PointerPointer<IntPointer> list = new PointerPointer<>(1);
                IntPointer count = new IntPointer(1L).put(0)) {
            Ffmpeg.check(avcodec_get_supported_config(null, codec, config, 0, list, count), "cannot query an encoder");
            int[] values = new int[count.get()];
            if (values.length > 0) {
                new IntPointer(list.get(0)).get(values);
            }
            return values;
        }
    }

    /** Gives an encoder a frame, or null to drain it, and passes on every packet that it has ready. */
    public static void encode(
            AVCodecContext encoder, @Nullable AVFrame frame, AVPacket packet, Consumer<AVPacket> sink) {
        String action = "the encoder " + Ffmpeg.text(encoder.codec().name()) + " failed";
        Ffmpeg.check(avcodec_send_frame(encoder, frame), action);
        while (true) {
            int code = avcodec_receive_packet(encoder, packet);
            if (code == Ffmpeg.TRY_AGAIN || code == AVERROR_EOF) {
                return;
            }
            Ffmpeg.check(code, action);
            packet.time_base(encoder.time_base());
            try {
                sink.accept(packet);
            } finally {
                av_packet_unref(packet);
            }
        }
    }
}
