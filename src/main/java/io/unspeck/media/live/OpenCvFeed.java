package io.unspeck.media.live;

import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EACCES;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EIO;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_ENODEV;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.CallbackIo;
import io.unspeck.media.FfmpegOptions;
import java.io.File;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.javacv.Frame;
import org.bytedeco.javacv.FrameGrabber;
import org.bytedeco.javacv.OpenCVFrameGrabber;

/** A camera read through OpenCV, for machines on which FFmpeg's devices cannot load. FFmpeg sees it as raw video. */
public final class OpenCvFeed implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;
    private final OpenCVFrameGrabber grabber;
    private final CallbackIo bytes;
    private final int width;
    private final int height;
    private Frame frame;
    private int position;

    /** @param wanted takes FFmpeg's video_size and framerate */
    public OpenCvFeed(Camera camera, Map<String, String> wanted) {
        grabber = camera.driver().equals(Cameras.V4L2)
                ? new OpenCVFrameGrabber(camera.address())
                : new OpenCVFrameGrabber(camera.number());
        try {
            ask(wanted);
            grabber.start();
            frame = grabber.grab();
        } catch (FrameGrabber.Exception | LinkageError e) {
            release();
            File node = new File(camera.address());
            // OpenCV gives no reason. A camera that is there and may be read is in use.
            throw e instanceof LinkageError
                    ? UnspeckException.failure("neither FFmpeg's device library nor OpenCV can load", e)
                    : camera.refusal(
                            !node.exists() ? AVERROR_ENODEV() : node.canRead() ? Camera.BUSY : AVERROR_EACCES());
        }
        width = frame.imageWidth;
        height = frame.imageHeight;
        bytes = CallbackIo.reading(BUFFER_BYTES, this::read, null);
    }

    private void ask(Map<String, String> wanted) {
        Matcher size = Pattern.compile("(\\d{1,5})x(\\d{1,5})").matcher(wanted.getOrDefault("video_size", ""));
        if (size.matches()) {
            grabber.setImageWidth(Integer.parseInt(size.group(1)));
            grabber.setImageHeight(Integer.parseInt(size.group(2)));
        }
        if (wanted.getOrDefault("framerate", "").matches("\\d+(\\.\\d+)?")) {
            grabber.setFrameRate(Double.parseDouble(wanted.getOrDefault("framerate", "")));
        }
    }

    public AVIOContext io() {
        return bytes.io();
    }

    public void describe(FfmpegOptions rawVideo) {
        rawVideo.set("video_size", width + "x" + height)
                .set("pixel_format", "bgr24")
                .set("use_wallclock_as_timestamps", 1);
        rawVideo.set("framerate", grabber.getFrameRate() > 0 ? grabber.getFrameRate() : 30)
                .set("probesize", 32);
    }

    /** Gives whole or partial rows of one frame at a time, so that none waits for the next. */
    private int read(ByteBuffer target) {
        int rowBytes = 3 * width;
        if (position == rowBytes * height) {
            try {
                frame = grabber.grab();
            } catch (FrameGrabber.Exception lost) {
                return AVERROR_EIO();
            }
            position = 0;
        }
        if (frame.imageWidth != width || frame.imageHeight != height || frame.imageChannels != 3) {
            return AVERROR_EIO();
        }
        int written = 0;
        while (written < target.capacity() && position < rowBytes * height) {
            int count = Math.min(target.capacity() - written, rowBytes - position % rowBytes);
            target.put(
                    written,
                    (ByteBuffer) frame.image[0],
                    position / rowBytes * frame.imageStride + position % rowBytes,
                    count);
            written += count;
            position += count;
        }
        return written;
    }

    private void release() {

        try {
            grabber.close();
        } catch (FrameGrabber.Exception e) {
            throw UnspeckException.failure("cannot release the camera: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        bytes.close();
        release();
    }
}
