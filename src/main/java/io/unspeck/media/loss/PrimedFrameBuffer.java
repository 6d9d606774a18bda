package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_pix_fmt_desc_get;

import io.unspeck.media.Ffmpeg;
import io.unspeck.picture.Plane;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVPixFmtDescriptor;

/**
 * The memory that a decoder writes a picture into. Each macroblock is primed with a pattern, so the pattern shows
 * afterwards which ones were not decoded.
 */
final class PrimedFrameBuffer implements AutoCloseable {
    private static final int MACROBLOCK_PIXELS = 16;

    /** Chosen: the decoder reads a little past the end of a cut slice, so its last macroblock is not trusted. */
    private static final int DOUBTFUL_MACROBLOCKS = 1;

    private static final long PATTERN = 0x00FF_13E8_F902_DC21L;

    private final AVFrame frame;
    private final int columns;
    private final int rows;
    private final int sampleBytes;

    /** Shares the frame's memory, and primes it. */
    PrimedFrameBuffer(AVFrame allocated) {
        frame = Ffmpeg.allocated(av_frame_clone(allocated));
        columns = (frame.width() + MACROBLOCK_PIXELS - 1) / MACROBLOCK_PIXELS;
        rows = (frame.height() + MACROBLOCK_PIXELS - 1) / MACROBLOCK_PIXELS;
        sampleBytes = av_pix_fmt_desc_get(frame.format()).comp(0).step();
        // FFmpeg allocates whole macroblocks, and predicts from all of them.
        frame.width(columns * MACROBLOCK_PIXELS).height(rows * MACROBLOCK_PIXELS);
        ByteBuffer luma = luma();
        for (int row = 0; row < 2 * rows; row++) {
            for (int column = 0; column < columns; column++) {
                luma.putLong(probe(column, row / 2, row % 2), PATTERN);
            }
        }
    }

    private ByteBuffer luma() {
        return Ffmpeg.view(frame.data(0).address(), (long) frame.linesize(0) * frame.height());
    }

    /** The middle of one field of a macroblock, out of reach of the neighbours' deblocking. */
    private int probe(int column, int row, int parity) {
        return (row * MACROBLOCK_PIXELS + MACROBLOCK_PIXELS / 2 - 1 + (1 - parity)) * frame.linesize(0)
                + (column * MACROBLOCK_PIXELS + 4) * sampleBytes;
    }

    /** With whole macroblocks, and so perhaps larger than the picture that is shown. */
    AVFrame frame() {
        return frame;
    }

    private BitSet undecoded(int parity) {
        ByteBuffer luma = luma();
        BitSet blocks = new BitSet();
        for (int i = 0; i < rows * columns; i++) {
            blocks.set(i, luma.getLong(probe(i % columns, i / columns, parity)) == PATTERN);
        }
        return blocks;
    }

    /**
     * A mask of the macroblocks that were not decoded, if there are any.
     *
     * @param fieldToCome whether the field that is wholly missing may still come, and so is no hole
     */
    Optional<Plane> holes(boolean fieldToCome) {
        List<BitSet> fields = List.of(undecoded(0), undecoded(1));
        fields.stream()
                .filter(field -> fieldToCome && field.cardinality() == rows * columns)
                .forEach(BitSet::clear);
        if (fields.stream().allMatch(BitSet::isEmpty)) {
            return Optional.empty();
        }
        Plane mask = new Plane(frame.width(), frame.height(), 8);
        for (int y = 0; y < mask.height(); y++) {
            BitSet field = fields.get(y % 2);
            for (int column = 0, block = y / MACROBLOCK_PIXELS * columns; column < columns; column++, block++) {
                int next = field.nextSetBit(block);
                if (next >= 0 && next <= block + DOUBTFUL_MACROBLOCKS) {
                    int at = mask.rowStart(y) + column * MACROBLOCK_PIXELS;
                    Arrays.fill(mask.bytes(), at, at + MACROBLOCK_PIXELS, (byte) mask.peak());
                }
            }
        }
        return Optional.of(mask);
    }

    /** Whether the decoder has not begun one of the two fields. */
    boolean lacksAField() {
        return IntStream.range(0, 2)
                        .filter(parity -> undecoded(parity).cardinality() == rows * columns)
                        .count()
                == 1;
    }

    /** Copies a field into the place of its partner, if that never came. */
    void completeFields() {
        for (int parity = 0; parity < 2; parity++) {
            if (luma().getLong(probe(columns / 2, rows / 2, parity)) == PATTERN) {
                copyField(1 - parity);
            }
        }
    }

    private void copyField(int parity) {
        AVPixFmtDescriptor descriptor = av_pix_fmt_desc_get(frame.format());
        for (int p = 0; p < descriptor.nb_components(); p++) {
            int stride = frame.linesize(p);
            int height = frame.height() >> (p == 0 ? 0 : descriptor.log2_chroma_h());
            ByteBuffer plane = Ffmpeg.view(frame.data(p).address(), (long) stride * height);
            for (int y = parity; y < height; y += 2) {
                plane.put((y ^ 1) * stride, plane, y * stride, stride);
            }
        }
    }

    @Override
    public void close() {
        av_frame_free(frame);
    }
}
