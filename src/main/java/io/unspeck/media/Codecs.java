package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_supported_config;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_packet;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_frame;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.read.StreamChoice;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** What every decoder and encoder needs from libavcodec. */
public final class Codecs {
    private Codecs() {}

    /** Opens a decoder; the caller frees it. */
    public static AVCodecContext openDecoder(AVStream stream, Consumer<AVCodecContext> setUp) {
        AVCodec codec = avcodec_find_decoder(stream.codecpar().codec_id());
        if (codec == null) {
            throw UnspeckException.failure("there is no decoder for " + StreamChoice.describe(stream));
        }
        String action = "cannot decode " + StreamChoice.describe(stream);
        return open(codec, null, action, context -> {
            Ffmpeg.check(avcodec_parameters_to_context(context, stream.codecpar()), action);
            context.pkt_timebase(stream.time_base());
            setUp.accept(context);
        });
    }

    /** Opens a codec; the caller frees it. */
    public static AVCodecContext open(
            AVCodec codec, @Nullable Options options, String action, Consumer<AVCodecContext> setUp) {
        AVCodecContext context = Ffmpeg.allocated(avcodec_alloc_context3(codec));
        try {
            setUp.accept(context);
            Ffmpeg.load();
            Ffmpeg.checkWithComplaint(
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
