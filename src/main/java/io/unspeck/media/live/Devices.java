package io.unspeck.media.live;

import static org.bytedeco.ffmpeg.global.avdevice.avdevice_register_all;
import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FfmpegOptions;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;

/** FFmpeg's capture devices. Their library links to sound and X11 libraries, so it loads only when one is asked for. */
public final class Devices {
    private static final boolean LOADED = register();

    private Devices() {}

    private static boolean register() {
        try {
            Ffmpeg.loadAndClearError();
            avdevice_register_all();
            return true;
        } catch (LinkageError missingLibrary) {
            return false;
        }
    }

    public static boolean areAvailable() {
        return LOADED;
    }

    /** What a capture driver says when it is asked for its devices. It then refuses to open. */
    static String listing(String driver) {
        return Ffmpeg.captureLog(() -> {
            AVFormatContext context = new AVFormatContext(null);
            try (FfmpegOptions options = new FfmpegOptions()) {
                if (avformat_open_input(
                                context,
                                "",
                                av_find_input_format(driver),
                                options.set("list_devices", "true").dictionary())
                        >= 0) {
                    avformat_close_input(context);
                }
            }
        });
    }

    static void requireLoaded(String wanted) {
        if (!LOADED) {
            throw UnspeckException.failure(wanted + " is unknown, or a device; FFmpeg's device library cannot load"
                    + " (on Linux it needs libpulse, ALSA and XCB)");
        }
    }
}
