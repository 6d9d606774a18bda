package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_SAMPLE_FORMAT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_SAMPLE_RATE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_rescale_ts;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_GLOBALHEADER;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_get_bytes_per_sample;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.read.StreamChoice;
import java.util.Arrays;
import java.util.Comparator;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Re-encodes sound that the output's container cannot hold. */
final class AudioTranscoder implements Track {
    private static final long BITS_PER_CHANNEL = 128_000;

    private static final int MOST_ERRORS_A_PACKET = 64;

    private final Muxer muxer;
    private final AVFrame frame;
    private final AVPacket encoded;
    private final AVCodecContext decoder;
    private final AVCodecContext encoder;
    private final int index;
    private @Nullable Resampler resampler;

    AudioTranscoder(AVStream source, AVCodec codec, Muxer muxer) {
        this.muxer = muxer;
        this.decoder = Codecs.openDecoder(source, context -> {});
        try {
            encoder = Codecs.open(
                    codec,
                    null,
                    "cannot encode " + StreamChoice.describe(source),
                    context -> setUp(context, codec, source.codecpar()));
        } catch (RuntimeException e) {
            avcodec_free_context(decoder);
            throw e;
        }
        this.frame = Ffmpeg.allocated(av_frame_alloc());
        this.encoded = Ffmpeg.allocated(av_packet_alloc());
        this.index = muxer.addStream(encoder, source).index();
    }

    private void setUp(AVCodecContext context, AVCodec codec, AVCodecParameters source) {
        int rate = Arrays.stream(Codecs.supported(codec, AV_CODEC_CONFIG_SAMPLE_RATE))
                .boxed()
                .min(Comparator.comparing((Integer offered) -> offered < source.sample_rate())
                        .thenComparing(offered -> Math.abs(offered - source.sample_rate())))
                .orElse(source.sample_rate());
        int[] formats = Codecs.supported(codec, AV_CODEC_CONFIG_SAMPLE_FORMAT);
        int channels = source.ch_layout().nb_channels();
        context.sample_fmt(Arrays.stream(formats)
                .boxed()
                .max(Comparator.comparing(format -> av_get_bytes_per_sample(format)))
                .orElse(AV_SAMPLE_FMT_S16));
        context.sample_rate(rate).time_base(av_make_q(1, rate));
        context.bit_rate(channels * Math.min(BITS_PER_CHANNEL, 3L * rate));
        av_channel_layout_default(context.ch_layout(), channels);
        if (muxer.container().has(AVFMT_GLOBALHEADER)) {
            context.flags(context.flags() | AV_CODEC_FLAG_GLOBAL_HEADER);
        }
    }

    @Override
    public boolean write(AVPacket packet) {
        av_packet_rescale_ts(packet, packet.time_base(), decoder.pkt_timebase());
        return decode(packet);
    }

    private boolean decode(@Nullable AVPacket packet) {
        int errors = avcodec_send_packet(decoder, packet) < 0 ? 1 : 0;
        // The decoder takes no new packet while it has frames of this one, so an error does not end the loop.
        while (errors < MOST_ERRORS_A_PACKET) {
            int code = avcodec_receive_frame(decoder, frame);
            if (code == Ffmpeg.TRY_AGAIN || code == AVERROR_EOF) {
                break;
            }
            if (code < 0) {
                errors++;
            } else {
                resample();
            }
        }
        return errors == 0;
    }

    private void resample() {
        if (resampler != null && !resampler.accepts(frame)) {
            flushResampler();
        }
        if (resampler == null) {
            resampler = new Resampler(frame, decoder.pkt_timebase(), encoder);
        }
        resampler.convert(frame, this::encode);
    }

    private void encode(@Nullable AVFrame samples) {
        Codecs.encode(encoder, samples, encoded, packet -> muxer.write(index, packet));
    }

    private void flushResampler() {
        if (resampler != null) {
            resampler.convert(null, this::encode);
            resampler.close();
            resampler = null;
        }
    }

    @Override
    public void drain() {
        decode(null);
        flushResampler();
        encode(null);
    }

    @Override
    public void close() {
        if (resampler != null) {
            resampler.close();
            resampler = null;
        }
        avcodec_free_context(decoder);
        avcodec_free_context(encoder);
        av_frame_free(frame);
        av_packet_free(encoded);
    }
}
