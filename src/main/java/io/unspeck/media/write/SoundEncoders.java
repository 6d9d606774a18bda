package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_SAMPLE_FORMAT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_SAMPLE_RATE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AAC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AC3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_GLOBALHEADER;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_from_mask;
import static org.bytedeco.ffmpeg.global.avutil.av_get_bytes_per_sample;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avutil.AVDictionary;

/** Finds an encoder for sound that cannot be copied, by trying what opens and what the muxer then takes. */
final class SoundEncoders {
    /** Chosen: transparent in every lossy codec that is used here. */
    private static final long BITS_A_SECOND_PER_CHANNEL = 128_000;

    private static final long MOST_AC3_BITS_A_SECOND = 640_000;

    /** The one rate that every container takes. */
    private static final int STUDIO_RATE_HZ = 48_000;

    private record Attempt(AVCodec codec, long speakers) {}

    private SoundEncoders() {}

    /** Opens the first that keeps every channel in its place or, failing that, the one that mixes fewest. */
    static Optional<AVCodecContext> open(AVCodecParameters source, Muxer muxer) {
        long channels = ChannelLayouts.of(source.ch_layout());
        List<AVCodec> codecs = muxer.container().soundEncoders();
        List<Long> layouts = ChannelLayouts.standInsFor(channels);
        Stream<Attempt> whole = codecs.stream()
                .flatMap(codec -> layouts.stream()
                        .filter(speakers -> ChannelLayouts.fit(channels, speakers))
                        .map(speakers -> new Attempt(codec, speakers)));
        Stream<Attempt> mixed =
                layouts.stream().flatMap(speakers -> codecs.stream().map(codec -> new Attempt(codec, speakers)));
        for (Attempt attempt : Stream.concat(whole, mixed).toList()) {
            // AAC names a surround pair only at the back; few decoders can place one at the side.
            long speakers =
                    attempt.codec.id() == AV_CODEC_ID_AAC ? ChannelLayouts.folded(attempt.speakers) : attempt.speakers;
            Optional<AVCodecContext> opened = tryRates(attempt.codec, speakers, source.sample_rate(), muxer);
            if (opened.isPresent()) {
                return opened;
            }
        }
        return Optional.empty();
    }

    private static Optional<AVCodecContext> tryRates(AVCodec codec, long speakers, int ownRate, Muxer muxer) {
        int nearest = Arrays.stream(Codecs.supported(codec, AV_CODEC_CONFIG_SAMPLE_RATE))
                .boxed()
                .min(Comparator.comparing((Integer offered) -> offered < ownRate)
                        .thenComparing(offered -> Math.abs(offered - ownRate)))
                .orElse(ownRate);
        return tryToOpen(codec, speakers, nearest, muxer).or(() -> tryToOpen(codec, speakers, STUDIO_RATE_HZ, muxer));
    }

    private static Optional<AVCodecContext> tryToOpen(AVCodec codec, long speakers, int rate, Muxer muxer) {
        Optional<AVCodecContext> opened =
                openAs(codec, speakers, rate, muxer.container().has(AVFMT_GLOBALHEADER));
        if (opened.isPresent() && !muxer.holds(opened.get())) {
            avcodec_free_context(opened.get());
            return Optional.empty();
        }
        return opened;
    }

    /** Opens one encoder for exactly this format, if it takes it. */
    static Optional<AVCodecContext> openAs(AVCodec codec, long speakers, int rate, boolean globalHeader) {
        AVCodecContext context = Ffmpeg.allocated(avcodec_alloc_context3(codec));
        context.sample_fmt(Arrays.stream(Codecs.supported(codec, AV_CODEC_CONFIG_SAMPLE_FORMAT))
                .boxed()
                .max(Comparator.comparing(format -> av_get_bytes_per_sample(format)))
                .orElse(AV_SAMPLE_FMT_S16));
        long bits = Long.bitCount(speakers) * Math.min(BITS_A_SECOND_PER_CHANNEL, 3L * rate);
        context.bit_rate(codec.id() == AV_CODEC_ID_AC3 ? Math.min(bits, MOST_AC3_BITS_A_SECOND) : bits);
        context.sample_rate(rate).time_base(av_make_q(1, rate));
        av_channel_layout_from_mask(context.ch_layout(), speakers);
        if (globalHeader) {
            context.flags(context.flags() | AV_CODEC_FLAG_GLOBAL_HEADER);
        }
        if (avcodec_open2(context, codec, (AVDictionary) null) >= 0) {
            return Optional.of(context);
        }
        avcodec_free_context(context);
        return Optional.empty();
    }
}
