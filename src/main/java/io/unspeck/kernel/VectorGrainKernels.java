package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.INVERSE_BITS;
import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.Lanes.F;
import static io.unspeck.kernel.Lanes.FLOATS;
import static io.unspeck.kernel.Lanes.I;
import static io.unspeck.kernel.Lanes.bits;
import static io.unspeck.kernel.Tile.STRIDE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

final class VectorGrainKernels extends GrainKernels {
    @Override
    public void squaredDifference(float[] a, float[] b, float[] out, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector d = FloatVector.fromArray(F, a, i).sub(FloatVector.fromArray(F, b, i));
            d.mul(d).intoArray(out, i);
        }
    }

    @Override
    public void merge(
            float[] mean,
            float[] variance,
            float[] other,
            float[] otherVariance,
            float[] difference,
            float distrust,
            float drift,
            int from,
            int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector own = FloatVector.fromArray(F, variance, i);
            FloatVector theirs = FloatVector.fromArray(F, otherVariance, i);
            FloatVector mismatch = FloatVector.fromArray(F, difference, i)
                    .sub(own)
                    .sub(theirs)
                    .reinterpretAsInts()
                    .max(0)
                    .reinterpretAsFloats();
            FloatVector gain = own.div(mismatch.fma(
                    FloatVector.broadcast(F, distrust), own.add(theirs).add(drift)));
            FloatVector x = FloatVector.fromArray(F, mean, i);
            FloatVector.fromArray(F, other, i).sub(x).fma(gain, x).intoArray(mean, i);
            own.sub(own.mul(gain)).intoArray(variance, i);
        }
    }

    @Override
    public void transform(float[] in, int step, float[] out, int at, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            int j = at + i - from;
            FloatVector a = FloatVector.fromArray(F, in, i);
            FloatVector b = FloatVector.fromArray(F, in, i + step);
            FloatVector c = FloatVector.fromArray(F, in, i + 2 * step);
            FloatVector d = FloatVector.fromArray(F, in, i + 3 * step);
            FloatVector e = FloatVector.fromArray(F, in, i + 4 * step);
            FloatVector f = FloatVector.fromArray(F, in, i + 5 * step);
            FloatVector g = FloatVector.fromArray(F, in, i + 6 * step);
            FloatVector h = FloatVector.fromArray(F, in, i + 7 * step);
            FloatVector outer = a.add(h).add(d.add(e));
            FloatVector inner = b.add(g).add(c.add(f));
            FloatVector outerBend = a.add(h).sub(d.add(e));
            FloatVector innerBend = b.add(g).sub(c.add(f));
            outer.add(inner).mul(C4).intoArray(out, j);
            outer.sub(inner).mul(C4).intoArray(out, j + 4 * STRIDE);
            innerBend.fma(FloatVector.broadcast(F, C6), outerBend.mul(C2)).intoArray(out, j + 2 * STRIDE);
            innerBend.fma(FloatVector.broadcast(F, -C2), outerBend.mul(C6)).intoArray(out, j + 6 * STRIDE);
            FloatVector p = a.sub(h);
            FloatVector q = b.sub(g);
            FloatVector r = c.sub(f);
            FloatVector s = d.sub(e);
            s.fma(
                            FloatVector.broadcast(F, C7),
                            r.fma(FloatVector.broadcast(F, C5), q.fma(FloatVector.broadcast(F, C3), p.mul(C1))))
                    .intoArray(out, j + STRIDE);
            s.fma(
                            FloatVector.broadcast(F, -C5),
                            r.fma(FloatVector.broadcast(F, -C1), q.fma(FloatVector.broadcast(F, -C7), p.mul(C3))))
                    .intoArray(out, j + 3 * STRIDE);
            s.fma(
                            FloatVector.broadcast(F, C3),
                            r.fma(FloatVector.broadcast(F, C7), q.fma(FloatVector.broadcast(F, -C1), p.mul(C5))))
                    .intoArray(out, j + 5 * STRIDE);
            s.fma(
                            FloatVector.broadcast(F, -C1),
                            r.fma(FloatVector.broadcast(F, C3), q.fma(FloatVector.broadcast(F, -C5), p.mul(C7))))
                    .intoArray(out, j + 7 * STRIDE);
        }
    }

    @Override
    public void transformBack(float[] rows, int at, float[] weights, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            int j = at + i - from;
            FloatVector w = FloatVector.fromArray(F, weights, i);
            FloatVector level = FloatVector.fromArray(F, rows, j);
            FloatVector fourth = FloatVector.fromArray(F, rows, j + 4 * STRIDE);
            FloatVector second = FloatVector.fromArray(F, rows, j + 2 * STRIDE);
            FloatVector sixth = FloatVector.fromArray(F, rows, j + 6 * STRIDE);
            FloatVector outer = level.add(fourth).mul(C4);
            FloatVector inner = level.sub(fourth).mul(C4);
            FloatVector outerBend = sixth.fma(FloatVector.broadcast(F, C6), second.mul(C2));
            FloatVector innerBend = sixth.fma(FloatVector.broadcast(F, -C2), second.mul(C6));
            FloatVector first = FloatVector.fromArray(F, rows, j + STRIDE);
            FloatVector third = FloatVector.fromArray(F, rows, j + 3 * STRIDE);
            FloatVector fifth = FloatVector.fromArray(F, rows, j + 5 * STRIDE);
            FloatVector seventh = FloatVector.fromArray(F, rows, j + 7 * STRIDE);
            FloatVector p = seventh.fma(
                    FloatVector.broadcast(F, C7),
                    fifth.fma(FloatVector.broadcast(F, C5), third.fma(FloatVector.broadcast(F, C3), first.mul(C1))));
            FloatVector q = seventh.fma(
                    FloatVector.broadcast(F, -C5),
                    fifth.fma(FloatVector.broadcast(F, -C1), third.fma(FloatVector.broadcast(F, -C7), first.mul(C3))));
            FloatVector r = seventh.fma(
                    FloatVector.broadcast(F, C3),
                    fifth.fma(FloatVector.broadcast(F, C7), third.fma(FloatVector.broadcast(F, -C1), first.mul(C5))));
            FloatVector s = seventh.fma(
                    FloatVector.broadcast(F, -C1),
                    fifth.fma(FloatVector.broadcast(F, C3), third.fma(FloatVector.broadcast(F, -C5), first.mul(C7))));
            outer.add(outerBend).add(p).mul(w).intoArray(rows, j);
            outer.add(outerBend).sub(p).mul(w).intoArray(rows, j + 7 * STRIDE);
            inner.add(innerBend).add(q).mul(w).intoArray(rows, j + STRIDE);
            inner.add(innerBend).sub(q).mul(w).intoArray(rows, j + 6 * STRIDE);
            inner.sub(innerBend).add(r).mul(w).intoArray(rows, j + 2 * STRIDE);
            inner.sub(innerBend).sub(r).mul(w).intoArray(rows, j + 5 * STRIDE);
            outer.sub(outerBend).add(s).mul(w).intoArray(rows, j + 3 * STRIDE);
            outer.sub(outerBend).sub(s).mul(w).intoArray(rows, j + 4 * STRIDE);
        }
    }

    @Override
    public void threshold(
            float[] rows, int at, int count, float[] precision, float[] kept, float start, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector slope = FloatVector.fromArray(F, precision, i);
            FloatVector sum = FloatVector.fromArray(F, kept, i);
            for (int k = 0; k < count * STRIDE; k += STRIDE) {
                FloatVector c = FloatVector.fromArray(F, rows, at + k + i - from);
                FloatVector gain = c.mul(c)
                        .fma(slope, FloatVector.broadcast(F, -start))
                        .reinterpretAsInts()
                        .max(0)
                        .min(bits(1))
                        .reinterpretAsFloats();
                c.mul(gain).intoArray(rows, at + k + i - from);
                sum = gain.fma(gain, sum);
            }
            sum.intoArray(kept, i);
        }
    }

    @Override
    public void wiener(
            float[] rows, float[] pilot, int at, int count, float[] precision, float[] kept, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector slope = FloatVector.fromArray(F, precision, i);
            FloatVector sum = FloatVector.fromArray(F, kept, i);
            for (int k = 0; k < count * STRIDE; k += STRIDE) {
                FloatVector c = FloatVector.fromArray(F, pilot, at + k + i - from);
                FloatVector power = c.mul(c).mul(slope);
                FloatVector gain = power.mul(IntVector.broadcast(I, INVERSE_BITS)
                                .sub(power.add(1).reinterpretAsInts())
                                .reinterpretAsFloats())
                        .reinterpretAsInts()
                        .min(bits(1))
                        .reinterpretAsFloats();
                FloatVector.fromArray(F, rows, at + k + i - from).mul(gain).intoArray(rows, at + k + i - from);
                sum = gain.fma(gain, sum);
            }
            sum.intoArray(kept, i);
        }
    }

    @Override
    public void gather(float[] rows, int at, int step, float[] out, int outAt, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            int j = at + i - from;
            FloatVector.fromArray(F, rows, j)
                    .add(FloatVector.fromArray(F, rows, j + step))
                    .add(FloatVector.fromArray(F, rows, j + 2 * step))
                    .add(FloatVector.fromArray(F, rows, j + 3 * step))
                    .add(FloatVector.fromArray(F, rows, j + 4 * step))
                    .add(FloatVector.fromArray(F, rows, j + 5 * step))
                    .add(FloatVector.fromArray(F, rows, j + 6 * step))
                    .add(FloatVector.fromArray(F, rows, j + 7 * step))
                    .intoArray(out, outAt + i - from);
        }
    }

    @Override
    public void inverse(float[] in, float[] out, float gain, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            IntVector.broadcast(I, INVERSE_BITS)
                    .sub(FloatVector.fromArray(F, in, i).reinterpretAsInts())
                    .reinterpretAsFloats()
                    .mul(gain)
                    .intoArray(out, i);
        }
    }

    @Override
    public void accumulate(float[] row, int at, float gain, float[] sum, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, row, at + i - from)
                    .fma(FloatVector.broadcast(F, gain), FloatVector.fromArray(F, sum, i))
                    .intoArray(sum, i);
        }
    }
}
