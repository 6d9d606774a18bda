package io.unspeck.media;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** A decoded picture with everything that must follow it to the output: its time, colour tags and side data. */
public final class VideoFrame implements AutoCloseable {
    private @Nullable Picture picture;
    private @Nullable AVFrame properties;
    private long index;
    private long micros;
    private long grabbedNanos;
    private boolean damaged;
    private RepairReport repair = RepairReport.NONE;

    public Picture picture() {
        return requireNonNull(picture, "no frame has been read yet");
    }

    /** Makes room for a picture of this format, and returns it. */
    public Picture picture(PictureFormat format) {
        picture = Picture.reuse(picture, format);
        return picture;
    }

    public void stamp(long index, long micros, boolean damaged, RepairReport repair) {
        this.repair = repair;
        this.index = index;
        this.micros = micros;
        this.damaged = damaged;
        this.grabbedNanos = System.nanoTime();
    }

    /** Counts the frames of the input from 0, dropped ones too. */
    public long index() {
        return index;
    }

    public double seconds() {
        return micros / 1e6;
    }

    /** The {@link System#nanoTime} at which the frame was ready. */
    public long grabbedNanos() {
        return grabbedNanos;
    }

    /** Whether the decoder had to make part of the picture up. */
    public boolean isDamaged() {
        return damaged;
    }

    public RepairReport repair() {
        return repair;
    }

    /** As the frame is flagged. */
    public FieldOrder fieldOrder() {
        return FieldFlags.of(properties());
    }

    /** A frame without pixels; its timestamp is in its own time base. */
    public AVFrame properties() {
        if (properties == null) {
            properties = Ffmpeg.allocated(av_frame_alloc());
        }
        return properties;
    }

    @Override
    public void close() {
        if (properties != null) {
            av_frame_free(properties);
            properties = null;
        }
    }
}
