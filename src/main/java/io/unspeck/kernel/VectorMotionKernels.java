package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.HALF_WORDS;
import static io.unspeck.kernel.VectorShapes.I;
import static io.unspeck.kernel.VectorShapes.S;
import static io.unspeck.kernel.VectorShapes.WORDS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link MotionKernels}. Sums run in single loops, because Java 17 boxes a vector that is carried
 * through two nested ones.
 */
final class VectorMotionKernels extends MotionKernels {
    private static final VectorSpecies<Short> ROW = VectorShapes.BLOCK_WORDS;
    private static final int ROW_PARTS = BLOCK / ROW.length();
    private static final int PARTS = BLOCK / FLOATS;

    /** The words' bias drops out, since sixteen times it wraps to zero. */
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
    public void interpolate(
            short[] in,
            int at,
            int stride,
            float[] taps,
            int across,
            int down,
            float level,
            float[] tile,
            int to,
            int count) {
        for (int x = 0; x < BLOCK; x += FLOATS) {
            interpolateLanes(in, at + x, stride, taps, across, down, level, tile, to + x, count);
        }
    }

    /** Each filtered row joins the sums of the four rows that it counts for. The first three sums are overwritten. */
    private static void interpolateLanes(
            short[] in,
            int at,
            int stride,
            float[] taps,
            int across,
            int down,
            float level,
            float[] tile,
            int to,
            int count) {
        FloatVector a0 = FloatVector.broadcast(F, taps[across]);
        FloatVector a1 = FloatVector.broadcast(F, taps[across + 1]);
        FloatVector a2 = FloatVector.broadcast(F, taps[across + 2]);
        FloatVector a3 = FloatVector.broadcast(F, taps[across + 3]);
        FloatVector d0 = FloatVector.broadcast(F, taps[down]);
        FloatVector d1 = FloatVector.broadcast(F, taps[down + 1]);
        FloatVector d2 = FloatVector.broadcast(F, taps[down + 2]);
        FloatVector d3 = FloatVector.broadcast(F, taps[down + 3]);
        FloatVector start = FloatVector.broadcast(F, level);
        FloatVector ofOne = start;
        FloatVector ofTwo = start;
        FloatVector ofThree = start;
        for (int y = 1 - TAPS, i = at; y < count; y++, i += stride) {
            FloatVector p =
                    (FloatVector) ShortVector.fromArray(HALF_WORDS, in, i).convertShape(VectorOperators.S2F, F, 0);
            FloatVector q =
                    (FloatVector) ShortVector.fromArray(HALF_WORDS, in, i + 1).convertShape(VectorOperators.S2F, F, 0);
            FloatVector r =
                    (FloatVector) ShortVector.fromArray(HALF_WORDS, in, i + 2).convertShape(VectorOperators.S2F, F, 0);
            FloatVector s =
                    (FloatVector) ShortVector.fromArray(HALF_WORDS, in, i + 3).convertShape(VectorOperators.S2F, F, 0);
            FloatVector row = s.fma(a3, r.fma(a2, q.fma(a1, p.mul(a0))));
            row.fma(d3, ofThree).intoArray(tile, to + Math.max(0, y) * STRIDE);
            ofThree = row.fma(d2, ofTwo);
            ofTwo = row.fma(d1, ofOne);
            ofOne = row.fma(d0, start);
        }
    }
}
