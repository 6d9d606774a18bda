package io.unspeck.media;

import io.unspeck.picture.PictureFormat;
import java.util.Locale;

/**
 * What is known of an input once its first picture is decoded.
 *
 * @param expectedFrames an estimate for progress, or 0 if there is none
 * @param live whether frames come at their own pace, so that waiting would build up delay
 */
public record VideoInfo(
        PictureFormat format,
        String codec,
        double frameRate,
        long expectedFrames,
        boolean interlaced,
        boolean fullRange,
        boolean live) {
    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "%s, %s, %.4g fps%s", codec, format, frameRate, interlaced ? ", interlaced" : "");
    }
}
