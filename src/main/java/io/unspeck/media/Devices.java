package io.unspeck.media;

import org.jspecify.annotations.Nullable;
import io.unspeck.api.model.UnspeckException;
import static org.bytedeco.ffmpeg.global.avdevice.avdevice_register_all;

/** FFmpeg's capture devices. Their library links to sound and X11 libraries, so it loads only when one is asked for. */
final class Devices {
    private static final @Nullable LinkageError PROBLEM = register();

    private Devices() {}

    private static @Nullable LinkageError register() {
        try {
            Ffmpeg.load();
            avdevice_register_all();
            return null;
        } catch (LinkageError e) {
            return e;
        }
    }

    static boolean areAvailable() {
        return PROBLEM == null;
    }

    static void requireLoaded(String wanted) {
        if (PROBLEM != null) {
            throw UnspeckException.failure(
                    wanted + " is unknown, or a device; FFmpeg's device library cannot load"
                            + " (on Linux it needs libpulse, ALSA and XCB)",
                    PROBLEM);
        }
    }
}
