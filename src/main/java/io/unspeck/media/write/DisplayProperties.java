package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_UNSPECIFIED;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import io.unspeck.media.ColourTags;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;

/**
 * The size, aspect, colour and field order that an encoder is told once, when it opens. A broadcast may change any of
 * them.
 */
record DisplayProperties(
        PictureFormat format, double aspect, ColourTags colour, int primaries, int transfer, FieldMode fields) {
    enum FieldMode {
        PROGRESSIVE,
        TOP_FIRST,
        BOTTOM_FIRST;

        static FieldMode of(AVFrame frame) {
            if ((frame.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) == 0) {
                return PROGRESSIVE;
            }
            return (frame.flags() & AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0 ? TOP_FIRST : BOTTOM_FIRST;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace("_", " field ");
        }
    }

    static DisplayProperties of(PictureFormat format, AVFrame frame, FieldMode fields) {
        AVRational aspect = frame.sample_aspect_ratio();
        return new DisplayProperties(
                format,
                aspect.num() > 0 && aspect.den() > 0 ? av_q2d(aspect) : 1,
                ColourTags.of(frame).orElse(ColourTags.assumedFor(format.width(), format.height())),
                frame.color_primaries(),
                frame.color_trc(),
                fields);
    }

    private double displayAspect() {
        return aspect * format.width() / format.height();
    }

    /**
     * Words what has changed, and what becomes of it in an output that keeps its first look.
     *
     * @param time such as "8.00 s"
     */
    List<String> changesSince(DisplayProperties before, String time) {
        String at = " at " + time;
        List<String> changes = new ArrayList<>();
        if (!format.equals(before.format)) {
            changes.add("the picture changes to " + format + at + " and is converted to the first format");
        }
        if (Math.abs(displayAspect() / before.displayAspect() - 1) > 0.005) {
            changes.add(String.format(
                    Locale.ROOT,
                    "the aspect ratio changes to %.2f:1%s, and the first one is kept",
                    displayAspect(),
                    at));
        }
        if (!colour.equals(before.colour) && format.layout().family() == PixelLayout.Family.YUV) {
            changes.add("the colour changes to " + colour + at + " and is converted to the first range and matrix");
        }
        if (differ(primaries, before.primaries, AVCOL_PRI_UNSPECIFIED)
                || differ(transfer, before.transfer, AVCOL_TRC_UNSPECIFIED)) {
            changes.add("the colour primaries or the transfer change" + at + ", and the first tags are kept");
        }
        if (fields != before.fields) {
            changes.add("the field order changes to " + fields + at + ", and the first one is kept");
        }
        return changes;
    }

    private static boolean differ(int tag, int before, int unspecified) {
        return tag != before && tag != unspecified;
    }
}
