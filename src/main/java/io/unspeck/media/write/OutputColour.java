package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MJPEG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_VP8;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_WEBP;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT470BG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_RGB;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import io.unspeck.media.Codecs;
import io.unspeck.media.ColourTags;
import io.unspeck.media.PixelFormats;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import java.util.Set;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Chooses the range and the matrix of an output, so that a player shows the colours of the source. */
final class OutputColour {
    /** Codecs that state these in their own headers. */
    private static final Set<String> STATE_BOTH = Set.of("h264", "hevc", "vvc", "av1", "vp9");

    /** Codecs that state the matrix, and whose decoders take the range as limited whatever the container says. */
    private static final Set<String> STATE_MATRIX = Set.of("mpeg2video", "prores");

    /** Codecs whose decoders set both, whatever the container says. */
    private static final Set<String> STATE_NEITHER = Set.of("mpeg1video", "vp8", "webp", "theora", "dnxhd");

    private OutputColour() {}

    static ColourTags choose(
            VideoEncoder.Setup setup,
            EncoderChoice choice,
            PictureFormat format,
            AVFrame first,
            Consumer<String> warnings) {
        ColourTags own = ColourTags.of(first);
        PixelLayout.Family family = format.layout().family();
        if (PixelFormats.isRgb(choice.pixelFormat())) {
            return new ColourTags(AVCOL_RANGE_JPEG, AVCOL_SPC_RGB);
        }
        if (choice.codec().id() == AV_CODEC_ID_MJPEG) {
            return new ColourTags(AVCOL_RANGE_JPEG, AVCOL_SPC_BT470BG);
        }
        boolean grey = av_pix_fmt_desc_get(choice.pixelFormat()).nb_components() < 3;
        int matrix = family == PixelLayout.Family.RGB ? AVCOL_SPC_BT470BG : own.matrix();
        boolean full = PixelFormats.impliesFullRange(choice.pixelFormat())
                || (grey && family != PixelLayout.Family.GREY)
                || (family == PixelLayout.Family.GREY && own.range() == AVCOL_RANGE_UNSPECIFIED);
        ColourTags wanted = new ColourTags(
                full ? AVCOL_RANGE_JPEG : family == PixelLayout.Family.RGB ? AVCOL_RANGE_MPEG : own.range(), matrix);
        if (grey) {
            return wanted;
        }
        ColourTags assumed =
                choice.codec().id() == AV_CODEC_ID_WEBP || choice.codec().id() == AV_CODEC_ID_VP8
                        ? ColourTags.BT601
                        : ColourTags.assumedFor(format.width(), format.height());
        ColourTags shown = shown(wanted, assumed, Codecs.name(choice.codec().id()), setup.container());
        if (shown.orElse(assumed).equals(wanted.orElse(assumed))) {
            return wanted;
        }
        if (family != PixelLayout.Family.YUV) {
            return shown;
        }
        // Y4M carries samples to another program, which is told what they mean.
        boolean exact = setup.options().lossless() || setup.container().name().equals("yuv4mpegpipe");
        warnings.accept("this output has no tag for " + wanted.orElse(assumed) + " colour; "
                + (exact ? "the samples are kept, and a player will take them as " : "it is converted to ")
                + shown.orElse(assumed));
        return exact ? wanted : shown;
    }

    /** What a player would make of a file that is tagged as wanted. */
    private static ColourTags shown(ColourTags wanted, ColourTags assumed, String codec, Container container) {
        boolean open = !STATE_NEITHER.contains(codec) && !STATE_MATRIX.contains(codec);
        String name = container.name();
        boolean range = STATE_BOTH.contains(codec)
                || (open
                        && (container.isMatroska()
                                || Set.of("mp4", "yuv4mpegpipe").contains(name)));
        boolean matrix = STATE_BOTH.contains(codec)
                || STATE_MATRIX.contains(codec)
                || (open && (container.isMatroska() || container.isQuickTime()));
        return new ColourTags(range ? wanted.range() : assumed.range(), matrix ? wanted.matrix() : assumed.matrix());
    }
}
