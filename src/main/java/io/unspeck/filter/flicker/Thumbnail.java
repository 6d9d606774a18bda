package io.unspeck.filter.flicker;

import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Plane;

/** Makes the small pictures on which light is measured. They keep more rows than columns, for the sake of narrow bands. */
final class Thumbnail {

    /** Chosen: enough for 12 by 12 blocks of motion, and for 36 bands down the picture. */
    private static final int MOST_COLUMNS = 96;

    private static final int MOST_ROWS = 144;

    private Thumbnail() {}

    /** @param guide gives the size, so that the thumbnails of all planes of a frame match */
    static FloatPlane of(Plane plane, Plane guide, RowBuffers rows) {
        int columns = Math.min(MOST_COLUMNS, guide.width() / 2);
        FloatPlane small = new FloatPlane(columns, Math.min(MOST_ROWS, guide.height()));
        float[] sums = rows.spare(1, plane.width());
        for (int row = 0; row < small.height(); row++) {
            // Two rows stand for all that the thumbnail's row covers.
            int upper = (4 * row + 1) * plane.height() / (4 * small.height());
            int lower = (4 * row + 3) * plane.height() / (4 * small.height());
            System.arraycopy(rows.load(plane, upper), 0, sums, 0, plane.width());
            rows.kernels().addScaled(rows.load(plane, lower), 0, 1, sums, 0, plane.width());
            shrink(sums, plane.width(), small, row);
        }
        return small;
    }

    private static void shrink(float[] twoRows, int width, FloatPlane small, int row) {
        for (int column = 0; column < small.width(); column++) {
            int left = column * width / small.width();
            int right = Math.max(left + 1, (column + 1) * width / small.width());
            float sum = 0;
            for (int x = left; x < right; x++) {
                sum += twoRows[x];
            }
            small.values()[row * small.width() + column] = sum / (2 * (right - left));
        }
    }
}
