package io.unspeck.filter.raster;

import io.unspeck.picture.Plane;
import io.unspeck.picture.RunPair;

/**
 * Finds the lines of the vertical blanking interval at one edge of a standard-definition picture that carry data, such as
 * captions, VITC or teletext. A line counts if it has a clock, only blanking and data lie between it and the edge, and the
 * picture does not go on from it.
 */
public final class DataLines {
    /** Derived: the whole raster of PAL. High-definition video carries its data outside the picture. */
    private static final int MOST_PICTURE_ROWS = 625;

    /** Derived: the blanking of both fields has up to 50 lines. */
    private static final int MOST_ROWS = 50;

    /** Chosen: the log odds from which a line is data. One sound line of captions gives about twice as much. */
    private static final double CONVINCING_LOG_ODDS = 7;

    /** Chosen: taken off the log odds of each tested line in every frame, so that chance matches do not add up. */
    private static final double LOG_ODDS_BY_CHANCE = 3;

    /** Chosen: so many lines may be neither data nor blank, such as test signals and lines that a dropout has hit. */
    private static final int MOST_OTHER_LINES = 4;

    /** Chosen: a picture's row correlates at least this well with the one two further on, and data does not. */
    private static final double PICTURE_CORRELATION = 0.5;

    /** Chosen: after so many frames with no data at this edge, all its rows are picture again. */
    private static final int HOLD_FRAMES = 250;

    /** Chosen: how often lines that are known to carry data are tested again. */
    private static final int RETEST_FRAMES = 25;

    private final boolean top;
    private final double[] logOdds = new double[MOST_ROWS];
    private int rows;
    private int framesWithout;

    /** @param top whether it watches the top edge or the bottom one */
    public DataLines(boolean top) {
        this.top = top;
    }

    /** How many rows there are from the edge to the innermost line of data. */
    public int rows() {
        return rows;
    }

    /** Takes in the next picture's first plane. */
    public void add(Plane plane) {
        if (plane.height() > MOST_PICTURE_ROWS) {
            return;
        }
        framesWithout++;
        int limit = Math.min(MOST_ROWS, plane.height() / 4);
        int found = 0;
        int others = 0;
        for (int depth = framesWithout % RETEST_FRAMES == 0 ? 0 : rows;
                depth < limit && others <= MOST_OTHER_LINES;
                depth++) {
            int y = rowAt(plane, depth);
            boolean blank = isBlank(plane, y);
            double evidence = blank ? 0 : DataWaveform.evidence(plane, y);
            logOdds[depth] = Math.max(0, Math.min(CONVINCING_LOG_ODDS, logOdds[depth] + evidence - LOG_ODDS_BY_CHANCE));
            others += blank || evidence > 0 ? 0 : 1;
            if (logOdds[depth] == CONVINCING_LOG_ODDS
                    && correlation(plane, y, rowAt(plane, depth + 2)) < PICTURE_CORRELATION) {
                found = depth + 1;
            }
        }
        if (found > 0) {
            rows = Math.max(rows, found);
            framesWithout = 0;
        } else if (framesWithout > HOLD_FRAMES) {
            rows = 0;
            framesWithout = 0;
        }
    }

    private int rowAt(Plane plane, int depth) {
        return top ? depth : plane.height() - 1 - depth;
    }

    private static boolean isBlank(Plane plane, int y) {
        int bright = 0;
        for (int x = 0; x < plane.width(); x += 3) {
            bright += plane.get(x, y) > DataWaveform.HIGHEST_BLANKING_LEVEL * plane.valuesPerLevel() ? 3 : 0;
        }
        return bright < plane.width() / 12;
    }

    private static double correlation(Plane plane, int y, int otherY) {
        RunPair rows = RunPair.of(plane, y, plane, otherY, 0, plane.width());
        return rows.covariance() / Math.sqrt(rows.firstVariance() * rows.secondVariance() + 1);
    }
}
