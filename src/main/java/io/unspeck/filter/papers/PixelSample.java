package io.unspeck.filter.papers;

import io.unspeck.picture.Plane;
import io.unspeck.picture.VisibleArea;

/**
 * Short runs of pixels with their neighbours, placed by a low-discrepancy sequence: enough for statistics, at a fixed
 * cost.
 */
public final class PixelSample {
    /** Chosen: a run and its neighbours fit in a cache line a row. */
    static final int RUN_PIXELS = 32;

    /** The distance between the rows of a run in {@link #values}. */
    static final int STRIDE = RUN_PIXELS + 2;

    /** Derived: a run is stored with the rows above and below it. */
    private static final int VALUES_PER_RUN = 3 * STRIDE;

    /** Steps of the R2 sequence, which covers a rectangle evenly at any length. */
    private static final double STEP_X = 0.7548776662466927;

    private static final double STEP_Y = 0.5698402909980532;

    private final int mostRuns;
    final char[] values;
    private final int[] starts;
    private int runs;
    private int runLength;
    private int depth = 8;
    private long drawn;

    public PixelSample(int mostPixels) {
        mostRuns = mostPixels / RUN_PIXELS;
        values = new char[mostRuns * VALUES_PER_RUN];
        starts = new int[3 * mostRuns];
    }

    /** Takes the whole plane if it is small enough, and otherwise other places than the last time. */
    public void draw(Plane plane) {
        draw(plane, VisibleArea.WHOLE);
    }

    /** The same, without the runs that begin or end in what alpha hides. */
    public void draw(Plane plane, VisibleArea visible) {
        depth = plane.depth();
        runLength = Math.min(RUN_PIXELS, plane.width() - 2);
        if (runLength < 1 || plane.height() < 3) {
            runs = 0;
            return;
        }
        int across = (plane.width() - 2) / runLength;
        int down = plane.height() - 2;
        boolean whole = (long) across * down <= mostRuns;
        int tries = whole ? across * down : (int) (mostRuns / Math.max(0.01, visible.share()));
        runs = 0;
        for (int run = 0; run < tries && runs < mostRuns; run++, drawn++) {
            int x = whole
                    ? run % across * runLength
                    : (int) (fraction(drawn * STEP_X) * (plane.width() - 1 - runLength));
            int y = whole ? run / across : (int) (fraction(drawn * STEP_Y) * down);
            if (visible.showsSquare(x, y, 3, plane.width(), plane.height())
                    && visible.showsSquare(x + runLength - 1, y, 3, plane.width(), plane.height())) {
                for (int row = 0; row < 3; row++) {
                    starts[3 * runs + row] = plane.rowStart(y + row) + x;
                }
                runs++;
            }
        }
        fetchRows(plane);
        for (int row = 0; row < 3 * runs; row++) {
            copyRow(plane, starts[row], row * STRIDE);
        }
    }

    /** Reads both ends of each row, so that many are on their way from memory at once. What it stores is overwritten. */
    private void fetchRows(Plane plane) {
        for (int row = 0; row < 3 * runs; row++) {
            int at = starts[row];
            int last = at + runLength + 1;
            values[row * STRIDE] = (char)
                    (plane.isDeep()
                            ? plane.words()[at] + plane.words()[last]
                            : plane.bytes()[at] + plane.bytes()[last]);
        }
    }

    private static double fraction(double value) {
        return value - Math.floor(value);
    }

    private void copyRow(Plane plane, int from, int to) {
        if (plane.isDeep()) {
            short[] words = plane.words();
            int peak = plane.peak();
            for (int i = 0; i < runLength + 2; i++) {
                values[to + i] = (char) Math.min(peak, words[from + i] & 0xFFFF);
            }
        } else {
            byte[] bytes = plane.bytes();
            for (int i = 0; i < runLength + 2; i++) {
                values[to + i] = (char) (bytes[from + i] & 0xFF);
            }
        }
    }

    int runs() {
        return runs;
    }

    int runLength() {
        return runLength;
    }

    /** The index in {@link #values} of a run's first pixel. */
    static int start(int run) {
        return run * VALUES_PER_RUN + STRIDE + 1;
    }

    int depth() {
        return depth;
    }
}
