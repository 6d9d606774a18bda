package io.unspeck.media;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.OptionalDouble;

/** Reads the first quantisation table of a JPEG picture, which is the luma's (ITU-T T.81, B.2.4.1). */
final class JpegTables {
    private static final int MARKER = 0xFF;
    private static final int DEFINE_TABLE = 0xDB;
    private static final int START_OF_SCAN = 0xDA;

    /** Chosen: the lowest frequencies after the mean, in zigzag order, which hold most of a picture's detail. */
    private static final int STEPS_AVERAGED = 9;

    private JpegTables() {}

    /** Empty if the header has no table, as in a lossless picture. */
    static OptionalDouble lumaStep(ByteBuffer picture) {
        picture.order(ByteOrder.BIG_ENDIAN);
        int at = 2;
        while (at + 5 + 2 * (1 + STEPS_AVERAGED) <= picture.limit() && unsigned(picture, at) == MARKER) {
            int kind = unsigned(picture, at + 1);
            if (kind == START_OF_SCAN) {
                break;
            }
            if (kind == DEFINE_TABLE) {
                boolean wide = unsigned(picture, at + 4) >= 16;
                double sum = 0;
                for (int k = 1; k <= STEPS_AVERAGED; k++) {
                    sum += wide ? picture.getChar(at + 5 + 2 * k) : unsigned(picture, at + 5 + k);
                }
                return OptionalDouble.of(sum / STEPS_AVERAGED);
            }
            at += kind == MARKER ? 1 : 2 + picture.getChar(at + 2);
        }
        return OptionalDouble.empty();
    }

    private static int unsigned(ByteBuffer bytes, int at) {
        return Byte.toUnsignedInt(bytes.get(at));
    }
}
