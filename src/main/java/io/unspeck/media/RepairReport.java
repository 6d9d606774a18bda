package io.unspeck.media;

import io.unspeck.picture.Plane;
import org.jspecify.annotations.Nullable;

/**
 * What lost transport packets did to one picture.
 *
 * @param lostPackets those lost in the picture's own data, or since the picture before
 * @param mask of the size of the luma, and not 0 where pixels were made up or predicted from such; null if none were
 * @param share of the pixels that the mask marks
 */
public record RepairReport(int lostPackets, @Nullable Plane mask, double share) {
    public static final RepairReport NONE = new RepairReport(0, null, 0);
}
