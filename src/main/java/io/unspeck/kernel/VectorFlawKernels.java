package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.VectorShapes.B;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.I;
import static io.unspeck.kernel.VectorShapes.S;
import static io.unspeck.kernel.VectorShapes.WORDS;
import static io.unspeck.kernel.VectorShapes.bits;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

final class VectorFlawKernels extends FlawKernels {
    private static final int STRIDE_BITS = Integer.numberOfTrailingZeros(STRIDE);

    @Override
    public int nextCandidate(short[] words, int depth, int contrast, int from, int to) {
        short shift = (short) (depth - 8);
        for (int i = from; i < to; i += WORDS) {
            ShortVector above = ShortVector.fromArray(S, words, i - 2 * STRIDE).lanewise(VectorOperators.ASHR, shift);
            ShortVector below = ShortVector.fromArray(S, words, i + 2 * STRIDE).lanewise(VectorOperators.ASHR, shift);
            ShortVector own = ShortVector.fromArray(S, words, i).lanewise(VectorOperators.ASHR, shift);
            ShortVector limit = above.sub(below).abs().mul((short) 4).add((short) (2 * contrast));
            if (limit.lt(own.add(own).sub(above).sub(below).abs()).anyTrue()) {
                return super.nextCandidate(words, depth, contrast, i, to);
            }
        }
        return to;
    }

    @Override
    public void weighStuck(
            float[] now,
            float[] other,
            float[] evidence,
            float tolerance,
            float grain,
            float mostAtOnce,
            float keptOnChange,
            int from,
            int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector own = FloatVector.fromArray(F, now, i);
            FloatVector apart = FloatVector.broadcast(F, 256f);
            FloatVector moved = FloatVector.zero(F);
            for (int k = 0; k < 8; k++) {
                int j = i + RankKernels.RING[k];
                FloatVector neighbour = FloatVector.fromArray(F, now, j);
                apart = apart.reinterpretAsInts()
                        .min(neighbour.sub(own).abs().reinterpretAsInts())
                        .reinterpretAsFloats();
                moved = moved.add(neighbour
                        .sub(FloatVector.fromArray(F, other, j))
                        .abs()
                        .reinterpretAsInts()
                        .min(bits(mostAtOnce + grain))
                        .reinterpretAsFloats());
            }
            FloatVector before = FloatVector.fromArray(F, evidence, i);
            FloatVector held = before.max(1)
                    .add(moved.mul(0.125f).sub(grain).max(0).min(apart.mul(0.25f)))
                    .min(MOST_STUCK_EVIDENCE);
            before.mul(keptOnChange)
                    .sub(1)
                    .max(0)
                    .blend(
                            held,
                            own.sub(FloatVector.fromArray(F, other, i)).abs().lt(tolerance))
                    .intoArray(evidence, i);
        }
    }

    @Override
    public void raiseStuckOdds(float[] evidence, float[] odds, float base, float growth, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector own = FloatVector.fromArray(F, evidence, i);
            FloatVector grown = own.sub(1).fma(FloatVector.broadcast(F, growth), FloatVector.broadcast(F, 1f));
            FloatVector before = FloatVector.fromArray(F, odds, i);
            grown.mul(grown)
                    .mul(grown)
                    .fma(FloatVector.broadcast(F, base), before)
                    .blend(before, own.lt(1))
                    .intoArray(odds, i);
        }
    }

    @Override
    public void spikes(
            float[] own, float[] a, float[] b, int reach, float floor, int width, float[] results, int from, int to) {
        float[] column = reach == 0 ? a : own;
        FloatVector sum = FloatVector.zero(F);
        FloatVector energy = sum;
        IntVector highest = IntVector.zero(I);
        int columns = Math.min(Tile.WIDTH, (width + 15) & -16);
        for (int i = from + Tile.HALO, x = 0; i < to; i += FLOATS) {
            IntVector p = FloatVector.fromArray(F, a, i).reinterpretAsInts();
            IntVector q = FloatVector.fromArray(F, b, i).reinterpretAsInts();
            IntVector c = FloatVector.fromArray(F, column, i - reach).reinterpretAsInts();
            IntVector d = FloatVector.fromArray(F, column, i + reach).reinterpretAsInts();
            FloatVector level = FloatVector.fromArray(F, own, i);
            IntVector spike = level.sub(p.max(q).max(c.max(d)).reinterpretAsFloats())
                    .reinterpretAsInts()
                    .max(0)
                    .max(p.min(q).min(c.min(d)).reinterpretAsFloats().sub(level).reinterpretAsInts());
            FloatVector beyond = spike.reinterpretAsFloats()
                    .sub(floor)
                    .reinterpretAsInts()
                    .max(0)
                    .reinterpretAsFloats();
            sum = sum.add(spike.reinterpretAsFloats());
            highest = highest.max(spike);
            energy = beyond.fma(beyond, energy);
            x += FLOATS;
            if (x == columns) {
                x = 0;
                i += STRIDE - columns;
            }
        }
        results[SUM] = sum.reduceLanes(VectorOperators.ADD);
        results[HIGHEST] = Float.intBitsToFloat(highest.reduceLanes(VectorOperators.MAX));
        results[ENERGY] = energy.reduceLanes(VectorOperators.ADD);
    }

    @Override
    public void highestSpikes(float[] own, float[] a, float[] b, float[] highest, int at, int from, int to) {
        for (int x = 0; x < STRIDE; x += FLOATS) {
            IntVector column = IntVector.zero(I);
            for (int i = from + x; i < to; i += STRIDE) {
                IntVector p = FloatVector.fromArray(F, a, i).reinterpretAsInts();
                IntVector q = FloatVector.fromArray(F, b, i).reinterpretAsInts();

                FloatVector level = FloatVector.fromArray(F, own, i);
                column = column.max(level.sub(p.max(q).reinterpretAsFloats()).reinterpretAsInts())
                        .max(p.min(q).reinterpretAsFloats().sub(level).reinterpretAsInts());
            }
            column.reinterpretAsFloats().intoArray(highest, at + x);
        }
    }

    /** Bytes compare as signed, so their top bits are flipped. The four in an int are squared one after the other. */
    @Override
    public int spikeEnergy(byte[] own, byte[] a, byte[] b, int at, int stride, int rows, int reach, int floor) {
        ByteVector top = ByteVector.broadcast(B, Byte.MIN_VALUE);
        ByteVector least = ByteVector.broadcast(B, (byte) (floor + Byte.MIN_VALUE));
        IntVector energy = IntVector.zero(I);
        for (int n = 0; n < rows * STRIDE; n += B.length()) {
            int i = at + (n >> STRIDE_BITS) * stride + (n & (STRIDE - 1));
            ByteVector level = ByteVector.fromArray(B, own, i).add(top);
            ByteVector p = ByteVector.fromArray(B, a, i).add(top);
            ByteVector q = ByteVector.fromArray(B, b, i).add(top);
            ByteVector c = ByteVector.fromArray(B, own, i - reach).add(top);
            ByteVector d = ByteVector.fromArray(B, own, i + reach).add(top);
            ByteVector highest = p.max(q).max(c.max(d));
            ByteVector lowest = p.min(q).min(c.min(d));
            ByteVector spike = level.max(highest).sub(highest).add(lowest.sub(level.min(lowest)));
            IntVector beyond = spike.add(top).max(least).sub(least).reinterpretAsInts();
            IntVector first = beyond.and(0xFF);
            IntVector second = beyond.lanewise(VectorOperators.LSHR, 8).and(0xFF);
            IntVector third = beyond.lanewise(VectorOperators.LSHR, 16).and(0xFF);
            IntVector fourth = beyond.lanewise(VectorOperators.LSHR, 24);
            energy = energy.add(first.mul(first)
                    .add(second.mul(second))
                    .add(third.mul(third).add(fourth.mul(fourth))));
        }
        return energy.reduceLanes(VectorOperators.ADD);
    }
}
