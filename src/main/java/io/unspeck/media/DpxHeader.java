package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_BT470BG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_SMPTE170M;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_LINEAR;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_LOG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_LOG_SQRT;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_SMPTE170M;
import static org.bytedeco.ffmpeg.global.avutil.av_buffer_alloc;

import io.unspeck.files.FileProblems;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVBufferRef;
import org.jspecify.annotations.Nullable;

/**
 * The header of a DPX picture (SMPTE 268M), with its transfer, frame rate, timecode, key code and user data. FFmpeg's
 * encoder writes none of these and calls every picture linear, so the header rides along as the opaque data of packets and
 * frames, and is put back around the encoded pixels.
 */
public final class DpxHeader {
    private static final int MAGIC = 0x53445058; // SDPX

    // Offsets of fields, in bytes.
    private static final int IMAGE_OFFSET = 4;
    private static final int FILE_SIZE = 16;
    private static final int GENERIC_SIZE = 24;
    private static final int INDUSTRY_SIZE = 28;
    private static final int USER_SIZE = 32;
    private static final int TRANSFER = 801;
    private static final int COLORIMETRY = 802;
    private static final int BIT_DEPTH = 803;
    private static final int ELEMENT_OFFSET = 808;
    private static final int INDUSTRY_START = 1664;
    private static final int FILM_RATE = 1724;
    private static final int TIMECODE = 1920;
    private static final int TELEVISION_RATE = 1940;
    private static final int USER_START = 2048;

    // Codes of the transfer and the colorimetry.
    private static final int PRINTING_DENSITY = 1;
    private static final int LINEAR = 2;
    private static final int LOGARITHMIC = 3;
    private static final int UNSPECIFIED_VIDEO = 4;
    private static final int BT709 = 6;
    private static final int BT601_625 = 7;
    private static final int BT601_525 = 8;

    private static final int UNDEFINED = -1;
    private static final int LARGEST_HEADER_BYTES = USER_START + (1 << 20);

    /** The code values of black and white, which hold only at the same bit depth. */
    private static final FieldRun REFERENCE_LEVELS = new FieldRun(784, 800, 4);

    /** What does not describe the layout of the pixels, and so still holds after encoding. */
    private static final List<FieldRun> KEPT = List.of(
            new FieldRun(136, 660, 1), // date, creator, project, copyright
            new FieldRun(768, 770, 2), // orientation
            new FieldRun(TRANSFER, BIT_DEPTH, 1),
            new FieldRun(820, 852, 1), // description
            new FieldRun(1408, 1432, 4), // offset, centre and size in the original
            new FieldRun(1432, 1620, 1), // source file, date and device
            new FieldRun(1620, 1628, 2), // border
            new FieldRun(1636, 1644, 4), // scanned size
            new FieldRun(INDUSTRY_START, 1712, 1), // key code and format
            new FieldRun(1712, 1732, 4), // position, length, frame rate, shutter
            new FieldRun(1732, TIMECODE, 1), // slate
            new FieldRun(TIMECODE, 1928, 4), // timecode and user bits
            new FieldRun(1928, 1932, 1), // interlace and video standard
            new FieldRun(1932, 1972, 4), // rates and levels of the signal
            new FieldRun(1972, LARGEST_HEADER_BYTES, 1)); // user data

    private final ByteBuffer bytes;

    /** A run of fields of one width, whose bytes are reversed if the two files differ in byte order. */
    private record FieldRun(int from, int to, int width) {
        void copy(ByteBuffer source, ByteBuffer target) {
            boolean reversed = !source.order().equals(target.order());
            for (int at = from; at + width <= Math.min(to, source.limit()); at += width) {
                for (int i = 0; i < width; i++) {
                    target.put(at + i, source.get(at + (reversed ? width - 1 - i : i)));
                }
            }
        }
    }

    private DpxHeader(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    /** The header at the start of a file, if that is DPX. */
    private static Optional<DpxHeader> in(ByteBuffer file) {
        if (file.limit() < INDUSTRY_START) {
            return Optional.empty();
        }
        ByteOrder order = file.get(0) == 'S' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        int length = Math.min(file.order(order).getInt(IMAGE_OFFSET), Math.min(file.limit(), LARGEST_HEADER_BYTES));
        return file.getInt(0) == MAGIC && length >= INDUSTRY_START
                ? Optional.of(new DpxHeader(file.slice(0, length).order(order)))
                : Optional.empty();
    }

    /** The header that rides along as the opaque data of a packet or a frame. It is valid as long as they are. */
    public static Optional<DpxHeader> attachedAs(@Nullable AVBufferRef opaque) {
        return opaque == null || opaque.isNull()
                ? Optional.empty()
                : in(Ffmpeg.view(opaque.data().address(), opaque.size()));
    }

    /** Looks for a header in the bytes of a still. */
    public static void attachTo(AVPacket still) {
        in(Ffmpeg.view(still.data().address(), still.size())).ifPresent(header -> {
            AVBufferRef copy = Ffmpeg.allocated(av_buffer_alloc(header.bytes.limit()));
            Ffmpeg.view(copy.data().address(), copy.size()).put(header.bytes);
            still.opaque_ref(copy);
        });
    }

    public static boolean isDpx(AVPacket still) {
        return in(Ffmpeg.view(still.data().address(), still.size())).isPresent();
    }

    /** The frame rate that a file states, as a fraction, if it is DPX and states one. */
    public static Optional<String> frameRateOf(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return in(ByteBuffer.wrap(in.readNBytes(USER_START))).flatMap(DpxHeader::frameRate);
        } catch (IOException e) {
            throw FileProblems.explain("cannot read", file, e);
        }
    }

    private Optional<String> frameRate() {
        return Stream.of(FILM_RATE, TELEVISION_RATE)
                .filter(at -> at + Float.BYTES <= bytes.limit())
                .map(at -> (double) bytes.getFloat(at))
                .filter(rate -> rate >= 1 && rate <= 500)
                .findFirst()
                .map(DpxHeader::asFraction);
    }

    /** The field is a float, in which 24000/1001 stands as 23.976 or 23.98. */
    private static String asFraction(double rate) {
        long whole = Math.round(rate);
        boolean ntsc = Math.abs(rate - whole / 1.001) < Math.abs(rate - whole) && Math.abs(rate - whole / 1.001) < 0.01;
        return ntsc ? 1000 * whole + "/1001" : Math.round(1000 * rate) + "/1000";
    }

    /** A header for a frame of video, from FFmpeg's colour tags. */
    public static DpxHeader ofVideo(int transfer, int primaries, double frameRate, OptionalInt timecode) {
        ByteBuffer bytes = ByteBuffer.allocate(USER_START);
        KEPT.stream()
                .filter(fields -> fields.width == Integer.BYTES)
                .forEach(fields -> Arrays.fill(bytes.array(), fields.from, fields.to, (byte) UNDEFINED));
        int colorimetry = switch (primaries) {
            case AVCOL_PRI_BT709 -> BT709;
            case AVCOL_PRI_BT470BG -> BT601_625;
            case AVCOL_PRI_SMPTE170M -> BT601_525;
            default -> UNSPECIFIED_VIDEO;
        };
        int curve = switch (transfer) {
            case AVCOL_TRC_LINEAR -> LINEAR;
            case AVCOL_TRC_LOG, AVCOL_TRC_LOG_SQRT -> LOGARITHMIC;
            case AVCOL_TRC_BT709 -> BT709;
            case AVCOL_TRC_SMPTE170M -> colorimetry == BT601_625 ? BT601_625 : BT601_525;
            default -> UNSPECIFIED_VIDEO;
        };
        return new DpxHeader(bytes.put(TRANSFER, (byte) curve)
                .put(COLORIMETRY, (byte) colorimetry)
                .putFloat(FILM_RATE, (float) frameRate)
                .putFloat(TELEVISION_RATE, (float) frameRate)
                .putInt(TIMECODE, timecode.orElse(UNDEFINED)));
    }

    /** Whether the samples are a scanner's densities, for which video has no tag. */
    public boolean isLogarithmic() {
        return bytes.get(TRANSFER) == PRINTING_DENSITY || bytes.get(TRANSFER) == LOGARITHMIC;
    }

    /** The bytes of a still that FFmpeg has encoded as DPX, with this header's fields. */
    public byte[] around(AVPacket encoded) {
        ByteBuffer still = Ffmpeg.view(encoded.data().address(), encoded.size());
        ByteBuffer own = in(still).orElseThrow().bytes;
        int length = bytes.limit() > INDUSTRY_START ? Math.max(USER_START, bytes.limit()) : INDUSTRY_START;
        int pixelBytes = still.limit() - own.limit();
        ByteBuffer file = ByteBuffer.allocate(length + pixelBytes).order(own.order());
        file.put(0, own, 0, INDUSTRY_START).put(length, still, own.limit(), pixelBytes);
        KEPT.forEach(fields -> fields.copy(bytes, file));
        if (bytes.get(BIT_DEPTH) == own.get(BIT_DEPTH)) {
            REFERENCE_LEVELS.copy(bytes, file);
        }
        int userBytes = Math.max(0, Math.min(length - USER_START, bytes.getInt(USER_SIZE)));
        return file.putInt(IMAGE_OFFSET, length)
                .putInt(ELEMENT_OFFSET, length)
                .putInt(FILE_SIZE, file.capacity())
                .putInt(GENERIC_SIZE, INDUSTRY_START)
                .putInt(INDUSTRY_SIZE, Math.min(length, USER_START) - INDUSTRY_START)
                .putInt(USER_SIZE, userBytes)
                .array();
    }
}
