package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;
import static org.bytedeco.ffmpeg.global.avutil.av_read_image_line2;
import static org.bytedeco.ffmpeg.global.avutil.av_write_image_line2;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.Plane;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.ShortPointer;

/** Copies samples between FFmpeg's frames and pictures, exactly, whatever the packing, byte order and stride. */
public final class SampleCopier implements AutoCloseable {
    private final ShortPointer row = new ShortPointer(PictureFormat.LARGEST_SIDE);
    private final ShortBuffer rowView = row.asBuffer();

    public void read(AVFrame frame, Picture picture) {
        AVPixFmtDescriptor descriptor = av_pix_fmt_desc_get(frame.format());
        for (int c = 0; c < picture.layout().planes(); c++) {
            Plane plane = picture.plane(c);
            if (PixelFormats.hasOwnPlane(descriptor, c)) {
                copyRows(frame, descriptor.comp(c).plane(), plane, false);
                continue;
            }
            for (int y = 0; y < plane.height(); y++) {
                av_read_image_line2(row, frame.data(), frame.linesize(), descriptor, 0, y, c, plane.width(), 0, 2);
                for (int x = 0; x < plane.width(); x++) {
                    plane.set(x, y, rowView.get(x));
                }
            }
        }
    }

    public void write(Picture picture, AVFrame frame) {
        AVPixFmtDescriptor descriptor = av_pix_fmt_desc_get(frame.format());
        int planes = picture.layout().planes();
        if (IntStream.range(0, planes).allMatch(c -> PixelFormats.hasOwnPlane(descriptor, c))) {
            for (int c = 0; c < planes; c++) {
                copyRows(frame, descriptor.comp(c).plane(), picture.plane(c), true);
            }
            return;
        }
        // av_write_image_line2 only sets bits.
        for (int index = 0; index < planes && Ffmpeg.present(frame.buf(index)); index++) {
            Pointer.memset(frame.buf(index).data(), 0, frame.buf(index).size());
        }
        for (int c = 0; c < planes; c++) {
            Plane plane = picture.plane(c);
            for (int y = 0; y < plane.height(); y++) {
                for (int x = 0; x < plane.width(); x++) {
                    rowView.put(x, (short) plane.get(x, y));
                }
                av_write_image_line2(row, frame.data(), frame.linesize(), descriptor, 0, y, c, plane.width(), 2);
            }
        }
    }

    private static void copyRows(AVFrame frame, int index, Plane plane, boolean toFrame) {
        int stride = frame.linesize(index);
        int width = plane.width();
        // A bottom-up picture has a negative stride: its first row is the last in memory.
        int firstRow = Math.max(0, -stride * (plane.height() - 1));
        long span = (long) Math.abs(stride) * (plane.height() - 1) + (plane.isDeep() ? 2L : 1L) * width;
        ByteBuffer bytes = Ffmpeg.view(frame.data(index).address() - firstRow, span);
        ShortBuffer words = bytes.asShortBuffer();
        for (int y = 0; y < plane.height(); y++) {
            int at = firstRow + y * stride;
            if (plane.isDeep() && toFrame) {
                words.put(at / 2, plane.words(), plane.rowStart(y), width);
            } else if (plane.isDeep()) {
                words.get(at / 2, plane.words(), plane.rowStart(y), width);
            } else if (toFrame) {
                bytes.put(at, plane.bytes(), plane.rowStart(y), width);
            } else {
                bytes.get(at, plane.bytes(), plane.rowStart(y), width);
            }
        }
    }

    @Override
    public void close() {
        row.close();
    }
}
