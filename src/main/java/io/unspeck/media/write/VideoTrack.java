package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_copy_props;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.read.InputDamage;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import java.util.List;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/**
 * Encodes the pictures of an output. If their display properties change, it opens a new encoder where the container
 * allows that, and warns where it does not.
 */
final class VideoTrack implements AutoCloseable {
    /**
     * Chosen: broadcasters mark single frames of interlaced video as progressive, so only a run of them is a change.
     */
    private static final int FRAMES_TO_BECOME_PROGRESSIVE = 12;

    private final VideoEncoder.Setup setup;
    private final CropAndRotation geometry;
    private final Consumer<String> warnings;
    private final AVFrame properties = Ffmpeg.allocated(av_frame_alloc());
    private final DisplayProperties first;
    private VideoEncoder encoder;
    private DisplayProperties current;
    private int progressiveRun;

    VideoTrack(
            VideoEncoder.Setup setup,
            CropAndRotation geometry,
            PictureFormat format,
            AVFrame firstFrame,
            Consumer<String> warnings) {
        this.setup = setup;
        this.geometry = geometry;
        this.warnings = warnings;
        try {
            PictureFormat reframed = prepare(format, firstFrame);
            first = DisplayProperties.of(reframed, properties, DisplayProperties.FieldMode.of(properties));
            current = first;
            encoder = new VideoEncoder(setup, reframed, properties, warnings);
        } catch (RuntimeException e) {
            av_frame_free(properties);
            throw e;
        }
    }

    private PictureFormat prepare(PictureFormat format, AVFrame source) {
        av_frame_unref(properties);
        Ffmpeg.check(av_frame_copy_props(properties, source), "cannot copy a frame's properties");
        return geometry.prepare(format, properties);
    }

    VideoEncoder encoder() {
        return encoder;
    }

    void write(VideoFrame source, Picture picture, Consumer<AVPacket> sink) {
        PictureFormat format = prepare(picture.format(), source.properties());
        DisplayProperties.FieldMode fields = DisplayProperties.FieldMode.of(properties);
        progressiveRun = fields == DisplayProperties.FieldMode.PROGRESSIVE
                ? Math.min(progressiveRun + 1, FRAMES_TO_BECOME_PROGRESSIVE)
                : 0;
        boolean passing =
                progressiveRun > 0 && progressiveRun < FRAMES_TO_BECOME_PROGRESSIVE && format.equals(current.format());
        DisplayProperties next = DisplayProperties.of(format, properties, passing ? current.fields() : fields);
        if (!next.equals(current) && setup.container().followsChanges()) {
            VideoEncoder old = encoder;
            old.drain(sink);
            encoder = new VideoEncoder(setup, format, properties, warnings);
            old.close();
        } else if (!next.equals(current)) {
            warnOf(next, InputDamage.time(Math.round(1e6 * source.seconds())));
        }
        current = next;
        encoder.encode(geometry.apply(picture, format), properties, sink);
    }

    /** Names each change that leads away from the first look. */
    private void warnOf(DisplayProperties next, String time) {
        List<String> lost = next.changesSince(first, time);
        next.changesSince(current, time).stream()
                .filter(lost::contains)
                .forEach(change -> warnings.accept(change + "; an MPEG-TS output keeps both"));
    }

    @Override
    public void close() {
        encoder.close();
        av_frame_free(properties);
    }
}
