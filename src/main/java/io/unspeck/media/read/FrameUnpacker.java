package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_NONE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_copy_props;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FrameConverter;
import io.unspeck.media.PixelFormats;
import io.unspeck.media.QuantiserProbe;
import io.unspeck.media.SampleCopier;
import io.unspeck.media.VideoFrame;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Turns decoded frames into pictures of the same layout and depth. */
final class FrameUnpacker implements AutoCloseable {
    private final SampleCopier copier = new SampleCopier();
    private final FrameConverter converter = new FrameConverter();
    private int knownFormat = AV_PIX_FMT_NONE;
    private int plainFormat = AV_PIX_FMT_NONE;
    private PixelLayout layout = PixelLayout.GREY8;

    PictureFormat formatOf(AVFrame frame) {
        if (frame.format() != knownFormat) {
            knownFormat = frame.format();
            plainFormat = PixelFormats.layoutOf(knownFormat).isPresent()
                    ? knownFormat
                    : PixelFormats.nearestPlain(knownFormat);
            layout = PixelFormats.layoutOf(plainFormat).orElseThrow();
        }
        return new PictureFormat(frame.width(), frame.height(), layout);
    }

    void unpack(AVFrame decoded, QuantiserProbe quantisers, VideoFrame frame) {
        Picture picture = frame.picture(formatOf(decoded));
        picture.setInterlaced((decoded.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0);
        AVFrame plain = plainFormat == knownFormat
                ? decoded
                : converter.convert(
                        decoded,
                        plainFormat,
                        decoded.width(),
                        decoded.height(),
                        decoded.color_range(),
                        decoded.colorspace());
        copier.read(plain, picture);
        quantisers.describe(decoded, picture);
        av_frame_unref(frame.properties());
        Ffmpeg.check(av_frame_copy_props(frame.properties(), decoded), "cannot copy a frame's properties");
    }

    @Override
    public void close() {
        copier.close();
        converter.close();
    }
}
