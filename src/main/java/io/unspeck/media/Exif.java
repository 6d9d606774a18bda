package io.unspeck.media;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_new_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_buffer_alloc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.Set;
import java.util.zip.CRC32;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVBufferRef;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.IntPointer;

/**
 * Carries a still's EXIF block, with its date, from the file that is read to the one that is written. FFmpeg's encoders
 * write none, so it rides along as the opaque data of packets and frames. Both files may be JPEG or PNG.
 */
public final class Exif {
    private static final short JPEG_START = (short) 0xFFD8;
    private static final short JFIF = (short) 0xFFE0;
    private static final short APP1 = (short) 0xFFE1;
    private static final short SCAN = (short) 0xFFDA;
    private static final ByteBuffer APP1_NAME =
            ByteBuffer.wrap("Exif\0\0".getBytes(US_ASCII)).asReadOnlyBuffer();
    private static final int PNG_START = 0x89504E47;
    private static final int PNG_AFTER_HEADER = 33;
    private static final int PNG_CHUNK = 0x65584966; // eXIf
    private static final short ORIENTATION = 0x0112;
    private static final int ENTRY_BYTES = 12;

    private Exif() {}

    /** Looks for the block in the bytes of a still. */
    public static void attachTo(AVPacket still) {
        find(Ffmpeg.view(still.data().address(), still.size()).order(ByteOrder.BIG_ENDIAN))
                .ifPresent(block -> {
                    AVBufferRef copy = Ffmpeg.allocated(av_buffer_alloc(block.remaining()));
                    int orientation = makeUpright(
                            Ffmpeg.view(copy.data().address(), copy.size()).put(block));
                    if (orientation > 1 && orientation <= 8) {
                        turn(still, orientation);
                    }
                    still.opaque_ref(copy);
                });
    }

    /** FFmpeg's PNG decoder does not read the orientation. It counts from 1: four mirrorings, then four transposed. */
    private static void turn(AVPacket still, int orientation) {
        int one = 1 << 16;
        int x = Set.of(2, 3, 7, 8).contains(orientation) ? -one : one;
        int y = Set.of(3, 4, 6, 7).contains(orientation) ? -one : one;
        int[] matrix = orientation <= 4
                ? new int[] {x, 0, 0, 0, y, 0, 0, 0, 1 << 30}
                : new int[] {0, x, 0, y, 0, 0, 0, 0, 1 << 30};
        new IntPointer(Ffmpeg.allocated(av_packet_new_side_data(still, AV_PKT_DATA_DISPLAYMATRIX, 4L * matrix.length)))
                .put(matrix);
    }

    private static Optional<ByteBuffer> find(ByteBuffer file) {
        boolean jpeg = file.limit() > 4 && file.getShort(0) == JPEG_START;
        boolean png = file.limit() > 4 && file.getInt(0) == PNG_START;
        for (int at = jpeg ? 2 : 8; (jpeg || png) && at + 12 < file.limit(); ) {
            long length = jpeg ? 2 + file.getChar(at + 2) : 12 + Integer.toUnsignedLong(file.getInt(at));
            if (at + length > file.limit() || (jpeg && file.getShort(at) == SCAN)) {
                break;
            }
            if (length >= 20
                    && jpeg
                    && file.getShort(at) == APP1
                    && file.slice(at + 4, 6).equals(APP1_NAME)) {
                return Optional.of(file.slice(at + 10, (int) length - 10));
            }
            if (length >= 20 && png && file.getInt(at + 4) == PNG_CHUNK) {
                return Optional.of(file.slice(at + 8, (int) length - 12));
            }
            at += (int) length;
        }
        return Optional.empty();
    }

    /** The pixels are turned on the way, and the thumbnail would show the picture as it was. Returns the old orientation. */
    private static int makeUpright(ByteBuffer tiff) {
        tiff.order(tiff.get(0) == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        int directory = tiff.getInt(4);
        if (directory < 0 || directory > tiff.limit() - 2) {
            return 1;
        }
        int orientation = 1;
        int end = directory + 2 + ENTRY_BYTES * tiff.getChar(directory);
        for (int at = directory + 2; at + ENTRY_BYTES <= Math.min(end, tiff.limit()); at += ENTRY_BYTES) {
            if (tiff.getShort(at) == ORIENTATION) {
                orientation = tiff.getShort(at + 8);
                tiff.putShort(at + 8, (short) 1);
            }
        }
        if (end + 4 <= tiff.limit()) {
            tiff.putInt(end, 0);
        }
        return orientation;
    }

    public static boolean isAttachedTo(AVFrame picture) {
        return Ffmpeg.present(picture.opaque_ref())
                && DpxHeader.attachedAs(picture.opaque_ref()).isEmpty();
    }

    public static boolean isAttachedTo(AVPacket still) {
        return Ffmpeg.present(still.opaque_ref())
                && DpxHeader.attachedAs(still.opaque_ref()).isEmpty();
    }

    /** The bytes of an encoded still with its block put in, if its format has room for it. */
    public static Optional<byte[]> embed(AVPacket still) {
        ByteBuffer file = Ffmpeg.view(still.data().address(), still.size()).order(ByteOrder.BIG_ENDIAN);
        ByteBuffer block = Ffmpeg.view(
                still.opaque_ref().data().address(), still.opaque_ref().size());
        if (file.getShort(0) == JPEG_START && block.limit() + 8 <= Character.MAX_VALUE) {
            ByteBuffer segment =
                    ByteBuffer.allocate(block.limit() + 10).putShort(APP1).putChar((char) (block.limit() + 8));
            segment.put(APP1_NAME.duplicate()).put(block);
            return Optional.of(insert(file, file.getShort(2) == JFIF ? 4 + file.getChar(4) : 2, segment));
        }
        if (file.getInt(0) == PNG_START) {
            ByteBuffer chunk = ByteBuffer.allocate(block.limit() + 12)
                    .putInt(block.limit())
                    .putInt(PNG_CHUNK)
                    .put(block);
            CRC32 crc = new CRC32();
            crc.update(chunk.array(), 4, chunk.position() - 4);
            return Optional.of(insert(file, PNG_AFTER_HEADER, chunk.putInt((int) crc.getValue())));
        }
        return Optional.empty();
    }

    private static byte[] insert(ByteBuffer file, int at, ByteBuffer part) {
        return ByteBuffer.allocate(file.limit() + part.limit())
                .put(file.slice(0, at))
                .put(part.flip())
                .put(file.position(at))
                .array();
    }
}
