package io.unspeck.filter.motion;

import static io.unspeck.kernel.MotionKernels.BLOCK;
import static io.unspeck.kernel.MotionKernels.E;
import static io.unspeck.kernel.MotionKernels.ROWS;
import static io.unspeck.kernel.MotionKernels.STEPS_PER_LEVEL;
import static io.unspeck.kernel.MotionKernels.SUMS;
import static io.unspeck.kernel.MotionKernels.XE;
import static io.unspeck.kernel.MotionKernels.XX;
import static io.unspeck.kernel.MotionKernels.XY;
import static io.unspeck.kernel.MotionKernels.YE;
import static io.unspeck.kernel.MotionKernels.YY;

import io.unspeck.kernel.MotionKernels;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;

/**
 * Estimates motion by block matching from coarse to fine, then a Lucas-Kanade step to a fraction of a pixel. It takes
 * pictures of one size.
 */
public final class MotionEstimator {
    /** Chosen. A level with fewer blocks is done before a second thread would wake. */
    private static final int LEAST_SHARED_BLOCKS = 400;

    /**
     * Chosen. This much squared gradient holds a block at its whole-pixel vector, so that a flat block does not drift.
     */
    private static final float DAMPING = 2000;

    /** Chosen. The equations of a neighbouring block that moves alike count with this weight. */
    private static final float NEIGHBOUR_WEIGHT = 0.55f;

    /**
     * Chosen, in squared grey levels. A smaller change of brightness is mostly noise, which matching would carry into
     * every merge.
     */
    private static final float NOISE_IN_BRIGHTNESS = 4;

    private final Workers workers;
    private final List<BlockVectors> grids = new ArrayList<>();
    private float[] equations = new float[0];

    public MotionEstimator(Workers workers) {
        this.workers = workers;
    }

    public void estimate(Pyramid own, Pyramid other, MotionField field) {
        estimate(own, other, Precision.FULL, field);
    }

    void estimate(Pyramid own, Pyramid other, Precision precision, MotionField field) {
        while (grids.size() < own.depth()) {
            WordPlane level = own.level(grids.size());
            grids.add(new BlockVectors(level.width(), level.height(), grids.isEmpty() ? BLOCK : ROWS));
            equations = new float[SUMS * field.right.length];
        }
        for (int level = own.depth() - 1; level > 0; level--) {
            search(own.level(level), other.level(level), level);
        }
        if (precision == Precision.ROUGH) {
            refine(own, other, field, (grid, column, row) -> grid.inherit(grids.get(1), column, row));
        } else {
            search(own.level(0), other.level(0), 0);
            workers.forEach(grids.get(0).rows, (worker, row) -> solve(field, row));
        }
    }

    /** Finds the motion over two steps without a search, by adding their vectors and refining the sum. */
    public void chain(Pyramid own, Pyramid other, MotionField first, MotionField second, MotionField field) {
        refine(own, other, field, (grid, column, row) -> {
            int block = grid.block(column, row);
            int next = grid.block(column + blocks(first.right[block]), row + blocks(first.down[block]));
            grid.right[block] = (int) Math.rint(first.right[block] + second.right[next]);
            grid.down[block] = (int) Math.rint(first.down[block] + second.down[next]);
        });
    }

    /** Finds the backward motion without a search, by negating the forward vectors and refining them. */
    public void reverse(Pyramid own, Pyramid other, MotionField forth, MotionField field) {
        refine(own, other, field, (grid, column, row) -> {
            int block = grid.block(column, row);
            int start = grid.block(column - blocks(forth.right[block]), row - blocks(forth.down[block]));
            grid.right[block] = -(int) Math.rint(forth.right[start]);
            grid.down[block] = -(int) Math.rint(forth.down[start]);
        });
    }

    private static int blocks(float pixels) {
        return (int) Math.rint(pixels / BLOCK);
    }

    /** Sets one block's motion in the grid. */
    private interface VectorPrediction {
        void put(BlockVectors grid, int column, int row);
    }

    private void refine(Pyramid own, Pyramid other, MotionField field, VectorPrediction prediction) {
        BlockVectors grid = grids.get(0);
        workers.forEach(grid.rows, (worker, row) -> {
            for (int column = 0; column < grid.columns; column++) {
                prediction.put(grid, column, row);
            }
            worker.prefetch().rows(own.level(0), BlockVectors.ORIGIN + row * BLOCK, BLOCK);
            worker.prefetch().rows(other.level(0), BlockVectors.ORIGIN + row * BLOCK + 2, BLOCK);
            setUpEquations(worker.kernels().motion(), own.level(0), other.level(0), row);
        });
        workers.forEach(grid.rows, (worker, row) -> solve(field, row));
    }

    private void search(WordPlane own, WordPlane other, int level) {
        BlockVectors grid = grids.get(level);
        BlockVectors coarser = level + 1 < grids.size() ? grids.get(level + 1) : null;
        int rowsAPiece = grid.right.length < LEAST_SHARED_BLOCKS ? grid.rows : 2;
        workers.forEach((grid.rows + rowsAPiece - 1) / rowsAPiece, (worker, piece) -> {
            for (int row = piece * rowsAPiece; row < Math.min(grid.rows, (piece + 1) * rowsAPiece); row++) {
                worker.prefetch().rows(own, BlockVectors.ORIGIN + row * grid.blockHeight, grid.blockHeight);
                worker.prefetch().rows(other, BlockVectors.ORIGIN + row * grid.blockHeight + 2, grid.blockHeight);
                new BlockSearch(worker.kernels().motion(), own, other, grid, row).run(coarser);
                if (level == 0) {
                    setUpEquations(worker.kernels().motion(), own, other, row);
                }
            }
        });
    }

    /** Each block's two normal equations, written for the whole vector so that neighbours can be added up. */
    private void setUpEquations(MotionKernels kernels, WordPlane own, WordPlane other, int row) {
        BlockVectors grid = grids.get(0);
        int[] sums = new int[SUMS];
        int top = BlockVectors.ORIGIN + row * BLOCK;

        for (int column = 0, block = row * grid.columns; column < grid.columns; column++, block++) {
            int left = BlockVectors.ORIGIN + column * BLOCK;
            float right = grid.right[block];
            float down = grid.down[block];
            int there = BlockVectors.place(other, left + grid.right[block], top + grid.down[block]);
            kernels.gradientSums(own.words(), own.at(left, top), other.words(), there, own.stride(), sums);
            int at = SUMS * block;
            equations[at + XX] = sums[XX];
            equations[at + XY] = sums[XY];
            equations[at + YY] = sums[YY];
            equations[at + XE] = 2 * sums[XE] + sums[XX] * right + sums[XY] * down;
            equations[at + YE] = 2 * sums[YE] + sums[XY] * right + sums[YY] * down;
            equations[at + E] = sums[E];
        }
    }

    /** Neighbours that move alike help a block that has too little texture, or only one straight edge. */
    private void solve(MotionField field, int row) {
        BlockVectors grid = grids.get(0);

        for (int column = 0, block = row * grid.columns; column < grid.columns; column++, block++) {
            int right = grid.right[block];
            int down = grid.down[block];
            int own = SUMS * block;
            float xx = equations[own + XX] + DAMPING;
            float xy = equations[own + XY];
            float yy = equations[own + YY] + DAMPING;
            float xe = equations[own + XE] + DAMPING * right;
            float ye = equations[own + YE] + DAMPING * down;
            float error = equations[own + E];
            for (int side = 0; side < 4; side++) {
                int near = side < 2 ? grid.block(column + 2 * side - 1, row) : grid.block(column, row + 2 * side - 5);
                float weight = Math.abs(grid.right[near] - right) + Math.abs(grid.down[near] - down) <= 2
                        ? NEIGHBOUR_WEIGHT
                        : 0;
                int at = SUMS * near;
                xx += weight * equations[at + XX];
                xy += weight * equations[at + XY];
                yy += weight * equations[at + YY];
                xe += weight * equations[at + XE];
                ye += weight * equations[at + YE];
                error += equations[at + E];
            }
            float inverse = 1 / (1.001f * xx * yy - xy * xy);
            float pullRight = xe - xx * right - xy * down;
            float pullDown = ye - xy * right - yy * down;
            field.right[block] = right + limit((yy * pullRight - xy * pullDown) * inverse);
            field.down[block] = down + limit((xx * pullDown - xy * pullRight) * inverse);
            float brighter = error / (5 * BLOCK * ROWS * STEPS_PER_LEVEL);
            field.brighter[block] = brighter * brighter * brighter / (brighter * brighter + NOISE_IN_BRIGHTNESS);
        }
    }

    private static float limit(float step) {
        return step < -1 ? -1 : step > 1 ? 1 : step;
    }
}
