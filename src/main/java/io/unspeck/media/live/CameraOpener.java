package io.unspeck.media.live;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_RAWVIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get_by_name;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;

import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.Location;
import java.util.HashMap;
import java.util.Map;
import org.bytedeco.ffmpeg.avcodec.AVCodecDescriptor;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.javacpp.BytePointer;

/** Opens a camera with FFmpeg's own driver for the platform. */
public final class CameraOpener {
    private CameraOpener() {}

    /** @param wanted the user's options for the driver; a codec may stand as the pixel format */
    public static void open(
            AVFormatContext context, Camera camera, Map<String, String> wanted, FfmpegOptions settings) {
        Map<String, String> forDriver = new HashMap<>(wanted);
        AVCodecDescriptor coded = avcodec_descriptor_get_by_name(wanted.getOrDefault("pixel_format", "rawvideo"));
        if (coded != null && coded.id() != AV_CODEC_ID_RAWVIDEO) {
            forDriver.remove("pixel_format");
            context.video_codec_id(coded.id());
        }
        if (camera.driver().equals(Cameras.AVFOUNDATION)) {
            // Its own default is 29.97, which most cameras refuse.
            settings.set("framerate", 30);
        }
        // A read that does not block can time out when the camera is unplugged.
        context.flags(context.flags() | AVFormatContext.AVFMT_FLAG_NONBLOCK);
        try (BytePointer name = Location.encode(camera.address())) {
            int code = avformat_open_input(
                    context,
                    name,
                    InputFormats.find(camera.driver()),
                    settings.setAll(forDriver).dictionary());
            if (code < 0) {
                throw camera.refusal(code);
            }
        }
        settings.requireUsed(forDriver, "the camera");
    }
}
