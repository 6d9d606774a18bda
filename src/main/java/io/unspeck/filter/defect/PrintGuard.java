package io.unspeck.filter.defect;

import io.unspeck.filter.net.DefectInput;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.stream.IntStream;

/** Recognises tiles of print, whose letters look like specks and dashes once the page has jumped. */
final class PrintGuard {
    /** Chosen: a tile is a drawing if this share of its pixels has one exact level. */
    private static final double DRAWN_SHARE = 0.6;
    /** Chosen: the tests of a tile look at one pixel in so many. It is prime, so that no column is favoured. */
    private static final int SAMPLE_STEP_PIXELS = 37;

    /** Chosen: defects seldom set this share of two frames so many grey levels apart. */
    private static final double JUMPED_SHARE = 0.08;

    private static final float JUMPED_LEVELS = 32;

    private PrintGuard() {}

    /** A page or a slide is mostly one exact level, and its dots and dashes are no sign of defects. */
    static boolean isDrawn(Worker worker, float[] tile) {
        int[] counts = new int[256];
        int samples = 0;
        for (int n = 0; n < worker.width() * worker.height(); n += SAMPLE_STEP_PIXELS, samples++) {
            counts[(int) tile[Tile.at(n % worker.width(), n / worker.width())]]++;
        }
        return IntStream.of(counts).max().orElseThrow() > DRAWN_SHARE * samples;
    }

    /** Whether even the two other frames disagree, as when print has moved beyond the search. */
    static boolean hasJumped(Worker worker, DefectInput seen) {
        int unlike = 0;
        int samples = 0;
        for (int n = 0; n < worker.width() * worker.height(); n += SAMPLE_STEP_PIXELS, samples++) {
            int at = Tile.at(n % worker.width(), n / worker.width());
            unlike += Math.abs(seen.first()[at] - seen.second()[at]) > JUMPED_LEVELS ? 1 : 0;
        }
        return unlike > JUMPED_SHARE * samples;
    }
}
