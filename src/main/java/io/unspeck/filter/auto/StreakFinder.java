package io.unspeck.filter.auto;

import io.unspeck.kernel.BlurKernels;
import io.unspeck.kernel.FlawKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.kernel.TrustKernels;
import io.unspeck.tile.Worker;
import java.util.List;

/** Finds runs along a row that differ from the rows above and below, and from the aligned pictures too. */
final class StreakFinder {
    private static final int MARGIN = Judge.PREDICTED + 2;

    /** A pixel scores above 0 if its residual is more than a floor plus this many usual ones. */
    private static final float USUAL_RESIDUALS = 3;

    private static final float FLOOR = 7;
    private static final float FLOOR_IN_A_STILL = 14;
    private static final float LARGEST_USUAL = 30;
    private static final float[] ALONG_THE_ROW = BlurKernels.gaussian(7, 6);
    /** Above this density, impulses would add up to runs, so each pixel counts for less. */
    private static final double CROWDED = 0.01;

    /** Where streaks are rarer than this, a faint run is more likely real, and the floor rises by up to a factor. */
    private static final double COMMON = 0.003;

    private static final double MOST_RARITY = 3.5;

    /** A run is a streak from this sum of scores on, and ends where the sum has fallen by the gap. */
    private static final float ENOUGH = 11;

    private static final float GAP = 7;

    /** A tail goes on unseen for this share of the run. */
    private static final float TAIL = 0.25f;

    /** The share of a run's contrast by which the rows around it may differ from an aligned picture. */
    private static final float MATCHED = 0.6f;

    private final RealLines realLines;
    private final List<Neighbour> neighbours;

    private final float floor;
    private final float leastScore;
    private final float mostScore;

    private static final class Buffers {
        final float[] residual = Tile.floats();
        final float[] other = Tile.floats();
    }

    StreakFinder(Shot shot, List<Neighbour> neighbours, double strength) {
        this.realLines = new RealLines(shot.noisy, shot.nearestThree(), neighbours);
        this.neighbours = neighbours;

        boolean crowded = shot.diagnosis().density() > CROWDED;
        this.leastScore = crowded ? -1 : -0.6f;
        this.mostScore = crowded ? 1.8f : 4;
        double rarity = Math.max(
                1, Math.min(MOST_RARITY, Math.sqrt(COMMON / shot.diagnosis().streaks())));
        this.floor = (float) ((neighbours.isEmpty() ? FLOOR_IN_A_STILL : FLOOR) * rarity / strength);
    }

    /**
     * Takes all trust from the pixels in streaks, and returns how many they are. The aligned pictures must be in the
     * beliefs' first and second buffers.
     */
    int mark(Worker worker, Beliefs b) {
        Buffers own = worker.buffers(Buffers.class, Buffers::new);
        FlawKernels kernels = worker.kernels().flaws();
        vote(worker, b, own);
        int from = worker.from(Judge.PREDICTED);
        int to = worker.to(Judge.PREDICTED);
        kernels.quietRow(own.residual, b.fourth, LARGEST_USUAL, from, to);
        Tile.fence(b.fourth, from, to);
        worker.kernels().blur().convolve(b.fourth, b.third, ALONG_THE_ROW, 1, from, to);
        int streaked = 0;
        for (int sign = -1; sign <= 1; sign += 2) {
            kernels.streakScores(
                    own.residual, b.third, b.fourth, sign, floor, USUAL_RESIDUALS, leastScore, mostScore, from, to);
            for (int y = -Judge.PREDICTED; y < worker.rows() + Judge.PREDICTED; y++) {
                streaked += markRuns(worker, b, own.residual, y);
            }
        }
        return streaked;
    }

    /** The median of three residuals: in this picture alone, and against each neighbour; a missing one gives 0. */
    private void vote(Worker worker, Beliefs b, Buffers own) {
        FlawKernels kernels = worker.kernels().flaws();
        int from = worker.from(MARGIN);
        int to = worker.to(MARGIN);
        kernels.offColumn(b.noisy, own.residual, from, to);
        Tile.fill(b.third, 0, from, to);
        for (int n = 0; n < neighbours.size(); n++) {
            worker.kernels()
                    .prediction()
                    .addScaled(
                            b.noisy,
                            n == 0 ? b.first : b.second,
                            -1,
                            b.fourth,
                            worker.from(Tile.HALO),
                            worker.to(Tile.HALO));
            kernels.offColumn(b.fourth, n == 0 ? own.other : b.third, from, to);
        }
        if (!neighbours.isEmpty()) {
            kernels.median(own.residual, own.other, b.third, own.residual, from, to);
        }
    }

    /** Kadane's search for the runs of a row whose scores, in the fourth buffer, add up to enough. */
    private int markRuns(Worker worker, Beliefs b, float[] residual, int y) {
        int row = Tile.at(0, y);
        int limit = worker.width() + Tile.HALO;
        int streaked = 0;
        int start = -Tile.HALO;
        int end = start;
        float sum = 0;
        float best = 0;
        for (int x = start; x <= limit; x++) {
            sum += x < limit ? b.fourth[row + x] : -Float.MAX_VALUE;
            if (sum > best) {
                best = sum;
                end = x + 1;
            } else if (sum <= 0 || sum < best - GAP) {
                if (best >= ENOUGH && isStreak(worker, b, residual, start, end, y)) {
                    end = Math.min(limit, end + (int) (TAIL * (end - start)));
                    condemn(b, residual, row + start, row + end);
                    streaked += y >= 0 && y < worker.height()
                            ? Math.max(0, Math.min(worker.width(), end) - Math.max(0, start))
                            : 0;
                }
                start = x + 1;
                sum = 0;
                best = 0;
            }
        }
        return streaked;
    }

    private boolean isStreak(Worker worker, Beliefs b, float[] residual, int start, int end, int y) {
        int from = Tile.at(start, y);
        int to = Tile.at(end, y);
        float contrast = 0;
        for (int i = from; i < to; i++) {
            contrast += residual[i] / (end - start);
        }
        // Where no aligned picture matches, as after a jump of a page, every stroke of print differs from them.
        boolean matched = neighbours.isEmpty();
        for (int n = 0; n < neighbours.size(); n++) {
            matched |= mismatch(b.estimate, n == 0 ? b.first : b.second, from, to) < MATCHED * Math.abs(contrast);
        }
        return matched && !realLines.holds(worker.left() + start, worker.left() + end, worker.top() + y, contrast);
    }

    /** The mean difference in the rows two above and two below a run. */
    private static float mismatch(float[] own, float[] aligned, int from, int to) {
        float sum = 0;
        for (int i = from; i < to; i++) {
            sum += Math.abs(own[i - 2 * Tile.STRIDE] - aligned[i - 2 * Tile.STRIDE])
                    + Math.abs(own[i + 2 * Tile.STRIDE] - aligned[i + 2 * Tile.STRIDE]);
        }
        return sum / (2 * (to - from));
    }

    /** A pixel that an earlier sweep found too keeps its estimate. */
    private static void condemn(Beliefs b, float[] residual, int from, int to) {
        for (int i = from; i < to; i++) {
            b.estimate[i] += b.trust[i] * (b.noisy[i] - residual[i] - b.estimate[i]);
            b.odds[i] = TrustKernels.CERTAIN;
            b.trust[i] = 0;
        }
    }
}
