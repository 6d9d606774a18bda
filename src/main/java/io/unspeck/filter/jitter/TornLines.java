package io.unspeck.filter.jitter;

import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.picture.Plane;
import java.util.Arrays;

/**
 * Finds the lines at the bottom of a VHS picture that the switch between the heads has torn sideways. They are alike in
 * every frame, so each is matched with the line above it. The tear is a line that fits far worse than those before it
 * where it lies, and as well as they do once it is moved.
 */
final class TornLines {
    /** Chosen: the heads switch within this share of the height from the bottom. */
    private static final double ZONE_SHARE = 0.045;

    private static final int LEAST_ZONE_ROWS = 8;

    /** Chosen: a torn line lies at most this share of the width from its place. */
    private static final double REACH_SHARE = 0.08;

    /** Chosen: a smaller shift is jitter. */
    private static final int LEAST_TEAR_PIXELS = 4;

    /** Chosen: the first torn line differs from the one above by this many times as much as those before it do. */
    private static final float SUDDEN_FACTOR = 1.4f;

    /** Chosen: a move must cut a line's difference to this share. */
    private static final float CLEARLY_BETTER_SHARE = 0.7f;

    /** Chosen: the usual difference is that of so many rows, each sampled at about so many places. */
    private static final int ROWS_BEFORE = 3;

    private static final int SAMPLES_A_ROW = 360;

    private final RowBuffers rows;

    TornLines(RowBuffers rows) {
        this.rows = rows;
    }

    /** @return for each row, how many whole pixels to the right its content lies; empty if none is torn */
    int[] find(Plane plane) {
        int width = plane.width();
        int bottom = PictureArea.of(plane).bottom();
        int zone = Math.max(LEAST_ZONE_ROWS, (int) (ZONE_SHARE * plane.height()));
        int reach = (int) (REACH_SHARE * width);
        float[] differences = new float[ROWS_BEFORE];
        float[] above = Arrays.copyOf(rows.load(plane, bottom - zone - ROWS_BEFORE - 1), width);
        int[] shifts = new int[0];
        for (int y = bottom - zone - ROWS_BEFORE; y < bottom; y++) {
            float[] row = rows.load(plane, y);
            float inPlace = difference(above, row, 0, reach, width - reach);
            if (shifts.length > 0) {
                int move = bestMove(above, row, reach);
                boolean better = difference(above, row, move, reach, width - reach) < CLEARLY_BETTER_SHARE * inPlace;
                shifts[y] = RobustStats.clamp(shifts[y - 1] + (better ? move : 0), -2 * reach, 2 * reach);
            } else if (y >= bottom - zone && inPlace > SUDDEN_FACTOR * RobustStats.median(differences)) {
                int move = bestMove(above, row, reach);
                float moved = difference(above, row, move, reach, width - reach);
                if (Math.abs(move) >= LEAST_TEAR_PIXELS
                        && y < bottom - 1
                        && moved < SUDDEN_FACTOR * RobustStats.median(differences)
                        && fitsBetterEverywhere(above, row, move, reach)
                        && isOnlyFit(above, row, move, reach)) {
                    shifts = new int[plane.height()];
                    shifts[y] = move;
                }
            }
            differences[y % ROWS_BEFORE] = inPlace;
            System.arraycopy(row, 0, above, 0, width);
        }
        return shifts;
    }

    /** In all quarters of the row but one, which may be flat. */
    private static boolean fitsBetterEverywhere(float[] above, float[] row, int move, int reach) {
        int quarter = (above.length - 2 * reach) / 4;
        int better = 0;
        for (int n = 0, from = reach; n < 4; n++, from += quarter) {
            float inPlace = difference(above, row, 0, from, from + quarter);
            better += difference(above, row, move, from, from + quarter) < CLEARLY_BETTER_SHARE * inPlace ? 1 : 0;
        }
        return better >= 3;
    }

    /** A repeating pattern, such as a row of tiles, fits in several places, one of them on the other side. */
    private static boolean isOnlyFit(float[] above, float[] row, int move, int reach) {
        float best = difference(above, row, move, reach, above.length - reach);
        for (int other = 0; other <= reach; other++) {
            if (CLEARLY_BETTER_SHARE
                            * difference(above, row, -Integer.signum(move) * other, reach, above.length - reach)
                    < best) {
                return false;
            }
        }
        return true;
    }

    private static int bestMove(float[] above, float[] row, int reach) {
        int best = 0;
        float least = Float.POSITIVE_INFINITY;
        for (int move = -reach; move <= reach; move++) {
            float difference = difference(above, row, move, reach, above.length - reach);
            if (difference < least) {
                least = difference;
                best = move;
            }
        }
        return best;
    }

    private static float difference(float[] above, float[] row, int move, int from, int to) {
        float sum = 0;
        for (int x = from, step = Math.max(1, above.length / SAMPLES_A_ROW); x < to; x += step) {
            sum += Math.abs(row[x + move] - above[x]);
        }
        return sum;
    }

    /** The end of a torn line lies outside the picture and is lost, so the line above stands in for it. */
    static void fillEnds(Plane plane, float[] shifts) {
        for (int y = 1; y < plane.height(); y++) {
            int lost = Math.min(plane.width(), (int) Math.abs(shifts[y]));
            int left = shifts[y] > 0 ? plane.width() - lost : 0;
            for (int x = left; x < left + lost; x++) {
                plane.set(x, y, plane.get(x, y - 1));
            }
        }
    }
}
