package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;

import io.unspeck.api.model.UnspeckException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to write an output.
 *
 * @param format FFmpeg's name for a muxer, or null to go by the name
 * @param codec FFmpeg's name for an encoder or codec, or null to choose one that suits the container and the pixels
 * @param pixelFormat FFmpeg's name for the pixel format to encode, or null for the one that loses least
 * @param crf the encoder's constant-quality level, or null for a visually transparent one
 * @param encoderOptions passed to the encoder as they are
 * @param channel loses packets of the output on purpose; null for none
 */
public record OutputOptions(
        @Nullable String format,
        @Nullable String codec,
        @Nullable String pixelFormat,
        @Nullable Double crf,
        boolean lossless,
        Map<String, String> encoderOptions,
        @Nullable LossyChannel channel,
        boolean overwrite) {
    public OutputOptions {
        if (crf != null && lossless) {
            throw UnspeckException.wrongCall("--crf and --lossless exclude each other");
        }
        if (crf != null && !(crf >= 0 && crf <= 63)) {
            throw UnspeckException.wrongCall("crf must be a number from 0 to 63, not " + crf);
        }
    }

    /** The same with one more option for the encoder, unless the user has set it. */
    public OutputOptions withEncoderDefault(String name, String value) {
        Map<String, String> all = new HashMap<>(encoderOptions);
        all.putIfAbsent(name, value);
        return new OutputOptions(format, codec, pixelFormat, crf, lossless, all, channel, overwrite);
    }

    /** Whether the encoder may take more bits a sample than pictures of this depth have. The usual encoders do not. */
    public boolean mayBeDeeperThan(int depth) {
        return pixelFormat == null
                ? codec != null
                : PixelFormats.layoutOf(av_get_pix_fmt(pixelFormat))
                        .filter(layout -> layout.depth() > depth)
                        .isPresent();
    }

    public static OutputOptions lossless(boolean overwrite) {
        return new OutputOptions(null, null, null, null, true, Map.of(), null, overwrite);
    }
}
