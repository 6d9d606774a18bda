package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT470BG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_RGB;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_SMPTE170M;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.av_color_primaries_name;
import static org.bytedeco.ffmpeg.global.avutil.av_color_space_name;
import static org.bytedeco.ffmpeg.global.avutil.av_color_transfer_name;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;

/** The range and the matrix that say what a picture's samples mean. */
public record ColourTags(int range, int matrix) {
    public static final ColourTags BT601 = new ColourTags(AVCOL_RANGE_MPEG, AVCOL_SPC_BT470BG);

    private static final int TALLEST_STANDARD_PICTURE = 576;
    private static final int NARROWEST_HD_PICTURE = 1280;

    public static ColourTags of(AVFrame frame) {
        return new ColourTags(frame.color_range(), frame.colorspace());
    }

    /** What a player takes YUV without tags to be. */
    public static ColourTags assumedFor(int width, int height) {
        boolean hd = width >= NARROWEST_HD_PICTURE || height > TALLEST_STANDARD_PICTURE;
        return hd ? new ColourTags(AVCOL_RANGE_MPEG, AVCOL_SPC_BT709) : BT601;
    }

    /** With what is unspecified filled in, and one name for BT.601, so that equal meanings are equal. */
    public ColourTags orElse(ColourTags assumed) {
        int named = matrix == AVCOL_SPC_UNSPECIFIED ? assumed.matrix : matrix;
        return new ColourTags(
                range == AVCOL_RANGE_UNSPECIFIED ? assumed.range : range,
                named == AVCOL_SPC_SMPTE170M ? AVCOL_SPC_BT470BG : named);
    }

    /** Clears the tags of a decoded picture that are reserved, or impossible for its pixels. */
    public static void mend(AVFrame frame) {
        if (isReserved(av_color_primaries_name(frame.color_primaries()))) {
            frame.color_primaries(AVCOL_PRI_UNSPECIFIED);
        }
        if (isReserved(av_color_transfer_name(frame.color_trc()))) {
            frame.color_trc(AVCOL_TRC_UNSPECIFIED);
        }
        boolean rgb = PixelFormats.isRgb(frame.format());
        if (isReserved(av_color_space_name(frame.colorspace())) || rgb != (frame.colorspace() == AVCOL_SPC_RGB)) {
            frame.colorspace(rgb ? AVCOL_SPC_RGB : AVCOL_SPC_UNSPECIFIED);
        }
        if (PixelFormats.impliesFullRange(frame.format())) {
            frame.color_range(AVCOL_RANGE_JPEG);
        }
    }

    private static boolean isReserved(@Nullable BytePointer name) {
        return Ffmpeg.text(name).isEmpty() || Ffmpeg.text(name).equals("reserved");
    }

    @Override
    public String toString() {
        return (range == AVCOL_RANGE_JPEG ? "full" : "limited") + "-range "
                + (matrix == AVCOL_SPC_BT470BG ? "bt601" : Ffmpeg.text(av_color_space_name(matrix)));
    }
}
