package io.unspeck.media.transport;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * A mark stands in a video stream where transport packets seem lost, so that the place survives FFmpeg's demuxer and
 * parser. It holds no zero byte, and so no start code.
 */
public final class GapMarks {
    private static final byte[] SIGNATURE = HexFormat.of().parseHex("F39B6CE1A75D82C94FB6D138");
    /** The signature is followed by the count of lost packets, the witness, and the distance in two bytes of seven bits. */
    private static final int LENGTH = SIGNATURE.length + 4;

    private static final int LONGEST_DISTANCE_BYTES = (1 << 14) - 1;

    /** The values of the witness byte. */
    private static final byte BY_THE_COUNTER = 1;

    private static final byte FLAGGED = 2;
    private static final int LAST_MPEG2_SLICE = 0xAF;

    /** Enough zeros that an MPEG-2 decoder finds the end of the data, and does not read on into the start code. */
    private static final int STUFFING = 4;

    private GapMarks() {}

    /**
     * What a mark says.
     *
     * @param flagged whether the receiver itself flagged some of the lost packets as garbled
     * @param distanceBytes how much video lies between the gap and its mark
     */
    record Gap(int lost, boolean flagged, int distanceBytes) {
        Gap widened(int moreLost, boolean moreFlagged) {
            return new Gap(lost + moreLost, flagged || moreFlagged, distanceBytes);
        }

        Gap after(int bytes) {
            return new Gap(lost, flagged, Math.min(LONGEST_DISTANCE_BYTES, distanceBytes + bytes));
        }
    }

    /**
     * The two readings of a picture's bytes.
     *
     * @param bytes without what cannot be decoded if the gaps are real
     * @param asReceived with only the marks taken out
     * @param lost how many transport packets the marks stood for
     * @param flagged whether the receiver itself flagged some of them as garbled
     * @param insidePicture whether bytes follow a mark, so that it is not just the end of the picture that may be missing
     */
    public record Cut(byte[] bytes, byte[] asReceived, int lost, boolean flagged, boolean insidePicture) {}

    static byte[] mark(Gap gap) {
        return ByteBuffer.allocate(LENGTH)
                .put(SIGNATURE)
                .put((byte) Math.min(gap.lost, 255))
                .put(gap.flagged ? FLAGGED : BY_THE_COUNTER)
                .put((byte) (0x80 | gap.distanceBytes >> 7))
                .put((byte) (0x80 | gap.distanceBytes))
                .array();
    }

    private static boolean isMarkAt(byte[] picture, int at) {
        return picture[at] == SIGNATURE[0]
                && at + LENGTH <= picture.length
                && Arrays.equals(picture, at, at + SIGNATURE.length, SIGNATURE, 0, SIGNATURE.length);
    }

    /** Moves each mark back to where its gap is. */
    private static void moveMarksToTheirGaps(byte[] picture) {
        int earliest = 0;
        for (int at = 0; at < picture.length; at++) {
            if (isMarkAt(picture, at)) {
                byte[] mark = Arrays.copyOfRange(picture, at, at + LENGTH);
                int gap = Math.max(earliest, at - ((mark[LENGTH - 2] & 0x7F) << 7 | (mark[LENGTH - 1] & 0x7F)));
                System.arraycopy(picture, gap, picture, gap + LENGTH, at - gap);
                System.arraycopy(mark, 0, picture, gap, LENGTH);
                earliest = gap + LENGTH;
                at += LENGTH - 1;
            }
        }
    }

    /** Removes each mark, and the bytes from it to the next start code: a decoder would take them for the slice's rest. */
    public static Cut cut(byte[] marked, boolean mpeg2) {
        byte[] picture = marked.clone();
        moveMarksToTheirGaps(picture);
        ByteBuffer kept = ByteBuffer.allocate(picture.length);
        ByteBuffer received = ByteBuffer.allocate(picture.length);
        boolean flagged = false;
        boolean inside = false;
        int lost = 0;
        int row = Integer.MAX_VALUE;
        boolean skipping = false;
        for (int i = 0; i < picture.length; i++) {
            if (isMarkAt(picture, i)) {
                lost += picture[i + SIGNATURE.length] & 0xFF;
                flagged |= picture[i + SIGNATURE.length + 1] == FLAGGED;
                if (!skipping && i >= 3 && startCodeAt(picture, i - 3) >= 0) {
                    // Stuffing after a bare prefix would read as the start code of a picture.
                    kept.put(kept.position() - 1, (byte) 0);
                }
                i += LENGTH - 1;
                kept.position(kept.position() + (skipping ? 0 : STUFFING));
                skipping = true;
                continue;
            }
            received.put(picture[i]);
            inside |= lost > 0 && picture[i] != 0;
            int code = startCodeAt(picture, i);
            boolean slice = mpeg2 && code > 0 && code <= LAST_MPEG2_SLICE;
            if (skipping && slice && code < row) {
                // It belongs to a later picture whose header is lost, and would be painted over this one.
                row = Integer.MAX_VALUE;
            } else if (code >= 0) {
                row = slice || code == 0 ? code : row;
                skipping = false;
            }
            if (!skipping) {
                kept.put(picture[i]);
            }
        }
        return lost == 0
                ? new Cut(picture, picture, 0, false, false)
                : new Cut(
                        Arrays.copyOf(kept.array(), kept.position()),
                        Arrays.copyOf(received.array(), received.position()),
                        lost,
                        flagged,
                        inside);
    }

    /** The byte after a start code's prefix, or -1 if none begins here. */
    public static int startCodeAt(byte[] bytes, int at) {
        return at + 3 < bytes.length && bytes[at] == 0 && bytes[at + 1] == 0 && bytes[at + 2] == 1
                ? bytes[at + 3] & 0xFF
                : -1;
    }
}
