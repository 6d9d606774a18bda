package io.unspeck.media.write;

import io.unspeck.media.Location;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.read.InputConnection;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** Encodes pictures as a {@link Recorder} would for the same target, but in parts that each stand alone. */
public final class PartEncoder implements AutoCloseable {
    private final VideoTrack video;
    private final String signature;
    private final Consumer<AVPacket> sink;

    /** Call before the first frame is read: the input's first frame sets the headers of every part. */
    public PartEncoder(
            Grabber source,
            PictureFormat format,
            Location target,
            OutputOptions options,
            Consumer<EncodedPacket> packets,
            Consumer<String> warnings) {
        InputConnection input = source.connection();
        Container container = Container.choose(target, options.format());
        VideoEncoder.Setup setup =
                new VideoEncoder.Setup(container, target, options, source.info(), input.frameRate(), true);
        CropAndRotation reframer = new CropAndRotation(input.choice().video().codecpar(), container, false, warnings);
        this.video = new VideoTrack(setup, reframer, format, source.firstFrame(), warnings);
        this.signature = EncoderSignature.of(video.encoder().context(), options).orElse("");
        this.sink = packet -> packets.accept(EncodedPacket.copyOf(packet));
    }

    /** Equals {@link Recorder#encoderSignature} if the recorder can take these packets. */
    public String signature() {
        return signature;
    }

    /** Takes a picture from before the first part, since a pause is filled with the picture before it. Cut after the last. */
    public void warmUp(VideoFrame source, Picture picture) {
        video.encoder().beginMidway();
        write(source, picture);
    }

    public void write(VideoFrame source, Picture picture) {
        video.write(source, picture, sink);
    }

    /** Hands out the rest of this part. The next picture becomes the key frame of another. */
    public void cut() {
        video.encoder().restart(sink);
    }

    /** Hands out the rest of the last part. */
    public void finish() {
        video.encoder().drain(sink);
    }

    @Override
    public void close() {
        video.close();
    }
}
