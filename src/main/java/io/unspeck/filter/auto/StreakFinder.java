package io.unspeck.filter.auto;

import io.unspeck.kernel.BlurKernels;
import io.unspeck.kernel.FlawKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.kernel.TrustKernels;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Worker;
import java.util.List;

/** Finds runs along a row that differ from the rows above and below, and from the aligned pictures too. */
final class StreakFinder {
    private static final int MARGIN = Judge.PREDICTED + 2;

    /** A real line ends where it did before; a streak that falls on another does not. */
    private static final int BEYOND_THE_ENDS = 6;

    /** A pixel scores above 0 if its residual is more than a floor plus this many usual ones. */
    private static final float USUAL_RESIDUALS = 3;

    private static final float FLOOR = 7;
    private static final float FLOOR_IN_A_STILL = 14;
    private static final float LARGEST_USUAL = 30;
    private static final float[] ALONG_THE_ROW = BlurKernels.gaussian(7, 6);
    private static final float LEAST_SCORE = -0.6f;
    private static final float MOST_SCORE = 4;

    /** A run is a streak from this sum of scores on, and ends where the sum has fallen by the gap. */
    private static final float ENOUGH = 11;

    private static final float GAP = 7;

    /** A tail goes on unseen for this share of the run. */
    private static final float TAIL = 0.25f;

    /** The share of its contrast by which a run may differ from a line that moved, or from one that stands still. */
    private static final float ALIKE = 0.15f;

    private static final float STEADY = 0.3f;
    private static final int FAINT = 12;
    private static final int LONG_LINE = 56;
    private static final int LINE_REACH = 8;

    private final Shot shot;
    private final List<Neighbour> neighbours;
    private final List<Plane> nearest;
    private final float floor;

    private static final class Buffers {
        final float[] residual = Tile.floats();
        final float[] other = Tile.floats();
    }

    StreakFinder(Shot shot, List<Neighbour> neighbours, double strength) {
        this.shot = shot;
        this.neighbours = neighbours;
        this.nearest = shot.nearestThree();
        this.floor = (neighbours.isEmpty() ? FLOOR_IN_A_STILL : FLOOR) / (float) strength;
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
                    own.residual, b.third, b.fourth, sign, floor, USUAL_RESIDUALS, LEAST_SCORE, MOST_SCORE, from, to);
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
                if (best >= ENOUGH && !isReal(worker, residual, start, end, y)) {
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

    /** Whether a neighbour's input has the same run, where it stood or where it moved. Its estimate may have lost it. */
    private boolean isReal(Worker worker, float[] residual, int start, int end, int y) {
        float contrast = 0;
        for (int x = start; x < end; x++) {
            contrast += Math.abs(residual[Tile.at(x, y)]);
        }

        int row = Plane.mirror(worker.top() + y, shot.noisy.height());
        if (isSteady(worker.left() + start, worker.left() + end, row, STEADY * contrast * shot.noisy.grey())) {
            return true;
        }
        int sign = (int) Math.signum(residual[Tile.at(start, y)]);
        int from = follow(worker.left() + start, row, -1, sign) - BEYOND_THE_ENDS;
        int to = follow(worker.left() + end - 1, row, 1, sign) + 1 + BEYOND_THE_ENDS;
        int length = to - from - 2 * BEYOND_THE_ENDS;
        float allowed = ALIKE * contrast / (end - start) * length * shot.noisy.grey();
        for (Neighbour neighbour : neighbours) {
            int middle = Math.max(0, (from + to) / 2);
            Plane other = neighbour.shot().noisy;
            int right = Math.round(neighbour.motion().rightAt(middle, row));
            int down = (int) Math.floor(neighbour.motion().downAt(middle, row));
            if (difference(other, from, to, row, 0, 0) < allowed
                    || difference(other, from, to, row, right, down) < allowed
                    || difference(other, from, to, row, right, down + 1) < allowed) {
                return true;
            }
            // A long line may move across the scene on its own.
            for (int shift = -LINE_REACH; shift <= LINE_REACH && length >= LONG_LINE; shift++) {
                if (difference(other, from, to, row, 0, shift) < allowed) {
                    return true;
                }
            }
        }
        return false;
    }

    /** The stroke of a subtitle is the same in two other pictures, whatever moves around it. */
    private boolean isSteady(int from, int to, int y, float allowed) {
        return nearest.stream()
                        .filter(other -> difference(other, from, to, y, 0, 0) < allowed)
                        .count()
                >= 2;
    }

    /** A run that the tile cuts off goes on as far as it stands out from the rows two above and below. */
    private int follow(int x, int y, int step, int sign) {
        Plane plane = shot.noisy;
        int end = x;
        for (int next = x + step; next >= 0 && next < plane.width(); next += step) {
            int beside = Math.max(sign * plane.getMirrored(next, y - 2), sign * plane.getMirrored(next, y + 2));
            if (sign * plane.get(next, y) - beside < FAINT * plane.grey()) {
                break;
            }
            end = next;
        }
        return end;
    }

    private int difference(Plane other, int from, int to, int y, int right, int down) {
        int sum = 0;
        for (int x = from; x < to; x++) {
            sum += Math.abs(shot.noisy.getMirrored(x, y) - other.getMirrored(x + right, y + down));
        }
        return sum;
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
