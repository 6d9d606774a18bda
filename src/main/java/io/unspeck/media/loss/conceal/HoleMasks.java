package io.unspeck.media.loss.conceal;

import io.unspeck.picture.Plane;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;

/**
 * Helpers for masks: 8-bit planes of the size of the luma, 0 where a pixel is intact and 255 where it is wholly made
 * up.
 */
public final class HoleMasks {
    private HoleMasks() {}

    /** The rows that hold any mark. */
    static IntSummaryStatistics rows(Plane mask) {
        byte[] none = new byte[mask.width()];
        return IntStream.range(0, mask.height())
                .filter(y -> !Arrays.equals(
                        mask.bytes(), mask.rowStart(y), mask.rowStart(y) + none.length, none, 0, none.length))
                .summaryStatistics();
    }

    /** The share of the pixels that are marked at all. */
    public static double share(Plane mask) {
        int count = 0;
        for (byte mark : mask.bytes()) {
            count += mark != 0 ? 1 : 0;
        }
        return count / mask.area();
    }
}
