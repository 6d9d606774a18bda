package io.unspeck.media;

import io.unspeck.picture.Quantisation;
import io.unspeck.picture.Quantisation.CodecFamily;
import io.unspeck.picture.Quantisation.PictureType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;

/** Reads FFmpeg's {@code AVVideoEncParams}, for which JavaCPP has no class. */
final class ExportedQuantisers {
    /** Byte offsets of the struct's members on a 64-bit machine, and of {@code delta_qp} in each block's struct. */
    private static final int BLOCK_COUNT = 0;

    private static final int BLOCKS_OFFSET = 8;
    private static final int BLOCK_SIZE = 16;
    private static final int CODEC = 24;
    private static final int QP = 28;
    private static final int BLOCK_DELTA_QP = 16;

    /** Values of {@code AVVideoEncParamsType}; the remaining one is VP9's. */
    private static final int H264 = 1;

    private static final int MPEG2 = 2;

    /** Chosen: a sample of this many macroblocks gives the picture's mean quantiser. */
    private static final int MOST_BLOCKS_READ = 400;

    private ExportedQuantisers() {}

    /** @param depth bits a sample, for which H.264 adds to its quantiser */
    static Quantisation read(AVFrameSideData exported, int depth, PictureType type) {
        ByteBuffer struct =
                exported.data().capacity(exported.size()).asByteBuffer().order(ByteOrder.nativeOrder());
        double quantiser = struct.getInt(QP) + meanBlockOffset(struct);
        return switch (struct.getInt(CODEC)) {
            case MPEG2 -> new Quantisation(CodecFamily.BLOCKY, quantiser, type);
            case H264 -> new Quantisation(CodecFamily.DEBLOCKED, Math.pow(2, (quantiser - 4) / 6 - (depth - 8)), type);
            default -> new Quantisation(CodecFamily.DEBLOCKED, vp9Step(quantiser), type);
        };
    }

    /** The mean over a sample of the macroblocks of what each adds to the picture's quantiser. */
    private static double meanBlockOffset(ByteBuffer struct) {
        int blocks = struct.getInt(BLOCK_COUNT);
        int count = Math.min(blocks, MOST_BLOCKS_READ);
        double sum = 0;
        for (long n = 0; n < count; n++) {
            long block = struct.getLong(BLOCKS_OFFSET) + n * blocks / count * struct.getLong(BLOCK_SIZE);
            sum += struct.getInt((int) block + BLOCK_DELTA_QP);
        }
        return sum / Math.max(1, count);
    }

    /** VP9's table, in eighths of a level, rises by one up to 102 at index 95, and then about evenly to 1828 at 255. */
    private static double vp9Step(double index) {
        return (index <= 95 ? 7 + index : 102 * Math.pow(1828 / 102.0, (index - 95) / 160)) / 8;
    }
}
