package io.unspeck.filter.lasting;

import io.unspeck.picture.Plane;

/** The part of a plane inside its blank borders, which were added after any damage. Right and bottom are exclusive. */
public record PictureArea(int left, int top, int right, int bottom) {
    /** Chosen: a blank line's samples lie within this many grey levels of the corner's. */
    private static final int BLANK_LEVELS = 1;

    private static final int SAMPLES_A_LINE = 24;

    /** No border takes more than a third of the picture. */
    public static PictureArea of(Plane plane) {
        int width = plane.width();
        int height = plane.height();
        return new PictureArea(
                blankLines(plane, true, 0, 1),
                blankLines(plane, false, 0, 1),
                width - blankLines(plane, true, width - 1, -1),
                height - blankLines(plane, false, height - 1, -1));
    }

    private static int blankLines(Plane plane, boolean columns, int edge, int inwards) {
        int level = columns ? plane.get(edge, 0) : plane.get(0, edge);
        int length = columns ? plane.height() : plane.width();
        int most = (columns ? plane.width() : plane.height()) / 3;
        for (int count = 0; count < most; count++) {
            int line = edge + inwards * count;
            for (int n = 0; n < SAMPLES_A_LINE; n++) {
                int along = (2 * n + 1) * length / (2 * SAMPLES_A_LINE);
                int sample = columns ? plane.get(line, along) : plane.get(along, line);
                if (Math.abs(sample - level) > BLANK_LEVELS * plane.valuesPerLevel()) {
                    return count;
                }
            }
        }
        return most;
    }

    public int width() {
        return right - left;
    }

    public int height() {
        return bottom - top;
    }

    public boolean hasRow(int y) {
        return y >= top && y < bottom;
    }
}
