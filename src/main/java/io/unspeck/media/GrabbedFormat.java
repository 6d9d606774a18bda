package io.unspeck.media;

import java.util.Optional;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * The pixel format of a frame from JavaCV's FFmpeg grabber. The frame itself only counts bytes, and so takes planar YUV
 * for grey. FFmpeg is not loaded for a frame from anywhere else.
 *
 * @param channels how many interleaved channels of 8 bits it has, with alpha last; 0 for any other layout
 */
public record GrabbedFormat(String name, int channels) {
    /** @param opaque the field of that name in JavaCV's frame */
    public static Optional<GrabbedFormat> of(@Nullable Object opaque) {
        if (!(opaque instanceof AVFrame grabbed) || grabbed.isNull() || grabbed.format() < 0) {
            return Optional.empty();
        }
        String name = PixelFormats.name(grabbed.format());
        return Optional.of(new GrabbedFormat(
                name,
                switch (name) {
                    case "gray" -> 1;
                    case "bgr24", "rgb24" -> 3;
                    case "bgra", "rgba", "bgr0", "rgb0" -> 4;
                    default -> 0;
                }));
    }
}
