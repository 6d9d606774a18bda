package io.unspeck.media.loss.transport;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Writes and reads the marker bytes that stand in a video stream where transport packets seem lost, so that the place
 * survives FFmpeg's demuxer and parser. A mark holds no zero byte, and so no start code.
 */
public final class GapMarks {
    private static final byte[] SIGNATURE = HexFormat.of().parseHex("F39B6CE1A75D82C94FB6D138");

    /**
     * The signature, the count of lost packets, whether any was flagged, and the distance in two bytes of seven bits.
     */
    private static final int MARK_BYTES = SIGNATURE.length + 4;

    private static final int LONGEST_DISTANCE_BYTES = (1 << 14) - 1;

    /** The two values of the byte that says whether the receiver flagged a packet. */
    private static final byte NOT_FLAGGED = 1;

    private static final byte FLAGGED = 2;
    private static final int LAST_MPEG2_SLICE = 0xAF;

    /** Chosen: enough zeros that an MPEG-2 decoder stops at a gap, and does not read into the next start code. */
    private static final int STUFFING_BYTES = 4;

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
        return ByteBuffer.allocate(MARK_BYTES)
                .put(SIGNATURE)
                .put((byte) Math.min(gap.lost, 255))
                .put(gap.flagged ? FLAGGED : NOT_FLAGGED)
                .put((byte) (0x80 | gap.distanceBytes >> 7))
                .put((byte) (0x80 | gap.distanceBytes))
                .array();
    }

    private static boolean isMarkAt(byte[] picture, int at) {
        return picture[at] == SIGNATURE[0]
                && at + MARK_BYTES <= picture.length
                && Arrays.equals(picture, at, at + SIGNATURE.length, SIGNATURE, 0, SIGNATURE.length);
    }

    /** Moves each mark back to where its gap is. */
    private static void moveMarksToTheirGaps(byte[] picture) {
        int earliest = 0;
        for (int at = 0; at < picture.length; at++) {
            if (isMarkAt(picture, at)) {
                byte[] mark = Arrays.copyOfRange(picture, at, at + MARK_BYTES);
                int gap = Math.max(earliest, at - ((mark[MARK_BYTES - 2] & 0x7F) << 7 | (mark[MARK_BYTES - 1] & 0x7F)));
                System.arraycopy(picture, gap, picture, gap + MARK_BYTES, at - gap);
                System.arraycopy(mark, 0, picture, gap, MARK_BYTES);
                earliest = gap + MARK_BYTES;
                at += MARK_BYTES - 1;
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
                i += MARK_BYTES - 1;
                kept.position(kept.position() + (skipping ? 0 : STUFFING_BYTES));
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
