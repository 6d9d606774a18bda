package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_best_pix_fmt_of_list;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_ALPHA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_BAYER;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_BE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_BITSTREAM;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_FLOAT;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_HWACCEL;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_PAL;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_RGB;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_FLAG_XYZ;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY16LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GRAY8;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NB;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NONE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB24;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGB48LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGBA;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_RGBA64LE;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_UYYVYY411;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV444P;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt_name;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVComponentDescriptor;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;

/** Maps FFmpeg's pixel formats to layouts and back. */
public final class PixelFormats {
    private static final long NOT_PLAIN_INTEGERS = AV_PIX_FMT_FLAG_HWACCEL
            | AV_PIX_FMT_FLAG_PAL
            | AV_PIX_FMT_FLAG_FLOAT
            | AV_PIX_FMT_FLAG_BAYER
            | AV_PIX_FMT_FLAG_XYZ;

    private PixelFormats() {}

    /** The layout that holds a format's samples exactly, if there is one. */
    public static Optional<PixelLayout> layoutOf(int format) {
        AVPixFmtDescriptor descriptor = av_pix_fmt_desc_get(format);
        if (descriptor == null || (descriptor.flags() & NOT_PLAIN_INTEGERS) != 0 || format == AV_PIX_FMT_UYYVYY411) {
            return Optional.empty();
        }
        int components = descriptor.nb_components();
        int depth = descriptor.comp(0).depth();
        if (depth < 8
                || depth > 16
                || IntStream.range(0, components)
                        .anyMatch(c -> descriptor.comp(c).depth() != depth)) {
            return Optional.empty();
        }
        PixelLayout.Family family = components < 3
                ? PixelLayout.Family.GREY
                : (descriptor.flags() & AV_PIX_FMT_FLAG_RGB) != 0 ? PixelLayout.Family.RGB : PixelLayout.Family.YUV;
        return Optional.of(new PixelLayout(
                family, depth, descriptor.log2_chroma_w(), descriptor.log2_chroma_h(), components % 2 == 0));
    }

    /** For a format without a layout (palettes, floats, fewer than 8 bits), the nearest that has one. */
    public static int nearestPlain(int format) {
        int[] plain = {
            AV_PIX_FMT_GRAY8,
            AV_PIX_FMT_GRAY16LE,
            AV_PIX_FMT_YUV444P,
            AV_PIX_FMT_RGB24,
            AV_PIX_FMT_RGBA,
            AV_PIX_FMT_RGB48LE,
            AV_PIX_FMT_RGBA64LE
        };
        return nearest(plain, format);
    }

    /** The candidate that loses least of the format. */
    public static int nearest(int[] candidates, int format) {
        int[] list = Arrays.copyOf(candidates, candidates.length + 1);
        list[candidates.length] = AV_PIX_FMT_NONE;
        int alpha = hasAlpha(format) ? 1 : 0;
        return avcodec_find_best_pix_fmt_of_list(list, format, alpha, (int[]) null);
    }

    /** The format that holds a layout, in separate planes where FFmpeg has such a one. */
    public static int formatOf(PixelLayout layout) {
        return IntStream.range(0, AV_PIX_FMT_NB)
                .filter(format -> layoutOf(format).equals(Optional.of(layout)) && !impliesFullRange(format))
                .boxed()
                .min(Comparator.comparing(format -> !hasOwnPlane(av_pix_fmt_desc_get(format), layout.planes() - 1)))
                .orElseThrow(() -> UnspeckException.failure("FFmpeg has no pixel format for " + layout));
    }

    /** Whether a component lies in memory as a {@link Plane} does, so that rows can be copied whole. */
    static boolean hasOwnPlane(AVPixFmtDescriptor descriptor, int component) {
        AVComponentDescriptor place = descriptor.comp(component);
        return place.step() == (place.depth() > 8 ? 2 : 1)
                && place.shift() == 0
                && (descriptor.flags() & (AV_PIX_FMT_FLAG_BE | AV_PIX_FMT_FLAG_BITSTREAM)) == 0;
    }

    /** The old "yuvj" formats, which are the plain ones with a range tag built in. */
    public static boolean impliesFullRange(int format) {
        return name(format).startsWith("yuvj");
    }

    public static String name(int format) {
        return Ffmpeg.text(av_get_pix_fmt_name(format));
    }

    /** A palette counts as having it. */
    public static boolean hasAlpha(int format) {
        return (av_pix_fmt_desc_get(format).flags() & AV_PIX_FMT_FLAG_ALPHA) != 0;
    }

    /** Palettes are RGB too. */
    public static boolean isRgb(int format) {
        return (av_pix_fmt_desc_get(format).flags() & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) != 0;
    }
}
