package io.unspeck.media.loss.conceal;

import java.util.Arrays;

/**
 * Measures optical flow from the pixels that a mask marks as known, coarse to fine. Each block tries its neighbours'
 * vectors, and then Lucas-Kanade steps refine them all under a smoothness term that gives way at the edges of objects.
 *
 * <p>The filters' {@code MotionEstimator} is not used here. It has no mask, so it matches a hole's filling too, and its
 * blocks are twice as wide. docs/broadcasts.md gives what that costs.
 */
final class MaskedFlowEstimator {
    private static final int BLOCK_PIXELS = BlockFlow.BLOCK_PIXELS;

    /** Chosen: the pyramid ends at this size or depth, and each level gets so many steps and sweeps. */
    private static final int SMALLEST_SIDE_PIXELS = 24;

    private static final int MOST_LEVELS = 5;
    private static final int LUCAS_KANADE_STEPS = 2;
    private static final int GAUSS_SEIDEL_SWEEPS = 8;

    /** Chosen by trial on simulated losses: grey levels a block, for each pixel by which a vector differs from a neighbour's. */
    private static final float VECTOR_DIFFERENCE_COST = 6;

    /** Chosen by trial: the weight of a neighbour's vector, in squared gradients a block. */
    private static final float SMOOTHNESS = 150;

    /** Chosen by trial: a pixel with this error counts half. */
    private static final float OUTLIER_LEVELS = 6;

    /**
     * Chosen: a squared difference above this share of two pictures' variances is a cut. Unrelated pictures reach 1.
     */
    private static final float CUT_VARIANCE_SHARE = 0.3f;

    private final FloatGrid own;
    private final FloatGrid other;
    private final FloatGrid known;
    private final FloatGrid right;
    private final FloatGrid down;

    private MaskedFlowEstimator(FloatGrid own, FloatGrid other, FloatGrid known, BlockFlow flow) {
        this.own = own;
        this.other = other;
        this.known = known;
        this.right = flow.right();
        this.down = flow.down();
    }

    static BlockFlow between(FloatGrid own, FloatGrid other) {
        return between(own, other, own.filled(1), 1);
    }

    /** @param known how much each pixel of {@code own} counts, from 0 to 1 */
    static BlockFlow between(FloatGrid own, FloatGrid other, FloatGrid known) {
        return between(own, other, known, 1);
    }

    private static BlockFlow between(FloatGrid own, FloatGrid other, FloatGrid known, int level) {
        BlockFlow flow = BlockFlow.still(own);
        if (level < MOST_LEVELS && Math.min(own.width, own.height) >= SMALLEST_SIDE_PIXELS) {
            FloatGrid half = known.halved();
            // A coarse pixel that holds any unknown one is unknown.
            BlockFlow coarse = between(
                    own.halved(), other.halved(), half.map(i -> Math.max(0, 4 * half.values[i] - 3)), level + 1);
            for (int i = 0; i < flow.right().values.length; i++) {
                int x = i % flow.right().width / 2;
                int y = i / flow.right().width / 2;
                flow.right().values[i] = 2 * coarse.right().at(x, y);
                flow.down().values[i] = 2 * coarse.down().at(x, y);
            }
        }
        MaskedFlowEstimator search = new MaskedFlowEstimator(own, other, known, flow);
        int blocks = flow.right().values.length;
        // The finest level has most of the pixels, and only picks among what the coarser ones found.
        for (int i = 0; i < (level > 1 ? 2 : 1) * blocks; i++) {
            search.tryCandidates(i < blocks ? i : 2 * blocks - 1 - i, level > 1);
        }
        for (int step = 0; step < LUCAS_KANADE_STEPS; step++) {
            search.refine();
        }
        return flow;
    }

    /** Whether a picture is of another scene than a neighbour that has been moved to fit it. */
    static boolean isCut(FloatGrid own, FloatGrid moved) {
        return own.minus(moved).squared().mean()
                > CUT_VARIANCE_SHARE * (own.variance() + moved.variance()) + OUTLIER_LEVELS;
    }

    private void tryCandidates(int block, boolean explore) {
        int column = block % right.width;
        int row = block / right.width;
        float best = Float.NaN;
        for (int k = 0; k < (explore ? 9 : 5); k++) {
            int dx = k % 4 == 0 ? -1 : k % 4 == 1 ? 1 : 0;
            int dy = k % 4 == 2 ? -1 : k % 4 == 3 ? 1 : 0;
            float x = k < 4 ? right.at(column + dx, row + dy) : k == 4 ? 0 : right.values[block] + dx;
            float y = k < 4 ? down.at(column + dx, row + dy) : k == 4 ? 0 : down.values[block] + dy;
            if (Math.abs(x - right.values[block]) + Math.abs(y - down.values[block]) < 0.5f) {
                continue;
            }
            best = Float.isNaN(best) ? cost(column, row, right.values[block], down.values[block]) : best;
            float cost = cost(column, row, x, y);
            if (cost < best) {
                best = cost;
                right.values[block] = x;
                down.values[block] = y;
            }
        }
    }

    private float cost(int column, int row, float moveX, float moveY) {
        float cost = 0;
        for (int side = 0; side < 4; side++) {
            int x = column + (side < 2 ? 2 * side - 1 : 0);
            int y = row + (side < 2 ? 0 : 2 * side - 5);
            cost += VECTOR_DIFFERENCE_COST
                    * Math.min(4, Math.abs(right.at(x, y) - moveX) + Math.abs(down.at(x, y) - moveY));
        }
        for (int y = row * BLOCK_PIXELS; y < Math.min(own.height, (row + 1) * BLOCK_PIXELS); y++) {
            // A chequerboard of the pixels tells candidates apart as well as all of them do.
            for (int x = column * BLOCK_PIXELS + y % 2; x < Math.min(own.width, (column + 1) * BLOCK_PIXELS); x += 2) {
                int i = y * own.width + x;
                cost += 2 * known.values[i] * Math.abs(own.values[i] - other.linear(x + moveX, y + moveY));
            }
        }
        return cost;
    }

    /** One block's normal equations, written for the whole vector. */
    private record Equations(float xx, float xy, float yy, float xe, float ye) {}

    private void refine() {
        Equations[] equations = new Equations[right.values.length];
        Arrays.setAll(equations, this::equationsOf);
        for (int sweep = 0; sweep < GAUSS_SEIDEL_SWEEPS; sweep++) {
            for (int block = 0; block < equations.length; block++) {
                solve(block, equations[block]);
            }
        }
    }

    private Equations equationsOf(int block) {
        float moveX = right.values[block];
        float moveY = down.values[block];
        int left = block % right.width * BLOCK_PIXELS;
        int top = block / right.width * BLOCK_PIXELS;
        float xx = 0;
        float xy = 0;
        float yy = 0;
        float xe = 0;
        float ye = 0;
        int width = own.width;
        for (int y = Math.max(1, top); y < Math.min(own.height - 1, top + BLOCK_PIXELS); y++) {
            for (int x = Math.max(1, left); x < Math.min(width - 1, left + BLOCK_PIXELS); x++) {
                int i = y * width + x;
                float weight =
                        known.values[i - width] * known.values[i + width] * known.values[i - 1] * known.values[i + 1];
                float slopeX = (own.values[i + 1] - own.values[i - 1]) / 2;
                float slopeY = (own.values[i + width] - own.values[i - width]) / 2;
                float error = own.values[i] - other.linear(x + moveX, y + moveY);
                weight /= 1 + Math.abs(error) / OUTLIER_LEVELS;
                xx += weight * slopeX * slopeX;
                xy += weight * slopeX * slopeY;
                yy += weight * slopeY * slopeY;
                xe += weight * slopeX * error;
                ye += weight * slopeY * error;
            }
        }
        return new Equations(xx, xy, yy, xe + xx * moveX + xy * moveY, ye + xy * moveX + yy * moveY);
    }

    private void solve(int block, Equations data) {
        float pull = 0;
        float xe = data.xe;
        float ye = data.ye;
        for (int side = 0; side < 4; side++) {
            int x = block % right.width + (side < 2 ? 2 * side - 1 : 0);
            int y = block / right.width + (side < 2 ? 0 : 2 * side - 5);
            float theirX = right.at(x, y);
            float theirY = down.at(x, y);
            float weight = SMOOTHNESS
                    / (0.3f + Math.abs(theirX - right.values[block]) + Math.abs(theirY - down.values[block]));
            pull += weight;
            xe += weight * theirX;
            ye += weight * theirY;
        }
        float xx = data.xx + pull;
        float yy = data.yy + pull;
        float inverse = 1 / (xx * yy - data.xy * data.xy);
        right.values[block] = (yy * xe - data.xy * ye) * inverse;
        down.values[block] = (xx * ye - data.xy * xe) * inverse;
    }
}
