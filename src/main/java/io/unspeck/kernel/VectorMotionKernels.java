package io.unspeck.kernel;

import static io.unspeck.kernel.Lanes.F;
import static io.unspeck.kernel.Lanes.FLOATS;
import static io.unspeck.kernel.Lanes.HALF_WORDS;
import static io.unspeck.kernel.Lanes.I;
import static io.unspeck.kernel.Lanes.S;
import static io.unspeck.kernel.Lanes.WORDS;
import static io.unspeck.kernel.Tile.STRIDE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Sums run in single loops, because Java 17 boxes a vector that is carried through two nested ones. */
final class VectorMotionKernels extends MotionKernels {
    private static final VectorSpecies<Short> ROW = Lanes.BLOCK_WORDS;
    private static final int ROW_PARTS = BLOCK / ROW.length();
    private static final int PARTS = BLOCK / FLOATS;

    /** Sixteen times the bias wraps to nothing. */
    @Override
    public void smooth(short[] in, short[] out, int from, int to) {
        for (int i = from; i < to; i += WORDS) {
            ShortVector corners = ShortVector.fromArray(S, in, i - STRIDE - 1)
                    .add(ShortVector.fromArray(S, in, i - STRIDE + 1))
                    .add(ShortVector.fromArray(S, in, i + STRIDE - 1))
                    .add(ShortVector.fromArray(S, in, i + STRIDE + 1));
            ShortVector centre = ShortVector.fromArray(S, in, i);
            ShortVector cross = ShortVector.fromArray(S, in, i - 1)
                    .add(ShortVector.fromArray(S, in, i + 1))
                    .add(ShortVector.fromArray(S, in, i - STRIDE))
                    .add(ShortVector.fromArray(S, in, i + STRIDE))
                    .add(centre)
                    .add(centre);
            corners.add(cross)
                    .add(cross)
                    .add((short) 8)
                    .lanewise(VectorOperators.ASHR, (short) 4)
                    .intoArray(out, i);
        }
    }

    /** Narrowing pairs of words, read as ints, keeps the first of each. */
    @Override
    public void halve(short[] in, int at, short[] out, int to, int count) {
        for (int x = 0, i = at; x < count; x += FLOATS, i += WORDS) {
            ShortVector sums = ShortVector.fromArray(S, in, i)
                    .add(ShortVector.fromArray(S, in, i + 1))
                    .add(ShortVector.fromArray(S, in, i + STRIDE))
                    .add(ShortVector.fromArray(S, in, i + STRIDE + 1));
            IntVector pairs = sums.add((short) 2)
                    .lanewise(VectorOperators.ASHR, (short) 2)
                    .reinterpretAsInts();
            ((ShortVector) pairs.convertShape(VectorOperators.I2S, HALF_WORDS, 0)).intoArray(out, to + x);
        }
    }

    @Override
    public int difference(short[] a, int atA, short[] b, int atB, int step) {
        ShortVector sum = ShortVector.zero(ROW);
        ShortVector largest = ShortVector.broadcast(ROW, LARGEST_DIFFERENCE);
        for (int n = 0; n < ROWS * ROW_PARTS; n++) {
            int offset = n / ROW_PARTS * step + n % ROW_PARTS * ROW.length();
            ShortVector apart =
                    ShortVector.fromArray(ROW, a, atA + offset).sub(ShortVector.fromArray(ROW, b, atB + offset));
            sum = sum.add(largest.min(apart.abs()));
        }
        return sum.reduceLanes(VectorOperators.ADD);
    }

    @Override
    public void gradientSums(short[] a, int atA, short[] b, int atB, int stride, int[] sums) {
        IntVector xx = IntVector.zero(I);
        IntVector xy = xx;
        IntVector yy = xx;
        IntVector xe = xx;
        IntVector ye = xx;
        IntVector errors = xx;
        for (int n = 0; n < ROWS * PARTS; n++) {
            int offset = n / PARTS * 2 * stride + n % PARTS * FLOATS;
            int i = atA + offset;
            IntVector e = (IntVector) ShortVector.fromArray(HALF_WORDS, a, i)
                    .sub(ShortVector.fromArray(HALF_WORDS, b, atB + offset))
                    .convertShape(VectorOperators.S2I, I, 0);
            e = e.min(LARGEST_ERROR).max(-LARGEST_ERROR);
            IntVector gx = (IntVector) ShortVector.fromArray(HALF_WORDS, a, i + 1)
                    .sub(ShortVector.fromArray(HALF_WORDS, a, i - 1))
                    .convertShape(VectorOperators.S2I, I, 0);
            IntVector gy = (IntVector) ShortVector.fromArray(HALF_WORDS, a, i + stride)
                    .sub(ShortVector.fromArray(HALF_WORDS, a, i - stride))
                    .convertShape(VectorOperators.S2I, I, 0);
            xx = xx.add(gx.mul(gx));
            xy = xy.add(gx.mul(gy));
            yy = yy.add(gy.mul(gy));
            xe = xe.add(gx.mul(e));
            ye = ye.add(gy.mul(e));
            errors = errors.add(e);
        }
        sums[XX] = xx.reduceLanes(VectorOperators.ADD);
        sums[XY] = xy.reduceLanes(VectorOperators.ADD);
        sums[YY] = yy.reduceLanes(VectorOperators.ADD);
        sums[XE] = xe.reduceLanes(VectorOperators.ADD);
        sums[YE] = ye.reduceLanes(VectorOperators.ADD);
        sums[E] = errors.reduceLanes(VectorOperators.ADD);
    }

    @Override
    public void interpolateRows(short[] in, int at, int stride, float[] taps, int phase, float[] rows, int count) {
        FloatVector t0 = FloatVector.broadcast(F, taps[phase]);
        FloatVector t1 = FloatVector.broadcast(F, taps[phase + 1]);
        FloatVector t2 = FloatVector.broadcast(F, taps[phase + 2]);
        FloatVector t3 = FloatVector.broadcast(F, taps[phase + 3]);
        FloatVector t4 = FloatVector.broadcast(F, taps[phase + 4]);
        FloatVector t5 = FloatVector.broadcast(F, taps[phase + 5]);
        for (int n = 0; n < (count + TAPS - 1) * PARTS; n++) {
            int i = at + n / PARTS * stride + n % PARTS * FLOATS;
            FloatVector sum = t0.mul(ShortVector.fromArray(HALF_WORDS, in, i).convertShape(VectorOperators.S2F, F, 0));
            sum = t1.fma(ShortVector.fromArray(HALF_WORDS, in, i + 1).convertShape(VectorOperators.S2F, F, 0), sum);
            sum = t2.fma(ShortVector.fromArray(HALF_WORDS, in, i + 2).convertShape(VectorOperators.S2F, F, 0), sum);
            sum = t3.fma(ShortVector.fromArray(HALF_WORDS, in, i + 3).convertShape(VectorOperators.S2F, F, 0), sum);
            sum = t4.fma(ShortVector.fromArray(HALF_WORDS, in, i + 4).convertShape(VectorOperators.S2F, F, 0), sum);
            t5.fma(ShortVector.fromArray(HALF_WORDS, in, i + 5).convertShape(VectorOperators.S2F, F, 0), sum)
                    .intoArray(rows, Tile.LEAD + n * FLOATS);
        }
    }

    @Override
    public void interpolateColumns(
            float[] rows, int count, float[] taps, int phase, float level, float[] tile, int to) {
        FloatVector t0 = FloatVector.broadcast(F, taps[phase]);
        FloatVector t1 = FloatVector.broadcast(F, taps[phase + 1]);
        FloatVector t2 = FloatVector.broadcast(F, taps[phase + 2]);
        FloatVector t3 = FloatVector.broadcast(F, taps[phase + 3]);
        FloatVector t4 = FloatVector.broadcast(F, taps[phase + 4]);
        FloatVector t5 = FloatVector.broadcast(F, taps[phase + 5]);
        FloatVector start = FloatVector.broadcast(F, level);
        for (int n = 0; n < count * PARTS; n++) {
            int i = Tile.LEAD + n * FLOATS;
            FloatVector sum = FloatVector.fromArray(F, rows, i).fma(t0, start);
            sum = FloatVector.fromArray(F, rows, i + BLOCK).fma(t1, sum);
            sum = FloatVector.fromArray(F, rows, i + 2 * BLOCK).fma(t2, sum);
            sum = FloatVector.fromArray(F, rows, i + 3 * BLOCK).fma(t3, sum);
            sum = FloatVector.fromArray(F, rows, i + 4 * BLOCK).fma(t4, sum);
            FloatVector.fromArray(F, rows, i + 5 * BLOCK)
                    .fma(t5, sum)
                    .intoArray(tile, to + n / PARTS * STRIDE + n % PARTS * FLOATS);
        }
    }
}
