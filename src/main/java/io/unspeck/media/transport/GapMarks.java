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
    private static final int LENGTH = SIGNATURE.length + 2;

    /** The values of the last byte, after the count. */
    private static final byte BY_THE_COUNTER = 1;

    private static final byte FLAGGED = 2;
    private static final int LAST_MPEG2_SLICE = 0xAF;

    /** Enough zeros that an MPEG-2 decoder finds the end of the data, and does not read on into the start code. */
    private static final int STUFFING = 4;

    private GapMarks() {}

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

    static byte[] mark(int lost, boolean flagged) {
        byte[] mark = Arrays.copyOf(SIGNATURE, LENGTH);
        mark[LENGTH - 2] = (byte) Math.min(lost, 255);
        mark[LENGTH - 1] = flagged ? FLAGGED : BY_THE_COUNTER;
        return mark;
    }

    /** Removes each mark, and the bytes from it to the next start code: a decoder would take them for the slice's rest. */
    public static Cut cut(byte[] picture, boolean mpeg2) {
        ByteBuffer kept = ByteBuffer.allocate(picture.length);
        ByteBuffer received = ByteBuffer.allocate(picture.length);
        boolean flagged = false;
        boolean inside = false;
        int lost = 0;
        int row = Integer.MAX_VALUE;
        boolean skipping = false;
        for (int i = 0; i < picture.length; i++) {
            if (picture[i] == SIGNATURE[0]
                    && i + LENGTH <= picture.length
                    && Arrays.equals(picture, i, i + SIGNATURE.length, SIGNATURE, 0, SIGNATURE.length)) {
                i += LENGTH - 1;
                lost += picture[i - 1] & 0xFF;
                flagged |= picture[i] == FLAGGED;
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
