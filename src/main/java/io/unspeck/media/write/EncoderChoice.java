package io.unspeck.media.write;

import static java.util.stream.Collectors.joining;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_CONFIG_PIX_FORMAT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_GIF;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_H264;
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
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NONE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_PAL8;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;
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
                : usual(container, target, options, format.layout(), first);
        int asked =
                options.pixelFormat() == null ? AV_PIX_FMT_NONE : askedFor(options.pixelFormat(), codecs, container);
        List<EncoderChoice> choices = codecs.stream()
                .filter(codec -> asked == AV_PIX_FMT_NONE || takes(codec, container, asked))
                .filter(codec -> !options.lossless() || canBeLossless(codec))
                .map(codec -> new EncoderChoice(
                        codec,
                        asked != AV_PIX_FMT_NONE ? asked : pixelFormat(codec, container, format, first.format())))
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
                .or(() -> choices.stream()
                        .filter(choice -> format.layout().alpha() && choice.keepsAlpha())
                        .findFirst())
                .orElse(choices.get(0));
        if (options.lossless() && !best.holds(format.layout().withDepth(best.depthFor(format.layout())))) {
            throw UnspeckException.wrongCall(
                    asked != AV_PIX_FMT_NONE
                            ? "--pix-fmt " + options.pixelFormat() + " cannot hold " + format
                                    + " without loss; leave out --lossless"
                            : best.name() + " cannot hold " + format + " without loss; FFV1 in a .mkv file can");
        }
        if (NEED_WHOLE_CHROMA.contains(best.name()) && asked != AV_PIX_FMT_NONE && !dividesEvenly(asked, format)) {
            throw UnspeckException.wrongCall(best.name() + " needs an even size for --pix-fmt " + options.pixelFormat()
                    + ", and the picture is " + format.width() + "x" + format.height());
        }
        return best;
    }

    private static int askedFor(String name, List<AVCodec> codecs, Container container) {
        int asked = av_get_pix_fmt(name);
        if (asked == AV_PIX_FMT_NONE) {
            throw UnspeckException.wrongCall("unknown pixel format " + name + "; the usual one is yuv420p");
        }
        if (!codecs.isEmpty() && codecs.stream().noneMatch(codec -> takes(codec, container, asked))) {
            throw UnspeckException.wrongCall(
                    "the encoder " + Ffmpeg.text(codecs.get(0).name()) + " cannot write " + name + "; it takes "
                            + Arrays.stream(offered(codecs.get(0), container))
                                    .mapToObj(PixelFormats::name)
                                    .collect(joining(", ")));
        }
        return asked;
    }

    private static boolean takes(AVCodec codec, Container container, int pixelFormat) {
        int[] offered = offered(codec, container);
        return offered.length == 0 || Arrays.stream(offered).anyMatch(each -> each == pixelFormat);
    }

    /** None means any. */
    private static int[] offered(AVCodec codec, Container container) {
        int[] offered = Codecs.supported(codec, AV_CODEC_CONFIG_PIX_FORMAT);
        return offered.length > 0 || !container.name().equals("yuv4mpegpipe")
                ? offered
                : IntStream.range(0, AV_PIX_FMT_NB)
                        .filter(f -> PixelFormats.name(f)
                                .matches("yuv4(20|22|44)p(\\d+le)?|yuv411p|yuva444p|gray((9|10|12|16)le)?"))
                        .toArray();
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
    private static List<AVCodec> usual(
            Container container, Location target, OutputOptions options, PixelLayout layout, AVFrame first) {
        boolean hdr = first.color_trc() == AVCOL_TRC_SMPTE2084 || first.color_trc() == AVCOL_TRC_ARIB_STD_B67;
        List<String> names = new ArrayList<>();
        if (container.name().equals("webm")) {
            names.add("libvpx-vp9");
        } else if (Set.of("avi", "nut").contains(container.name()) || (container.isMatroska() && options.lossless())) {
            names.add("ffv1");
        } else if (container.isMatroska()
                || container.isQuickTime()
                || container.isBroadcast()
                || container.isRtsp()
                || container.name().equals("flv")) {
            names.addAll(hdr ? List.of("libx265", "libx264") : List.of("libx264"));
            if (container.isMatroska() && options.crf() == null) {
                names.add("ffv1");
            }
            names.addAll(options.lossless() ? List.of("libx264rgb", "libx265", "png") : List.of("libopenh264"));
            if (layout.alpha()) {
                names.addAll(alphaEncoders(container, options, layout));
            }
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

    /** What holds alpha where the usual encoders do not. In MP4 nothing does that players take. */
    private static List<String> alphaEncoders(Container container, OutputOptions options, PixelLayout layout) {
        if (container.isMatroska()) {
            return List.of("libvpx-vp9");
        }
        if (!container.name().equals("mov") || options.crf() != null) {
            return List.of();
        }
        return List.of(layout.family() == PixelLayout.Family.YUV ? "prores_ks" : "png");
    }

    private static boolean canBeLossless(AVCodec codec) {
        int properties = avcodec_descriptor_get(codec.id()).props();
        boolean always = (properties & (AV_CODEC_PROP_LOSSLESS | AV_CODEC_PROP_LOSSY)) == AV_CODEC_PROP_LOSSLESS;
        return always || LOSSLESS_ON_REQUEST.contains(Ffmpeg.text(codec.name()));
    }

    private static int pixelFormat(AVCodec codec, Container container, PictureFormat format, int sourceFormat) {
        PixelLayout layout = format.layout();
        int planar = PixelFormats.formatOf(layout);
        int[] offered = offered(codec, container);
        if (offered.length == 0) {
            return planar;
        }
        if (codec.id() == AV_CODEC_ID_GIF && layout.family() != PixelLayout.Family.GREY) {
            return AV_PIX_FMT_PAL8;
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

    /** H.264 with more chroma than 4:2:0, which few hardware decoders take. */
    boolean needsRareProfile() {
        AVPixFmtDescriptor descriptor = av_pix_fmt_desc_get(pixelFormat);
        return codec.id() == AV_CODEC_ID_H264 && descriptor.nb_components() >= 3 && descriptor.log2_chroma_h() == 0;
    }

    boolean keepsAlpha() {
        return PixelFormats.hasAlpha(pixelFormat);
    }

    /** The bits a sample that the encoder takes, if those are more than the layout has; otherwise the layout's own. */
    int depthFor(PixelLayout layout) {
        return Math.max(
                layout.depth(),
                PixelFormats.layoutOf(pixelFormat).map(PixelLayout::depth).orElse(0));
    }

    boolean holds(PixelLayout layout) {
        return PixelFormats.layoutOf(pixelFormat).equals(Optional.of(layout));
    }
}
