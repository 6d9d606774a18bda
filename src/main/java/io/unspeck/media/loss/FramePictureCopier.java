package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_make_writable;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.PixelFormats;
import io.unspeck.media.SampleCopier;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Moves samples between FFmpeg's frames and pictures. */
final class FramePictureCopier implements AutoCloseable {
    private final SampleCopier copier = new SampleCopier();

    Picture read(AVFrame frame) {
        Picture picture = new Picture(new PictureFormat(
                frame.width(),
                frame.height(),
                PixelFormats.layoutOf(frame.format()).orElseThrow()));
        picture.setInterlaced((frame.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0);
        copier.read(frame, picture);
        return picture;
    }

    /** Writes into the memory that the frame shares with its decoder. */
    void writeInPlace(Picture picture, AVFrame frame) {
        copier.write(picture, frame);
    }

    /** Writes into memory of the frame's own. */
    void writeToPrivateCopy(Picture picture, AVFrame frame) {
        Ffmpeg.check(av_frame_make_writable(frame), "cannot allocate a frame");
        copier.write(picture, frame);
    }

    static boolean areAlike(AVFrame a, AVFrame b) {
        return a.width() == b.width() && a.height() == b.height() && a.format() == b.format();
    }

    @Override
    public void close() {
        copier.close();
    }
}
