package io.unspeck.filter.raster;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;

/** Blanks what alpha hides before a picture is measured and cleaned, and puts it back afterwards. */
public final class AlphaMatte {
    /** Video black on the 8-bit scale. A level of 0 would be counted as dark impulses. */
    private static final int BLACK = 16;

    private static final int NEUTRAL_CHROMA = 128;

    private AlphaMatte() {}

    /** Makes the hidden pixels of a picture with alpha flat black. */
    public static void blankHidden(Picture picture) {
        for (int p = 0; p < picture.layout().colourPlanes(); p++) {
            Plane plane = picture.plane(p);
            int level = (picture.layout().isChroma(p) ? NEUTRAL_CHROMA : BLACK) * plane.valuesPerLevel();
            forEachHidden(picture, p, (x, y) -> plane.set(x, y, level));
        }
    }

    /** Copies the hidden pixels of a picture into its cleaned version. */
    public static void restoreHidden(Picture original, Picture cleaned) {
        for (int p = 0; p < original.layout().colourPlanes(); p++) {
            Plane from = original.plane(p);
            Plane to = cleaned.plane(p);
            forEachHidden(original, p, (x, y) -> to.copyRun(from, x, y, 1));
        }
    }

    private interface SampleAction {
        void at(int x, int y);
    }

    /** A colour sample is hidden only if all the pixels that share it are. */
    private static void forEachHidden(Picture picture, int plane, SampleAction action) {
        PixelLayout layout = picture.layout();
        Plane alpha = picture.plane(layout.colourPlanes());
        int shiftX = layout.isChroma(plane) ? layout.chromaShiftX() : 0;
        int shiftY = layout.isChroma(plane) ? layout.chromaShiftY() : 0;
        for (int y = 0; y < picture.plane(plane).height(); y++) {
            for (int x = 0; x < picture.plane(plane).width(); x++) {
                int opacity = 0;
                for (int row = y << shiftY; row < Math.min(alpha.height(), (y + 1) << shiftY); row++) {
                    for (int column = x << shiftX; column < Math.min(alpha.width(), (x + 1) << shiftX); column++) {
                        opacity |= alpha.get(column, row);
                    }
                }
                if (opacity == 0) {
                    action.at(x, y);
                }
            }
        }
    }
}
