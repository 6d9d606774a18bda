package io.unspeck.media.live;

import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EACCES;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EPERM;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.Ffmpeg;

/**
 * A camera, as this platform's capture device wants it named.
 *
 * @param number its place among the cameras, from 0
 */
public record Camera(int number, String name, String driver, String address) {
    /** AVERROR(EBUSY), which is the same on every platform. */
    static final int BUSY = -16;

    /** Words the reason why it could not be opened. */
    UnspeckException refusal(int code) {
        String camera = "camera " + number + " (" + name + ")";
        if (code == AVERROR_EACCES() || code == AVERROR_EPERM()) {
            return UnspeckException.failure("permission to use " + camera + " is denied; "
                    + (driver.equals(Cameras.V4L2)
                            ? "add your user to the group video"
                            : "allow it in the system's privacy settings"));
        }
        if (code == BUSY) {
            return UnspeckException.failure(camera + " is busy; close the program that is using it");
        }
        return UnspeckException.failure("cannot open " + camera + ": " + Ffmpeg.loggedErrorOr(code));
    }
}
