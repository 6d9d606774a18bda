package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_copy_props;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.read.Damage;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import java.util.List;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Takes the pictures to the output, and follows their changes as far as the output can. */
final class VideoTrack implements AutoCloseable {
    /** Broadcasters mark single frames of interlaced video as progressive, so only a run of them is a change. */
    private static final int FRAMES_TO_BECOME_PROGRESSIVE = 12;

    private final VideoEncoder.Setup setup;
    private final Reframer reframer;
    private final Consumer<String> warnings;
    private final AVFrame properties = Ffmpeg.allocated(av_frame_alloc());
    private final Look first;
    private VideoEncoder encoder;
    private Look look;
    private int progressiveRun;

    VideoTrack(
            VideoEncoder.Setup setup,
            Reframer reframer,
            PictureFormat format,
            AVFrame firstFrame,
            Consumer<String> warnings) {
        this.setup = setup;
        this.reframer = reframer;
        this.warnings = warnings;
        try {
            PictureFormat reframed = prepare(format, firstFrame);
            first = Look.of(reframed, properties, Look.Fields.of(properties));
            look = first;
            encoder = new VideoEncoder(setup, reframed, properties, warnings);
        } catch (RuntimeException e) {
            av_frame_free(properties);
            throw e;
        }
    }

    private PictureFormat prepare(PictureFormat format, AVFrame source) {
        av_frame_unref(properties);
        Ffmpeg.check(av_frame_copy_props(properties, source), "cannot copy a frame's properties");
        return reframer.prepare(format, properties);
    }

    VideoEncoder encoder() {
        return encoder;
    }

    void write(VideoFrame source, Picture picture, Consumer<AVPacket> sink) {
        PictureFormat format = prepare(picture.format(), source.properties());
        Look.Fields fields = Look.Fields.of(properties);
        progressiveRun =
                fields == Look.Fields.PROGRESSIVE ? Math.min(progressiveRun + 1, FRAMES_TO_BECOME_PROGRESSIVE) : 0;
        boolean passing =
                progressiveRun > 0 && progressiveRun < FRAMES_TO_BECOME_PROGRESSIVE && format.equals(look.format());
        Look next = Look.of(format, properties, passing ? look.fields() : fields);
        if (!next.equals(look) && setup.container().followsChanges()) {
            VideoEncoder old = encoder;
            old.drain(sink);
            encoder = new VideoEncoder(setup, format, properties, warnings);
            old.close();
        } else if (!next.equals(look)) {
            warnOf(next, Damage.time(Math.round(1e6 * source.seconds())));
        }
        look = next;
        encoder.encode(reframer.apply(picture, format), properties, sink);
    }

    /** Names each change that leads away from the first look. */
    private void warnOf(Look next, String time) {
        List<String> lost = next.changesSince(first, time);
        next.changesSince(look, time).stream()
                .filter(lost::contains)
                .forEach(change -> warnings.accept(change + "; an MPEG-TS output keeps both"));
    }

    @Override
    public void close() {
        encoder.close();
        av_frame_free(properties);
    }
}
