package io.unspeck.kernel;

import static io.unspeck.kernel.Exponential.EXP_1;
import static io.unspeck.kernel.Exponential.EXP_2;
import static io.unspeck.kernel.Exponential.EXP_3;
import static io.unspeck.kernel.Exponential.LOG2_E;
import static io.unspeck.kernel.Exponential.MANTISSA_BITS;
import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.I;
import static io.unspeck.kernel.VectorShapes.ROUNDER;
import static io.unspeck.kernel.VectorShapes.UPPER_HALF;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;

/** The vector twin of {@link NetworkKernels}. */
final class VectorNetworkKernels extends NetworkKernels {
    private static final boolean MANY_REGISTERS = VectorShapes.bits() == 512;
    private static final int HALF = FLOATS / 2;
    private static final VectorShuffle<Integer> EVEN_FIRST =
            VectorShuffle.fromOp(I, lane -> lane % HALF * 2 + lane / HALF);
    private static final VectorShuffle<Integer> ODD_FIRST =
            VectorShuffle.fromOp(I, lane -> lane % HALF * 2 + 1 - lane / HALF);
    private static final VectorShuffle<Integer> SWAPPED = VectorShuffle.fromOp(I, lane -> lane ^ HALF);
    private static final VectorShuffle<Integer> FROM_EVEN_FIRST =
            VectorShuffle.fromOp(I, lane -> lane % 2 * HALF + lane / 2);
    private static final VectorShuffle<Integer> FROM_ODD_FIRST =
            VectorShuffle.fromOp(I, lane -> (1 - lane % 2) * HALF + lane / 2);

    @Override
    public void spread(float[] in, int at, int step, float[] out, int to, int outStep, int count) {
        FloatVector minusFour = FloatVector.broadcast(F, -4f);
        for (int x = 0; x < count; x += FLOATS) {
            FloatVector b = FloatVector.fromArray(F, in, at + x + step);
            FloatVector c = FloatVector.fromArray(F, in, at + x + 2 * step);
            FloatVector d = FloatVector.fromArray(F, in, at + x + 3 * step);
            FloatVector e = FloatVector.fromArray(F, in, at + x + 4 * step);
            FloatVector nearEven = c.fma(minusFour, e);
            FloatVector nearOdd = b.fma(minusFour, d);
            FloatVector farEven = e.sub(c);
            FloatVector odd = d.sub(b);
            FloatVector farOdd = odd.add(odd);
            c.sub(FloatVector.fromArray(F, in, at + x)).fma(minusFour, farEven).intoArray(out, to + x);
            nearEven.add(nearOdd).intoArray(out, to + x + outStep);
            nearEven.sub(nearOdd).intoArray(out, to + x + 2 * outStep);
            farEven.add(farOdd).intoArray(out, to + x + 3 * outStep);
            farEven.sub(farOdd).intoArray(out, to + x + 4 * outStep);
            odd.fma(minusFour, FloatVector.fromArray(F, in, at + x + 5 * step).sub(d))
                    .intoArray(out, to + x + 5 * outStep);
        }
    }

    @Override
    public void join(float[] in, int at, int step, float[] out, int to, int outStep, int count, boolean rectify) {
        int least = rectify ? 0 : Integer.MIN_VALUE;
        for (int x = 0; x < count; x += FLOATS) {
            FloatVector b = FloatVector.fromArray(F, in, at + x + step);
            FloatVector c = FloatVector.fromArray(F, in, at + x + 2 * step);
            FloatVector d = FloatVector.fromArray(F, in, at + x + 3 * step);
            FloatVector e = FloatVector.fromArray(F, in, at + x + 4 * step);
            FloatVector nearSum = b.add(c);
            FloatVector nearGap = b.sub(c);
            FloatVector farSum = d.add(e);
            FloatVector farGap = d.sub(e);
            FloatVector.fromArray(F, in, at + x)
                    .add(nearSum)
                    .add(farSum)
                    .reinterpretAsInts()
                    .max(least)
                    .reinterpretAsFloats()
                    .intoArray(out, to + x);
            farGap.add(farGap)
                    .add(nearGap)
                    .reinterpretAsInts()
                    .max(least)
                    .reinterpretAsFloats()
                    .intoArray(out, to + x + outStep);
            farSum.fma(FloatVector.broadcast(F, 4f), nearSum)
                    .reinterpretAsInts()
                    .max(least)
                    .reinterpretAsFloats()
                    .intoArray(out, to + x + 2 * outStep);
            farGap.fma(FloatVector.broadcast(F, 8f), nearGap)
                    .add(FloatVector.fromArray(F, in, at + x + 5 * step))
                    .reinterpretAsInts()
                    .max(least)
                    .reinterpretAsFloats()
                    .intoArray(out, to + x + 3 * outStep);
        }
    }

    @Override
    public void unjoin(float[] in, int at, int step, float[] out, int to, int outStep, int count) {
        for (int x = 0; x < count; x += FLOATS) {
            FloatVector a = FloatVector.fromArray(F, in, at + x);
            FloatVector b = FloatVector.fromArray(F, in, at + x + step);
            FloatVector c = FloatVector.fromArray(F, in, at + x + 2 * step);
            FloatVector d = FloatVector.fromArray(F, in, at + x + 3 * step);
            FloatVector farEven = c.mul(4f).add(a);
            FloatVector farOdd = d.mul(4f).add(b).mul(2f);
            a.intoArray(out, to + x);
            a.add(c).add(b.add(d)).intoArray(out, to + x + outStep);
            a.add(c).sub(b.add(d)).intoArray(out, to + x + 2 * outStep);
            farEven.add(farOdd).intoArray(out, to + x + 3 * outStep);
            farEven.sub(farOdd).intoArray(out, to + x + 4 * outStep);
            d.intoArray(out, to + x + 5 * outStep);
        }
    }

    @Override
    public void mix(
            float[] in, int at, int step, int tapStep, float[] weights, float[] out, int to, int outStep, int count) {
        int x = 0;
        for (; MANY_REGISTERS && x + 4 * FLOATS <= count; x += 4 * FLOATS) {
            mixWide(in, at + x, step, tapStep, weights, out, to + x, outStep);
        }
        if (x < count) {
            mixNarrow(in, at + x, step, tapStep, weights, out, to + x, outStep, count - x);
        }
    }

    /** With AVX-512's 32 registers, a weight serves four vectors, and loads no longer hold the multiplications up. */
    private static void mixWide(
            float[] in, int at, int step, int tapStep, float[] weights, float[] out, int to, int outStep) {
        FloatVector a0 = FloatVector.broadcast(F, weights[0]);
        FloatVector b0 = a0;
        FloatVector c0 = a0;
        FloatVector d0 = a0;
        FloatVector a1 = FloatVector.broadcast(F, weights[1]);
        FloatVector b1 = a1;
        FloatVector c1 = a1;
        FloatVector d1 = a1;
        FloatVector a2 = FloatVector.broadcast(F, weights[2]);
        FloatVector b2 = a2;
        FloatVector c2 = a2;
        FloatVector d2 = a2;
        FloatVector a3 = FloatVector.broadcast(F, weights[3]);
        FloatVector b3 = a3;
        FloatVector c3 = a3;
        FloatVector d3 = a3;
        for (int k = OUTPUTS, i = at; k < weights.length - (OUTPUTS * TAPS - 1); k += OUTPUTS * TAPS, i += step) {
            FloatVector a = FloatVector.fromArray(F, in, i);
            FloatVector b = FloatVector.fromArray(F, in, i + FLOATS);
            FloatVector c = FloatVector.fromArray(F, in, i + 2 * FLOATS);
            FloatVector d = FloatVector.fromArray(F, in, i + 3 * FLOATS);
            FloatVector weight = FloatVector.broadcast(F, weights[k]);
            a0 = a.fma(weight, a0);
            b0 = b.fma(weight, b0);
            c0 = c.fma(weight, c0);
            d0 = d.fma(weight, d0);
            weight = FloatVector.broadcast(F, weights[k + 1]);
            a1 = a.fma(weight, a1);
            b1 = b.fma(weight, b1);
            c1 = c.fma(weight, c1);
            d1 = d.fma(weight, d1);
            weight = FloatVector.broadcast(F, weights[k + 2]);
            a2 = a.fma(weight, a2);
            b2 = b.fma(weight, b2);
            c2 = c.fma(weight, c2);
            d2 = d.fma(weight, d2);
            weight = FloatVector.broadcast(F, weights[k + 3]);
            a3 = a.fma(weight, a3);
            b3 = b.fma(weight, b3);
            c3 = c.fma(weight, c3);
            d3 = d.fma(weight, d3);
            a = FloatVector.fromArray(F, in, i + tapStep);
            b = FloatVector.fromArray(F, in, i + tapStep + FLOATS);
            c = FloatVector.fromArray(F, in, i + tapStep + 2 * FLOATS);
            d = FloatVector.fromArray(F, in, i + tapStep + 3 * FLOATS);
            weight = FloatVector.broadcast(F, weights[k + 4]);
            a0 = a.fma(weight, a0);
            b0 = b.fma(weight, b0);
            c0 = c.fma(weight, c0);
            d0 = d.fma(weight, d0);
            weight = FloatVector.broadcast(F, weights[k + 5]);
            a1 = a.fma(weight, a1);
            b1 = b.fma(weight, b1);
            c1 = c.fma(weight, c1);
            d1 = d.fma(weight, d1);
            weight = FloatVector.broadcast(F, weights[k + 6]);
            a2 = a.fma(weight, a2);
            b2 = b.fma(weight, b2);
            c2 = c.fma(weight, c2);
            d2 = d.fma(weight, d2);
            weight = FloatVector.broadcast(F, weights[k + 7]);
            a3 = a.fma(weight, a3);
            b3 = b.fma(weight, b3);
            c3 = c.fma(weight, c3);
            d3 = d.fma(weight, d3);
            a = FloatVector.fromArray(F, in, i + 2 * tapStep);
            b = FloatVector.fromArray(F, in, i + 2 * tapStep + FLOATS);
            c = FloatVector.fromArray(F, in, i + 2 * tapStep + 2 * FLOATS);
            d = FloatVector.fromArray(F, in, i + 2 * tapStep + 3 * FLOATS);
            weight = FloatVector.broadcast(F, weights[k + 8]);
            a0 = a.fma(weight, a0);
            b0 = b.fma(weight, b0);
            c0 = c.fma(weight, c0);
            d0 = d.fma(weight, d0);
            weight = FloatVector.broadcast(F, weights[k + 9]);
            a1 = a.fma(weight, a1);
            b1 = b.fma(weight, b1);
            c1 = c.fma(weight, c1);
            d1 = d.fma(weight, d1);
            weight = FloatVector.broadcast(F, weights[k + 10]);
            a2 = a.fma(weight, a2);
            b2 = b.fma(weight, b2);
            c2 = c.fma(weight, c2);
            d2 = d.fma(weight, d2);
            weight = FloatVector.broadcast(F, weights[k + 11]);
            a3 = a.fma(weight, a3);
            b3 = b.fma(weight, b3);
            c3 = c.fma(weight, c3);
            d3 = d.fma(weight, d3);
        }
        a0.intoArray(out, to);
        b0.intoArray(out, to + FLOATS);
        c0.intoArray(out, to + 2 * FLOATS);
        d0.intoArray(out, to + 3 * FLOATS);
        a1.intoArray(out, to + outStep);
        b1.intoArray(out, to + outStep + FLOATS);
        c1.intoArray(out, to + outStep + 2 * FLOATS);
        d1.intoArray(out, to + outStep + 3 * FLOATS);
        a2.intoArray(out, to + 2 * outStep);
        b2.intoArray(out, to + 2 * outStep + FLOATS);
        c2.intoArray(out, to + 2 * outStep + 2 * FLOATS);
        d2.intoArray(out, to + 2 * outStep + 3 * FLOATS);
        a3.intoArray(out, to + 3 * outStep);
        b3.intoArray(out, to + 3 * outStep + FLOATS);
        c3.intoArray(out, to + 3 * outStep + 2 * FLOATS);
        d3.intoArray(out, to + 3 * outStep + 3 * FLOATS);
    }

    /** Eight sums at once hide the delay of a multiply-add, and still fit AVX2's sixteen registers. */
    private static void mixNarrow(
            float[] in, int at, int step, int tapStep, float[] weights, float[] out, int to, int outStep, int count) {
        for (int x = 0; x < count; x += 2 * FLOATS) {
            FloatVector left0 = FloatVector.broadcast(F, weights[0]);
            FloatVector right0 = left0;
            FloatVector left1 = FloatVector.broadcast(F, weights[1]);
            FloatVector right1 = left1;
            FloatVector left2 = FloatVector.broadcast(F, weights[2]);
            FloatVector right2 = left2;
            FloatVector left3 = FloatVector.broadcast(F, weights[3]);
            FloatVector right3 = left3;
            for (int k = OUTPUTS, i = at + x;
                    k < weights.length - (OUTPUTS * TAPS - 1);
                    k += OUTPUTS * TAPS, i += step) {
                FloatVector left = FloatVector.fromArray(F, in, i);
                FloatVector right = FloatVector.fromArray(F, in, i + FLOATS);
                FloatVector weight = FloatVector.broadcast(F, weights[k]);
                left0 = left.fma(weight, left0);
                right0 = right.fma(weight, right0);
                weight = FloatVector.broadcast(F, weights[k + 1]);
                left1 = left.fma(weight, left1);
                right1 = right.fma(weight, right1);
                weight = FloatVector.broadcast(F, weights[k + 2]);
                left2 = left.fma(weight, left2);
                right2 = right.fma(weight, right2);
                weight = FloatVector.broadcast(F, weights[k + 3]);
                left3 = left.fma(weight, left3);
                right3 = right.fma(weight, right3);
                left = FloatVector.fromArray(F, in, i + tapStep);
                right = FloatVector.fromArray(F, in, i + tapStep + FLOATS);
                weight = FloatVector.broadcast(F, weights[k + 4]);
                left0 = left.fma(weight, left0);
                right0 = right.fma(weight, right0);
                weight = FloatVector.broadcast(F, weights[k + 5]);
                left1 = left.fma(weight, left1);
                right1 = right.fma(weight, right1);
                weight = FloatVector.broadcast(F, weights[k + 6]);
                left2 = left.fma(weight, left2);
                right2 = right.fma(weight, right2);
                weight = FloatVector.broadcast(F, weights[k + 7]);
                left3 = left.fma(weight, left3);
                right3 = right.fma(weight, right3);
                left = FloatVector.fromArray(F, in, i + 2 * tapStep);
                right = FloatVector.fromArray(F, in, i + 2 * tapStep + FLOATS);
                weight = FloatVector.broadcast(F, weights[k + 8]);
                left0 = left.fma(weight, left0);
                right0 = right.fma(weight, right0);
                weight = FloatVector.broadcast(F, weights[k + 9]);
                left1 = left.fma(weight, left1);
                right1 = right.fma(weight, right1);
                weight = FloatVector.broadcast(F, weights[k + 10]);
                left2 = left.fma(weight, left2);
                right2 = right.fma(weight, right2);
                weight = FloatVector.broadcast(F, weights[k + 11]);
                left3 = left.fma(weight, left3);
                right3 = right.fma(weight, right3);
            }
            left0.intoArray(out, to + x);
            right0.intoArray(out, to + x + FLOATS);
            left1.intoArray(out, to + x + outStep);
            right1.intoArray(out, to + x + outStep + FLOATS);
            left2.intoArray(out, to + x + 2 * outStep);
            right2.intoArray(out, to + x + 2 * outStep + FLOATS);
            left3.intoArray(out, to + x + 3 * outStep);
            right3.intoArray(out, to + x + 3 * outStep + FLOATS);
        }
    }

    @Override
    public void correlate(
            float[] in, int at, int tapStep, float[] errors, int from, int step, int count, float[] sums, int to) {
        FloatVector a0 = FloatVector.zero(F);
        FloatVector a1 = a0;
        FloatVector a2 = a0;
        FloatVector a3 = a0;
        FloatVector b0 = a0;
        FloatVector b1 = a0;
        FloatVector b2 = a0;
        FloatVector b3 = a0;
        FloatVector c0 = a0;
        FloatVector c1 = a0;
        FloatVector c2 = a0;
        FloatVector c3 = a0;
        for (int x = 0; x < count; x += FLOATS) {
            FloatVector a = FloatVector.fromArray(F, in, at + x);
            FloatVector b = FloatVector.fromArray(F, in, at + x + tapStep);
            FloatVector c = FloatVector.fromArray(F, in, at + x + 2 * tapStep);
            FloatVector error = FloatVector.fromArray(F, errors, from + x);
            a0 = a.fma(error, a0);
            b0 = b.fma(error, b0);
            c0 = c.fma(error, c0);
            error = FloatVector.fromArray(F, errors, from + x + step);
            a1 = a.fma(error, a1);
            b1 = b.fma(error, b1);
            c1 = c.fma(error, c1);
            error = FloatVector.fromArray(F, errors, from + x + 2 * step);
            a2 = a.fma(error, a2);
            b2 = b.fma(error, b2);
            c2 = c.fma(error, c2);
            error = FloatVector.fromArray(F, errors, from + x + 3 * step);
            a3 = a.fma(error, a3);
            b3 = b.fma(error, b3);
            c3 = c.fma(error, c3);
        }
        sums[to] += a0.reduceLanes(VectorOperators.ADD);
        sums[to + 1] += a1.reduceLanes(VectorOperators.ADD);
        sums[to + 2] += a2.reduceLanes(VectorOperators.ADD);
        sums[to + 3] += a3.reduceLanes(VectorOperators.ADD);
        sums[to + 4] += b0.reduceLanes(VectorOperators.ADD);
        sums[to + 5] += b1.reduceLanes(VectorOperators.ADD);
        sums[to + 6] += b2.reduceLanes(VectorOperators.ADD);
        sums[to + 7] += b3.reduceLanes(VectorOperators.ADD);
        sums[to + 8] += c0.reduceLanes(VectorOperators.ADD);
        sums[to + 9] += c1.reduceLanes(VectorOperators.ADD);
        sums[to + 10] += c2.reduceLanes(VectorOperators.ADD);
        sums[to + 11] += c3.reduceLanes(VectorOperators.ADD);
    }

    @Override
    public float passErrors(float[] outputs, float[] errors, int from, int to) {
        FloatVector sum = FloatVector.zero(F);
        for (int i = from; i < to; i += FLOATS) {
            FloatVector passed = FloatVector.fromArray(F, errors, i)
                    .blend(0f, FloatVector.fromArray(F, outputs, i).eq(0f));
            passed.intoArray(errors, i);
            sum = sum.add(passed);
        }
        return sum.reduceLanes(VectorOperators.ADD);
    }

    @Override
    public void fold(float[] in, int at, int rowStep, int width, float[] out, int to, int step, int count) {
        IntVector upper = IntVector.fromArray(I, UPPER_HALF, 0);
        int shift = Integer.numberOfTrailingZeros(width);
        for (int i = 0; i < 2 * count; i += FLOATS) {
            int row = i >> shift;
            int x = i & (width - 1);
            int from = at + row * rowStep + 2 * x;
            int even = to + (row & 1) * 2 * step + (row >> 1) * width + x;
            IntVector a = FloatVector.fromArray(F, in, from).reinterpretAsInts().rearrange(EVEN_FIRST);
            IntVector b = FloatVector.fromArray(F, in, from + FLOATS)
                    .reinterpretAsInts()
                    .rearrange(ODD_FIRST);
            a.bitwiseBlend(b, upper).reinterpretAsFloats().intoArray(out, even);
            b.bitwiseBlend(a, upper).rearrange(SWAPPED).reinterpretAsFloats().intoArray(out, even + step);
        }
    }

    @Override
    public void unfold(float[] in, int at, int step, int width, float[] base, float[] out, int to, int count) {
        IntVector upper = IntVector.fromArray(I, UPPER_HALF, 0);
        int shift = Integer.numberOfTrailingZeros(width);
        for (int i = 0; i < 2 * count; i += FLOATS) {
            int row = i >> shift;
            int even = at + (row & 1) * 2 * step + (row >> 1) * width + (i & (width - 1));
            int j = to + 2 * i;
            IntVector a = FloatVector.fromArray(F, in, even).reinterpretAsInts();
            IntVector b = FloatVector.fromArray(F, in, even + step)
                    .reinterpretAsInts()
                    .rearrange(SWAPPED);
            a.bitwiseBlend(b, upper)
                    .rearrange(FROM_EVEN_FIRST)
                    .reinterpretAsFloats()
                    .add(FloatVector.fromArray(F, base, j))
                    .intoArray(out, j);
            b.bitwiseBlend(a, upper)
                    .rearrange(FROM_ODD_FIRST)
                    .reinterpretAsFloats()
                    .add(FloatVector.fromArray(F, base, j + FLOATS))
                    .intoArray(out, j + FLOATS);
        }
    }

    @Override
    public void compare(float[] values, int at, int step, int count) {
        for (int i = at; i < at + count; i += FLOATS) {
            FloatVector level = FloatVector.fromArray(F, values, i);
            FloatVector a =
                    FloatVector.fromArray(F, values, i + step).sub(level).mul(PER_DIFFERENCE);
            FloatVector b =
                    FloatVector.fromArray(F, values, i + 2 * step).sub(level).mul(PER_DIFFERENCE);
            FloatVector middle = a.add(b);
            FloatVector spread = a.sub(b).abs();
            level.sub(MID_GREY).mul(PER_LEVEL).intoArray(values, i);
            a.intoArray(values, i + step);
            b.intoArray(values, i + 2 * step);
            middle.add(middle)
                    .add(middle.sub(spread).abs())
                    .sub(middle.add(spread).abs())
                    .mul(0.25f)
                    .intoArray(values, i + 3 * step);
        }
    }

    @Override
    public void decide(
            float[] outputs, float[] features, int step, int above, int below, float addedLogOdds, int from, int to) {
        for (int output = ODDS; output <= COLUMN; output++) {
            raise(outputs, output == ODDS ? addedLogOdds : 0, from + output * step, to + output * step);
        }
        weigh(outputs, features, step, above, below, from, to);
    }

    /** The exponential, in place. The size is limited apart from the sign, which needs no compare. */
    private static void raise(float[] values, float added, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            IntVector bits = FloatVector.fromArray(F, values, i).add(added).reinterpretAsInts();
            FloatVector t = bits.and(Integer.MAX_VALUE)
                    .min(bits(MOST_LOG_ODDS))
                    .or(bits.and(Integer.MIN_VALUE))
                    .reinterpretAsFloats()
                    .mul(LOG2_E);
            FloatVector rounded = t.add(ROUNDER);
            FloatVector f = t.sub(rounded.sub(ROUNDER));
            f.fma(FloatVector.broadcast(F, EXP_3), FloatVector.broadcast(F, EXP_2))
                    .fma(f, FloatVector.broadcast(F, EXP_1))
                    .fma(f, FloatVector.broadcast(F, 1f))
                    .reinterpretAsInts()
                    .add(rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, MANTISSA_BITS))
                    .reinterpretAsFloats()
                    .intoArray(values, i);
        }
    }

    private static void weigh(float[] outputs, float[] features, int step, int above, int below, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector odds = FloatVector.fromArray(F, outputs, i);
            FloatVector first = FloatVector.fromArray(F, outputs, i + FIRST * step);
            FloatVector second = FloatVector.fromArray(F, outputs, i + SECOND * step);
            FloatVector column = FloatVector.fromArray(F, outputs, i + COLUMN * step);
            FloatVector towardsColumn = FloatVector.fromArray(F, features, i + above)
                    .add(FloatVector.fromArray(F, features, i + below))
                    .mul(0.5f)
                    .sub(FloatVector.fromArray(F, features, i));
            FloatVector change = first.fma(
                            FloatVector.fromArray(F, features, i + step),
                            second.mul(FloatVector.fromArray(F, features, i + 2 * step)))
                    .fma(
                            FloatVector.broadcast(F, 1 / PER_DIFFERENCE),
                            column.mul(towardsColumn).mul(1 / PER_LEVEL))
                    .div(first.add(second).add(column).add(1f))
                    .add(FloatVector.fromArray(F, outputs, i + CORRECTION * step)
                            .mul(LEVELS_A_CORRECTION));
            FloatVector probability = odds.div(odds.add(1f));
            probability.intoArray(outputs, i);
            change.intoArray(outputs, i + step);
            probability.mul(change).intoArray(outputs, i + 2 * step);
        }
    }

    @Override
    public int nextAbove(float[] values, int step, float least, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            IntVector larger = FloatVector.fromArray(F, values, i)
                    .reinterpretAsInts()
                    .max(FloatVector.fromArray(F, values, i + step).reinterpretAsInts());
            if (larger.compare(VectorOperators.GT, bits(least)).anyTrue()) {
                return super.nextAbove(values, step, least, i, to);
            }
        }
        return to;
    }

    @Override
    public void meanOfFour(float[] values, int at, int step, int to, int count) {
        for (int i = 0; i < count; i += FLOATS) {
            FloatVector.fromArray(F, values, at + i)
                    .add(FloatVector.fromArray(F, values, at + i + step))
                    .add(FloatVector.fromArray(F, values, at + i + 2 * step)
                            .add(FloatVector.fromArray(F, values, at + i + 3 * step)))
                    .mul(0.25f)
                    .intoArray(values, to + i);
        }
    }

    @Override
    public void meanOfNine(float[] values, int at, int width, int to, int count) {
        for (int i = at; i < at + count; i += FLOATS) {
            FloatVector above = FloatVector.fromArray(F, values, i - width - 1)
                    .add(FloatVector.fromArray(F, values, i - width))
                    .add(FloatVector.fromArray(F, values, i - width + 1));
            FloatVector level = FloatVector.fromArray(F, values, i - 1)
                    .add(FloatVector.fromArray(F, values, i))
                    .add(FloatVector.fromArray(F, values, i + 1));
            FloatVector below = FloatVector.fromArray(F, values, i + width - 1)
                    .add(FloatVector.fromArray(F, values, i + width))
                    .add(FloatVector.fromArray(F, values, i + width + 1));
            above.add(level).add(below).mul(1 / 9f).intoArray(values, to + i - at);
        }
    }

    @Override
    public void normalise(float[] levels, int at, float[] out, int to, int count) {
        for (int i = 0; i < count; i += FLOATS) {
            FloatVector.fromArray(F, levels, at + i)
                    .sub(MID_GREY)
                    .mul(PER_LEVEL)
                    .intoArray(out, to + i);
        }
    }

    @Override
    public void compandDifference(float[] values, int at, float[] levels, int from, int count) {
        for (int i = 0; i < count; i += FLOATS) {
            FloatVector difference =
                    FloatVector.fromArray(F, values, at + i).sub(FloatVector.fromArray(F, levels, from + i));
            difference
                    .div(difference
                            .abs()
                            .mul(COMPANDING_SLOPE)
                            .add(COMPANDING_BASE)
                            .sqrt())
                    .intoArray(values, at + i);
        }
    }

    @Override
    public void addProduct(float[] values, int to, int at, float[] factors, int from, int count) {
        for (int i = 0; i < count; i += FLOATS) {
            FloatVector.fromArray(F, values, at + i)
                    .fma(FloatVector.fromArray(F, factors, from + i), FloatVector.fromArray(F, values, to + i))
                    .intoArray(values, to + i);
        }
    }

    @Override
    public void sumOfFourSquares(float[] values, int at, int step, float[] out, int to, int count) {
        for (int i = 0; i < count; i += FLOATS) {
            FloatVector a = FloatVector.fromArray(F, values, at + i);
            FloatVector b = FloatVector.fromArray(F, values, at + i + step);
            FloatVector c = FloatVector.fromArray(F, values, at + i + 2 * step);
            FloatVector d = FloatVector.fromArray(F, values, at + i + 3 * step);
            d.fma(d, c.fma(c, b.fma(b, a.mul(a)))).intoArray(out, to + i);
        }
    }

    @Override
    public float weighMatches(float[] values, int at, int otherAt, float halfway, float most, float offset, int count) {
        FloatVector sum = FloatVector.zero(F);
        for (int i = 0; i < count; i += FLOATS) {
            // No mismatch is negative, so their bits are in the same order as their values.
            FloatVector ratio = FloatVector.fromArray(F, values, at + i)
                    .reinterpretAsInts()
                    .min(FloatVector.fromArray(F, values, otherAt + i).reinterpretAsInts())
                    .reinterpretAsFloats()
                    .mul(1 / halfway);
            FloatVector squared = ratio.mul(ratio);
            FloatVector weight = FloatVector.broadcast(F, most)
                    .div(squared.mul(squared).add(1f))
                    .add(offset);
            weight.intoArray(values, at + i);
            sum = sum.add(weight);
        }
        return sum.reduceLanes(VectorOperators.ADD);
    }

    @Override
    public void addMultiple(float[] sums, int to, float[] values, int from, float factor, int count) {
        FloatVector factors = FloatVector.broadcast(F, factor);
        for (int i = 0; i < count; i += FLOATS) {
            FloatVector.fromArray(F, values, from + i)
                    .fma(factors, FloatVector.fromArray(F, sums, to + i))
                    .intoArray(sums, to + i);
        }
    }
}
