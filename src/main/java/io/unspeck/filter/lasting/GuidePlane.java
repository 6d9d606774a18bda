package io.unspeck.filter.lasting;

import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;

/** The plane in which lasting damage is looked for: luma, or green. */
public final class GuidePlane {
    /** Chosen: a smaller picture has too few rows and columns to tell damage from the scene. */
    private static final int LEAST_SIDE_PIXELS = 48;

    private GuidePlane() {}

    public static int of(PixelLayout layout) {
        return layout.family() == PixelLayout.Family.RGB ? 1 : 0;
    }

    public static boolean isLargeEnough(Plane guide) {
        return Math.min(guide.width(), guide.height()) >= LEAST_SIDE_PIXELS;
    }
}
