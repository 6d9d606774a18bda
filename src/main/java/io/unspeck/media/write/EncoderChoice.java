package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_PIX_FORMAT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_PROP_LOSSLESS;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_PROP_LOSSY;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_codec;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_ARIB_STD_B67;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_SMPTE2084;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NB;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.Location;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.PixelFormats;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecDescriptor;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;

/** An encoder, and the pixel format to feed it, that lose as little of the pictures as the container allows. */
record EncoderChoice(AVCodec codec, int pixelFormat) {
    private static final Set<String> LOSSLESS_ON_REQUEST =
            Set.of("libx264", "libx264rgb", "libx265", "libvpx-vp9", "libaom-av1", "libwebp", "libwebp_anim");
    private static final Set<String> NEED_WHOLE_CHROMA = Set.of("libx264", "libx265", "libopenh264", "libsvtav1");

    /** @param first the input's first frame, for its pixel format and its colour tags */
    static EncoderChoice choose(
            Container container, Location target, OutputOptions options, PictureFormat format, AVFrame first) {
        List<AVCodec> codecs = options.codec() != null
                ? List.of(named(options.codec(), container))
                : usual(container, target, options, first);
        List<EncoderChoice> choices = codecs.stream()
                .filter(codec -> !options.lossless() || canBeLossless(codec))
                .map(codec -> new EncoderChoice(codec, pixelFormat(codec, container, format, first.format())))
                .toList();
        if (choices.isEmpty()) {
            throw UnspeckException.wrongCall(
                    codecs.isEmpty()
                            ? "this FFmpeg build has no encoder for " + target
                            : "the encoder " + Ffmpeg.text(codecs.get(0).name()) + " cannot be lossless");
        }
        EncoderChoice best = choices.stream()
                .filter(choice -> choice.holds(format.layout()))
                .findFirst()
                .orElse(choices.get(0));
        if (options.lossless() && !best.holds(format.layout())) {
            throw UnspeckException.wrongCall(
                    best.name() + " cannot hold " + format + " without loss; FFV1 in a .mkv file can");
        }
        return best;
    }

    private static AVCodec named(String name, Container container) {
        AVCodec codec = avcodec_find_encoder_by_name(name);
        AVCodecDescriptor descriptor = avcodec_descriptor_get_by_name(name.equals("h265") ? "hevc" : name);
        if (codec == null && descriptor != null) {
            codec = avcodec_find_encoder(descriptor.id());
        }
        if (codec == null || codec.type() != AVMEDIA_TYPE_VIDEO) {
            throw UnspeckException.wrongCall("unknown video codec " + name);
        }
        if (!container.isStills() && !container.mayHold(codec.id())) {
            throw UnspeckException.wrongCall("the format " + container.name() + " cannot hold the codec " + name);
        }
        return codec;
    }

    /** The container's usual encoders in order of preference; the later ones stand in on an LGPL build. */
    private static List<AVCodec> usual(Container container, Location target, OutputOptions options, AVFrame first) {
        boolean hdr = first.color_trc() == AVCOL_TRC_SMPTE2084 || first.color_trc() == AVCOL_TRC_ARIB_STD_B67;
        List<String> names = new ArrayList<>();
        if (container.name().equals("webm")) {
            names.add("libvpx-vp9");
        } else if (Set.of("avi", "nut").contains(container.name()) || (container.isMatroska() && options.lossless())) {
            names.add("ffv1");
        } else if (container.isMatroska()
                || container.isQuickTime()
                || container.isBroadcast()
                || container.name().equals("flv")) {
            names.addAll(hdr ? List.of("libx265", "libx264") : List.of("libx264"));
            if (container.isMatroska() && options.crf() == null) {
                names.add("ffv1");
            }
            names.addAll(options.lossless() ? List.of("libx264rgb", "libx265", "png") : List.of("libopenh264"));
        }
        Stream<AVCodec> fallback = Stream.ofNullable(avcodec_find_encoder(av_guess_codec(
                container.format(),
                (String) null,
                target.name().replaceFirst("(?s)^.*\\.", "x."),
                null,
                AVMEDIA_TYPE_VIDEO)));
        List<AVCodec> codecs = names.stream()
                .flatMap(name -> Stream.ofNullable(avcodec_find_encoder_by_name(name)))
                .filter(codec -> container.mayHold(codec.id()))
                .toList();
        return codecs.isEmpty() ? fallback.toList() : codecs;
    }

    private static boolean canBeLossless(AVCodec codec) {
        int properties = avcodec_descriptor_get(codec.id()).props();
        boolean always = (properties & (AV_CODEC_PROP_LOSSLESS | AV_CODEC_PROP_LOSSY)) == AV_CODEC_PROP_LOSSLESS;
        return always || LOSSLESS_ON_REQUEST.contains(Ffmpeg.text(codec.name()));
    }

    private static int pixelFormat(AVCodec codec, Container container, PictureFormat format, int sourceFormat) {
        PixelLayout layout = format.layout();
        int planar = PixelFormats.formatOf(layout);
        int[] offered = Codecs.supported(codec, AV_CODEC_CONFIG_PIX_FORMAT);
        if (offered.length == 0) {
            if (!container.name().equals("yuv4mpegpipe")) {
                return planar;
            }
            offered = IntStream.range(0, AV_PIX_FMT_NB)
                    .filter(f -> PixelFormats.name(f)
                            .matches("yuv4(20|22|44)p(\\d+le)?|yuv411p|yuva444p|gray((9|10|12|16)le)?"))
                    .toArray();
        }
        boolean wholeChroma = NEED_WHOLE_CHROMA.contains(Ffmpeg.text(codec.name()));
        int[] usable = Arrays.stream(offered)
                .filter(f -> !PixelFormats.impliesFullRange(f) && (!wholeChroma || dividesEvenly(f, format)))
                .toArray();
        return IntStream.concat(IntStream.of(sourceFormat, planar), Arrays.stream(usable))
                .filter(f -> Arrays.stream(usable).anyMatch(u -> u == f))
                .filter(f -> PixelFormats.layoutOf(f).equals(Optional.of(layout)))
                .findFirst()
                .orElse(PixelFormats.nearest(usable.length > 0 ? usable : offered, planar));
    }

    private static boolean dividesEvenly(int pixelFormat, PictureFormat format) {
        AVPixFmtDescriptor descriptor = av_pix_fmt_desc_get(pixelFormat);
        return format.width() % (1 << descriptor.log2_chroma_w()) == 0
                && format.height() % (1 << descriptor.log2_chroma_h()) == 0;
    }

    String name() {
        return Ffmpeg.text(codec.name());
    }

    boolean holds(PixelLayout layout) {
        return PixelFormats.layoutOf(pixelFormat).equals(Optional.of(layout));
    }
}
