package io.unspeck.media.live;

import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;
import static org.bytedeco.ffmpeg.global.avutil.AV_CLASS_CATEGORY_DEVICE_INPUT;
import static org.bytedeco.ffmpeg.global.avutil.AV_CLASS_CATEGORY_DEVICE_VIDEO_INPUT;

import io.unspeck.api.model.UnspeckException;
import org.bytedeco.ffmpeg.avformat.AVInputFormat;

/** Finds FFmpeg's demuxers and devices by name. */
public final class InputFormats {
    private InputFormats() {}

    /** The device library is loaded only for a name that no demuxer has. */
    public static AVInputFormat find(String name) {
        AVInputFormat format = av_find_input_format(name);
        if (format == null) {
            Devices.requireLoaded("the input format " + name);
            format = av_find_input_format(name);
        }
        if (format == null) {
            throw UnspeckException.wrongCall("unknown input format " + name);
        }
        return format;
    }

    public static boolean isDevice(AVInputFormat format) {
        int category = format.priv_class() == null ? 0 : format.priv_class().category();
        return category == AV_CLASS_CATEGORY_DEVICE_VIDEO_INPUT || category == AV_CLASS_CATEGORY_DEVICE_INPUT;
    }
}
