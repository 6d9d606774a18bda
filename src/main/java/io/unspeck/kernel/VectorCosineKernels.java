package io.unspeck.kernel;

import static io.unspeck.kernel.Lanes.F;
import static io.unspeck.kernel.Lanes.FLOATS;
import static io.unspeck.kernel.Lanes.ODD_LANES;
import static io.unspeck.kernel.Lanes.UPPER_HALF;
import static io.unspeck.kernel.Tile.STRIDE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/** A vector cannot be passed to a helper without being boxed, so each inverse has the butterflies written out. */
final class VectorCosineKernels extends CosineKernels {
    private static final int RUN_BITS = Integer.numberOfTrailingZeros(RUN);
    private static final int QUARTER = FLOATS / RUNS;

    /** Loads that are shifted against each other put the wanted values in different lanes; one shuffle sorts them. */
    private static final VectorShuffle<Float> DEALT =
            VectorShuffle.fromOp(F, lane -> lane % QUARTER * RUNS + lane / QUARTER);

    private static final VectorShuffle<Float> COLLECTED =
            VectorShuffle.fromOp(F, lane -> lane % RUNS * QUARTER + lane / RUNS);
    private static final VectorMask<Float> ODD_PAIRS = Lanes.where(lane -> lane / 2 % 2 == 1);
    private static final VectorMask<Float> ODD_QUARTERS = Lanes.where(lane -> lane / QUARTER % 2 == 1);

    @Override
    public void deal(float[] in, float[] out, int from, int to) {
        for (int i = 0; i < to - from; i += FLOATS) {
            int at = from + (i & -STRIDE) + (i & (RUN - 1)) * RUNS + (i >> RUN_BITS & (RUNS - 1));
            FloatVector.fromArray(F, in, at)
                    .blend(FloatVector.fromArray(F, in, at + FLOATS - 1), ODD_LANES)
                    .blend(
                            FloatVector.fromArray(F, in, at + 2 * (FLOATS - 1))
                                    .blend(FloatVector.fromArray(F, in, at + 3 * (FLOATS - 1)), ODD_LANES),
                            ODD_PAIRS)
                    .rearrange(DEALT)
                    .intoArray(out, from + i);
        }
    }

    @Override
    public void collect(float[] in, float[] out, int from, int to) {
        for (int i = 0; i < to - from; i += FLOATS) {
            int at = from + (i & -STRIDE) + ((i & (STRIDE - 1)) >> 2);
            FloatVector.fromArray(F, in, at)
                    .blend(FloatVector.fromArray(F, in, at + RUN - QUARTER), ODD_QUARTERS)
                    .blend(
                            FloatVector.fromArray(F, in, at + 2 * (RUN - QUARTER))
                                    .blend(FloatVector.fromArray(F, in, at + 3 * (RUN - QUARTER)), ODD_QUARTERS),
                            UPPER_HALF)
                    .rearrange(COLLECTED)
                    .intoArray(out, from + i);
        }
    }

    @Override
    public void transform(float[] in, int at, Layout layout, float[] out, int to) {
        int count = layout.count();
        int nextRun = layout.nextRun();
        int step = layout.nextFrequency();
        int[] samples = layout.samples();
        int at0 = at + samples[0];
        int at1 = at + samples[1];
        int at2 = at + samples[2];
        int at3 = at + samples[3];
        int at4 = at + samples[4];
        int at5 = at + samples[5];
        int at6 = at + samples[6];
        int at7 = at + samples[7];
        for (int i = 0; i < count; i += FLOATS) {
            int j = to + (i >> RUN_BITS) * nextRun + (i & (RUN - 1));
            FloatVector a = FloatVector.fromArray(F, in, at0 + i);
            FloatVector b = FloatVector.fromArray(F, in, at1 + i);
            FloatVector c = FloatVector.fromArray(F, in, at2 + i);
            FloatVector d = FloatVector.fromArray(F, in, at3 + i);
            FloatVector e = FloatVector.fromArray(F, in, at4 + i);
            FloatVector f = FloatVector.fromArray(F, in, at5 + i);
            FloatVector g = FloatVector.fromArray(F, in, at6 + i);
            FloatVector h = FloatVector.fromArray(F, in, at7 + i);
            FloatVector outer = a.add(h).add(d.add(e));
            FloatVector inner = b.add(g).add(c.add(f));
            FloatVector outerBend = a.add(h).sub(d.add(e));
            FloatVector innerBend = b.add(g).sub(c.add(f));
            outer.add(inner).mul(C4).intoArray(out, j);
            outer.sub(inner).mul(C4).intoArray(out, j + 4 * step);
            innerBend.fma(FloatVector.broadcast(F, C6), outerBend.mul(C2)).intoArray(out, j + 2 * step);
            innerBend.fma(FloatVector.broadcast(F, -C2), outerBend.mul(C6)).intoArray(out, j + 6 * step);
            FloatVector p = a.sub(h);
            FloatVector q = b.sub(g);
            FloatVector r = c.sub(f);
            FloatVector s = d.sub(e);
            s.fma(
                            FloatVector.broadcast(F, C7),
                            r.fma(FloatVector.broadcast(F, C5), q.fma(FloatVector.broadcast(F, C3), p.mul(C1))))
                    .intoArray(out, j + step);
            s.fma(
                            FloatVector.broadcast(F, -C5),
                            r.fma(FloatVector.broadcast(F, -C1), q.fma(FloatVector.broadcast(F, -C7), p.mul(C3))))
                    .intoArray(out, j + 3 * step);
            s.fma(
                            FloatVector.broadcast(F, C3),
                            r.fma(FloatVector.broadcast(F, C7), q.fma(FloatVector.broadcast(F, -C1), p.mul(C5))))
                    .intoArray(out, j + 5 * step);
            s.fma(
                            FloatVector.broadcast(F, -C1),
                            r.fma(FloatVector.broadcast(F, C3), q.fma(FloatVector.broadcast(F, -C5), p.mul(C7))))
                    .intoArray(out, j + 7 * step);
        }
    }

    @Override
    public void transformBack(float[] in, int at, Layout layout, float[] weights, float[] out, int to) {
        int count = layout.count();
        int nextRun = layout.nextRun();
        int step = layout.nextFrequency();
        int[] samples = layout.samples();
        int at0 = to + samples[0];
        int at1 = to + samples[1];
        int at2 = to + samples[2];
        int at3 = to + samples[3];
        int at4 = to + samples[4];
        int at5 = to + samples[5];
        int at6 = to + samples[6];
        int at7 = to + samples[7];
        for (int i = 0; i < count; i += FLOATS) {
            int j = at + (i >> RUN_BITS) * nextRun + (i & (RUN - 1));
            FloatVector weight = FloatVector.fromArray(F, weights, Tile.MARGIN + (i & (RUN - 1)));
            FloatVector level = FloatVector.fromArray(F, in, j);
            FloatVector fourth = FloatVector.fromArray(F, in, j + 4 * step);
            FloatVector second = FloatVector.fromArray(F, in, j + 2 * step);
            FloatVector sixth = FloatVector.fromArray(F, in, j + 6 * step);
            FloatVector first = FloatVector.fromArray(F, in, j + step);
            FloatVector third = FloatVector.fromArray(F, in, j + 3 * step);
            FloatVector fifth = FloatVector.fromArray(F, in, j + 5 * step);
            FloatVector seventh = FloatVector.fromArray(F, in, j + 7 * step);
            FloatVector outer = level.add(fourth).mul(C4);
            FloatVector inner = level.sub(fourth).mul(C4);
            FloatVector outerBend = sixth.fma(FloatVector.broadcast(F, C6), second.mul(C2));
            FloatVector innerBend = sixth.fma(FloatVector.broadcast(F, -C2), second.mul(C6));
            FloatVector p = seventh.fma(
                    FloatVector.broadcast(F, C7),
                    fifth.fma(FloatVector.broadcast(F, C5), third.fma(FloatVector.broadcast(F, C3), first.mul(C1))));
            outer.add(outerBend).add(p).mul(weight).intoArray(out, at0 + i);
            outer.add(outerBend).sub(p).mul(weight).intoArray(out, at7 + i);
            FloatVector q = seventh.fma(
                    FloatVector.broadcast(F, -C5),
                    fifth.fma(FloatVector.broadcast(F, -C1), third.fma(FloatVector.broadcast(F, -C7), first.mul(C3))));
            inner.add(innerBend).add(q).mul(weight).intoArray(out, at1 + i);
            inner.add(innerBend).sub(q).mul(weight).intoArray(out, at6 + i);
            FloatVector r = seventh.fma(
                    FloatVector.broadcast(F, C3),
                    fifth.fma(FloatVector.broadcast(F, C7), third.fma(FloatVector.broadcast(F, -C1), first.mul(C5))));
            inner.sub(innerBend).add(r).mul(weight).intoArray(out, at2 + i);
            inner.sub(innerBend).sub(r).mul(weight).intoArray(out, at5 + i);
            FloatVector s = seventh.fma(
                    FloatVector.broadcast(F, -C1),
                    fifth.fma(FloatVector.broadcast(F, C3), third.fma(FloatVector.broadcast(F, -C5), first.mul(C7))));
            outer.sub(outerBend).add(s).mul(weight).intoArray(out, at3 + i);
            outer.sub(outerBend).sub(s).mul(weight).intoArray(out, at4 + i);
        }
    }

    @Override
    public void addBack(float[] in, int at, Layout layout, float[] window, float[] out, int to) {
        int count = layout.count();
        int nextRun = layout.nextRun();
        int step = layout.nextFrequency();
        int[] samples = layout.samples();
        int at0 = to + samples[0];
        int at1 = to + samples[1];
        int at2 = to + samples[2];
        int at3 = to + samples[3];
        int at4 = to + samples[4];
        int at5 = to + samples[5];
        int at6 = to + samples[6];
        int at7 = to + samples[7];
        for (int i = 0; i < count; i += FLOATS) {
            int j = at + (i >> RUN_BITS) * nextRun + (i & (RUN - 1));
            FloatVector level = FloatVector.fromArray(F, in, j);
            FloatVector fourth = FloatVector.fromArray(F, in, j + 4 * step);
            FloatVector second = FloatVector.fromArray(F, in, j + 2 * step);
            FloatVector sixth = FloatVector.fromArray(F, in, j + 6 * step);
            FloatVector first = FloatVector.fromArray(F, in, j + step);
            FloatVector third = FloatVector.fromArray(F, in, j + 3 * step);
            FloatVector fifth = FloatVector.fromArray(F, in, j + 5 * step);
            FloatVector seventh = FloatVector.fromArray(F, in, j + 7 * step);
            FloatVector outer = level.add(fourth).mul(C4);
            FloatVector inner = level.sub(fourth).mul(C4);
            FloatVector outerBend = sixth.fma(FloatVector.broadcast(F, C6), second.mul(C2));
            FloatVector innerBend = sixth.fma(FloatVector.broadcast(F, -C2), second.mul(C6));
            FloatVector p = seventh.fma(
                    FloatVector.broadcast(F, C7),
                    fifth.fma(FloatVector.broadcast(F, C5), third.fma(FloatVector.broadcast(F, C3), first.mul(C1))));
            outer.add(outerBend)
                    .add(p)
                    .fma(FloatVector.broadcast(F, window[0]), FloatVector.fromArray(F, out, at0 + i))
                    .intoArray(out, at0 + i);
            outer.add(outerBend)
                    .sub(p)
                    .fma(FloatVector.broadcast(F, window[7]), FloatVector.fromArray(F, out, at7 + i))
                    .intoArray(out, at7 + i);
            FloatVector q = seventh.fma(
                    FloatVector.broadcast(F, -C5),
                    fifth.fma(FloatVector.broadcast(F, -C1), third.fma(FloatVector.broadcast(F, -C7), first.mul(C3))));
            inner.add(innerBend)
                    .add(q)
                    .fma(FloatVector.broadcast(F, window[1]), FloatVector.fromArray(F, out, at1 + i))
                    .intoArray(out, at1 + i);
            inner.add(innerBend)
                    .sub(q)
                    .fma(FloatVector.broadcast(F, window[6]), FloatVector.fromArray(F, out, at6 + i))
                    .intoArray(out, at6 + i);
            FloatVector r = seventh.fma(
                    FloatVector.broadcast(F, C3),
                    fifth.fma(FloatVector.broadcast(F, C7), third.fma(FloatVector.broadcast(F, -C1), first.mul(C5))));
            inner.sub(innerBend)
                    .add(r)
                    .fma(FloatVector.broadcast(F, window[2]), FloatVector.fromArray(F, out, at2 + i))
                    .intoArray(out, at2 + i);
            inner.sub(innerBend)
                    .sub(r)
                    .fma(FloatVector.broadcast(F, window[5]), FloatVector.fromArray(F, out, at5 + i))
                    .intoArray(out, at5 + i);
            FloatVector s = seventh.fma(
                    FloatVector.broadcast(F, -C1),
                    fifth.fma(FloatVector.broadcast(F, C3), third.fma(FloatVector.broadcast(F, -C5), first.mul(C7))));
            outer.sub(outerBend)
                    .add(s)
                    .fma(FloatVector.broadcast(F, window[3]), FloatVector.fromArray(F, out, at3 + i))
                    .intoArray(out, at3 + i);
            outer.sub(outerBend)
                    .sub(s)
                    .fma(FloatVector.broadcast(F, window[4]), FloatVector.fromArray(F, out, at4 + i))
                    .intoArray(out, at4 + i);
        }
    }

    @Override
    public void overlap(
            float[] in, int first, int second, float gain, float secondGain, float[] out, int to, int count) {
        for (int i = 0; i < count; i += FLOATS) {
            FloatVector.fromArray(F, in, first + i)
                    .fma(
                            FloatVector.broadcast(F, gain),
                            FloatVector.fromArray(F, in, second + i).mul(secondGain))
                    .intoArray(out, to + i);
        }
    }

    @Override
    public void addToRows(float[] row, int at, float[] window, float[] tile, int to) {
        for (int n = 0; n < SIDE; n++) {
            FloatVector gain = FloatVector.broadcast(F, window[n]);
            for (int x = 0, i = to + n * STRIDE; x < STRIDE; x += FLOATS) {
                FloatVector.fromArray(F, row, at + x)
                        .fma(gain, FloatVector.fromArray(F, tile, i + x))
                        .intoArray(tile, i + x);
            }
        }
    }
}
