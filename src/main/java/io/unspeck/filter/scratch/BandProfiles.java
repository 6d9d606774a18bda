package io.unspeck.filter.scratch;

import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.picture.Plane;
import java.util.Arrays;

/** A picture averaged down each of a few horizontal bands. That keeps upright lines, and weakens grain and other detail. */
final class BandProfiles {

    /** Chosen: the picture is cut into so many bands, and so many rows of each are averaged. */
    static final int BANDS = 16;

    private static final int MOST_ROWS_A_BAND = 8;

    /** Chosen: widths and distances are set for pictures of this width, and grow with wider ones. */
    private static final double USUAL_WIDTH_PIXELS = 640;

    /** Chosen: a line's surroundings lie so far from it, in pixels of a picture of the usual width. */
    private static final int SURROUNDINGS_PIXELS = 6;

    /** Chosen: the share of a new line's contrast that may have been there before, or by which its surroundings may change. */
    private static final float NEW_LINE_TOLERANCE = 0.25f;

    /** Chosen, in the same pixels: a thing that moves further in a frame is too blurred to pass for a thin line. */
    private static final int LONGEST_LEAP_PIXELS = 16;

    final int width;

    /** How many pixels stand for one of a picture of the usual width; at least 1. */
    final int scale;

    final float[][] levels;
    private final float[] places = new float[BANDS];

    BandProfiles(int width) {
        this.width = width;
        this.scale = scaleOf(width);
        this.levels = new float[BANDS][width];
    }

    static int scaleOf(int width) {
        return (int) Math.max(1, Math.round(width / USUAL_WIDTH_PIXELS));
    }

    void fill(Plane plane, RowBuffers rows) {
        PictureArea area = PictureArea.of(plane);
        int count = RobustStats.clamp(area.height() / BANDS, 1, MOST_ROWS_A_BAND);
        for (int band = 0; band < BANDS; band++) {
            Arrays.fill(levels[band], 0);
            for (int n = band * count; n < (band + 1) * count; n++) {
                float[] row = rows.load(plane, area.top() + (2 * n + 1) * area.height() / (2 * BANDS * count));
                rows.kernels().addScaled(row, 0, 1f / count, levels[band], 0, width);
            }
            places[band] = (area.top() + (band + 0.5f) * area.height() / BANDS) / plane.height();
        }
    }

    /** Of a band's middle down the picture, from 0 to 1. */
    float place(int band) {
        return places[band];
    }

    /** Between the columns, linear. */
    float level(int band, float x) {
        float inside = RobustStats.clamp(x, 0, width - 1.001f);
        int left = (int) inside;
        return levels[band][left] + (inside - left) * (levels[band][left + 1] - levels[band][left]);
    }

    /**
     * A cut across a line in each band, in grey levels.
     *
     * @param areas the light that the line adds to its sides' level, summed across it
     */
    record Cuts(float[] areas, float[] sides) {}

    /** @param offset moves the line so far to the right */
    Cuts cuts(UprightLine line, float offset) {
        int reach = 3 * scale;
        float[] areas = new float[BANDS];
        float[] sides = new float[BANDS];
        for (int band = 0; band < BANDS; band++) {
            float middle = line.xAt(places[band]) + offset;
            sides[band] = (level(band, middle - reach) + level(band, middle + reach)) / 2;
            for (int k = 1 - reach; k < reach; k++) {
                areas[band] += level(band, middle + k) - sides[band];
            }
        }
        return new Cuts(areas, sides);
    }

    /** The median step from the picture so many pixels left of a line to that on its right, in grey levels. */
    float stepAcross(UprightLine line, int away) {
        float[] steps = new float[BANDS];
        for (int band = 0; band < BANDS; band++) {
            float x = line.xAt(places[band]);
            steps[band] = level(band, x + away) - level(band, x - away);
        }
        return RobustStats.median(steps);
    }

    /** Whether a line is new since an earlier picture: its surroundings are as they were, and it has not come from nearby. */
    boolean showsNewLine(UprightLine line, BandProfiles earlier) {
        float tolerance = NEW_LINE_TOLERANCE * line.contrast();
        if (change(line, 0, earlier) < line.contrast() - tolerance
                || Math.abs(change(line, -SURROUNDINGS_PIXELS * scale, earlier)) > tolerance
                || Math.abs(change(line, SURROUNDINGS_PIXELS * scale, earlier)) > tolerance) {
            return false;
        }
        for (int offset = -LONGEST_LEAP_PIXELS * scale; offset <= LONGEST_LEAP_PIXELS * scale; offset += scale) {
            if (change(line, offset, earlier) < -2 * tolerance) {
                return false;
            }
        }
        return true;
    }

    /** The median change along a line that is moved to the right by an offset, in grey levels of the line's own sign. */
    private float change(UprightLine line, int offset, BandProfiles earlier) {
        float[] changes = new float[BANDS];
        for (int band = 0; band < BANDS; band++) {
            float x = line.xAt(places[band]) + offset;
            changes[band] = line.sign() * (level(band, x) - earlier.level(band, x));
        }
        return RobustStats.median(changes);
    }
}
