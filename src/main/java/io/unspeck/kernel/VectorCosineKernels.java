package io.unspeck.kernel;

import static io.unspeck.kernel.Lanes.F;
import static io.unspeck.kernel.Lanes.FLOATS;
import static io.unspeck.kernel.Lanes.I;
import static io.unspeck.kernel.Lanes.UPPER_HALF;
import static io.unspeck.kernel.Tile.MARGIN;
import static io.unspeck.kernel.Tile.STRIDE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/** A vector cannot be passed to a helper without being boxed, so each pass has the butterflies written out. */
final class VectorCosineKernels extends CosineKernels {
    private static final int QUARTER = FLOATS / RUNS;

    /** Four loads, each moved so that a quarter of its lanes is wanted, are blended; one shuffle then orders the lanes. */
    private static final VectorShuffle<Integer> DEALT =
            VectorShuffle.fromOp(I, lane -> lane % QUARTER * RUNS + lane / QUARTER);

    private static final VectorShuffle<Integer> COLLECTED =
            VectorShuffle.fromOp(I, lane -> lane % RUNS * QUARTER + lane / RUNS);
    private static final int[] ODD_LANES = Lanes.where(lane -> lane % 2 == 1);
    private static final int[] ODD_PAIRS = Lanes.where(lane -> lane / 2 % 2 == 1);
    private static final int[] ODD_QUARTERS = Lanes.where(lane -> lane / QUARTER % 2 == 1);

    @Override
    public void transformDown(float[] tile, int at, float[] rows) {
        for (int j = MARGIN; j < MARGIN + STRIP; j += FLOATS) {
            int i = at + j - MARGIN;
            FloatVector a = FloatVector.fromArray(F, tile, i);
            FloatVector b = FloatVector.fromArray(F, tile, i + STRIDE);
            FloatVector c = FloatVector.fromArray(F, tile, i + 2 * STRIDE);
            FloatVector d = FloatVector.fromArray(F, tile, i + 3 * STRIDE);
            FloatVector e = FloatVector.fromArray(F, tile, i + 4 * STRIDE);
            FloatVector f = FloatVector.fromArray(F, tile, i + 5 * STRIDE);
            FloatVector g = FloatVector.fromArray(F, tile, i + 6 * STRIDE);
            FloatVector h = FloatVector.fromArray(F, tile, i + 7 * STRIDE);
            FloatVector outer = a.add(h).add(d.add(e));
            FloatVector inner = b.add(g).add(c.add(f));
            FloatVector outerBend = a.add(h).sub(d.add(e));
            FloatVector innerBend = b.add(g).sub(c.add(f));
            outer.add(inner).mul(C4).intoArray(rows, j);
            outer.sub(inner).mul(C4).intoArray(rows, j + 4 * STRIP);
            innerBend.fma(FloatVector.broadcast(F, C6), outerBend.mul(C2)).intoArray(rows, j + 2 * STRIP);
            innerBend.fma(FloatVector.broadcast(F, -C2), outerBend.mul(C6)).intoArray(rows, j + 6 * STRIP);
            FloatVector p = a.sub(h);
            FloatVector q = b.sub(g);
            FloatVector r = c.sub(f);
            FloatVector s = d.sub(e);
            s.fma(
                            FloatVector.broadcast(F, C7),
                            r.fma(FloatVector.broadcast(F, C5), q.fma(FloatVector.broadcast(F, C3), p.mul(C1))))
                    .intoArray(rows, j + STRIP);
            s.fma(
                            FloatVector.broadcast(F, -C5),
                            r.fma(FloatVector.broadcast(F, -C1), q.fma(FloatVector.broadcast(F, -C7), p.mul(C3))))
                    .intoArray(rows, j + 3 * STRIP);
            s.fma(
                            FloatVector.broadcast(F, C3),
                            r.fma(FloatVector.broadcast(F, C7), q.fma(FloatVector.broadcast(F, -C1), p.mul(C5))))
                    .intoArray(rows, j + 5 * STRIP);
            s.fma(
                            FloatVector.broadcast(F, -C1),
                            r.fma(FloatVector.broadcast(F, C3), q.fma(FloatVector.broadcast(F, -C5), p.mul(C7))))
                    .intoArray(rows, j + 7 * STRIP);
        }
    }

    @Override
    public void deal(float[] rows, float[] groups) {
        for (int run = 0; run < RUNS; run++) {
            dealRun(rows, MARGIN + run, groups, MARGIN + run * GROUP);
        }
    }

    private static void dealRun(float[] rows, int from, float[] groups, int to) {
        VectorMask<Integer> odd = IntVector.fromArray(I, ODD_LANES, 0).lt(0);
        VectorMask<Integer> pairs = IntVector.fromArray(I, ODD_PAIRS, 0).lt(0);
        for (int i = 0; i < GROUP; i += FLOATS) {
            int at = from + RUNS * i;
            IntVector a = FloatVector.fromArray(F, rows, at).reinterpretAsInts();
            IntVector b = FloatVector.fromArray(F, rows, at + FLOATS - 1).reinterpretAsInts();
            IntVector c = FloatVector.fromArray(F, rows, at + 2 * (FLOATS - 1)).reinterpretAsInts();
            IntVector d = FloatVector.fromArray(F, rows, at + 3 * (FLOATS - 1)).reinterpretAsInts();
            a.blend(b, odd)
                    .blend(c.blend(d, odd), pairs)
                    .rearrange(DEALT)
                    .reinterpretAsFloats()
                    .intoArray(groups, to + i);
        }
    }

    @Override
    public void transformAcross(float[] groups, float[] spectrum) {
        for (int j = MARGIN; j < MARGIN + GROUP; j += FLOATS) {
            FloatVector a = FloatVector.fromArray(F, groups, j);
            FloatVector b = FloatVector.fromArray(F, groups, j + GROUP);
            FloatVector c = FloatVector.fromArray(F, groups, j + 2 * GROUP);
            FloatVector d = FloatVector.fromArray(F, groups, j + 3 * GROUP);
            FloatVector e = FloatVector.fromArray(F, groups, j + 1);
            FloatVector f = FloatVector.fromArray(F, groups, j + GROUP + 1);
            FloatVector g = FloatVector.fromArray(F, groups, j + 2 * GROUP + 1);
            FloatVector h = FloatVector.fromArray(F, groups, j + 3 * GROUP + 1);
            FloatVector outer = a.add(h).add(d.add(e));
            FloatVector inner = b.add(g).add(c.add(f));
            FloatVector outerBend = a.add(h).sub(d.add(e));
            FloatVector innerBend = b.add(g).sub(c.add(f));
            outer.add(inner).mul(C4).intoArray(spectrum, j);
            outer.sub(inner).mul(C4).intoArray(spectrum, j + 4 * GROUP);
            innerBend.fma(FloatVector.broadcast(F, C6), outerBend.mul(C2)).intoArray(spectrum, j + 2 * GROUP);
            innerBend.fma(FloatVector.broadcast(F, -C2), outerBend.mul(C6)).intoArray(spectrum, j + 6 * GROUP);
            FloatVector p = a.sub(h);
            FloatVector q = b.sub(g);
            FloatVector r = c.sub(f);
            FloatVector s = d.sub(e);
            s.fma(
                            FloatVector.broadcast(F, C7),
                            r.fma(FloatVector.broadcast(F, C5), q.fma(FloatVector.broadcast(F, C3), p.mul(C1))))
                    .intoArray(spectrum, j + GROUP);
            s.fma(
                            FloatVector.broadcast(F, -C5),
                            r.fma(FloatVector.broadcast(F, -C1), q.fma(FloatVector.broadcast(F, -C7), p.mul(C3))))
                    .intoArray(spectrum, j + 3 * GROUP);
            s.fma(
                            FloatVector.broadcast(F, C3),
                            r.fma(FloatVector.broadcast(F, C7), q.fma(FloatVector.broadcast(F, -C1), p.mul(C5))))
                    .intoArray(spectrum, j + 5 * GROUP);
            s.fma(
                            FloatVector.broadcast(F, -C1),
                            r.fma(FloatVector.broadcast(F, C3), q.fma(FloatVector.broadcast(F, -C5), p.mul(C7))))
                    .intoArray(spectrum, j + 7 * GROUP);
        }
    }

    @Override
    public void transformBack(float[] spectrum, float[] columns) {
        for (int j = MARGIN; j < MARGIN + GROUP; j += FLOATS) {
            FloatVector level = FloatVector.fromArray(F, spectrum, j);
            FloatVector fourth = FloatVector.fromArray(F, spectrum, j + 4 * GROUP);
            FloatVector second = FloatVector.fromArray(F, spectrum, j + 2 * GROUP);
            FloatVector sixth = FloatVector.fromArray(F, spectrum, j + 6 * GROUP);
            FloatVector first = FloatVector.fromArray(F, spectrum, j + GROUP);
            FloatVector third = FloatVector.fromArray(F, spectrum, j + 3 * GROUP);
            FloatVector fifth = FloatVector.fromArray(F, spectrum, j + 5 * GROUP);
            FloatVector seventh = FloatVector.fromArray(F, spectrum, j + 7 * GROUP);
            FloatVector outer = level.add(fourth).mul(C4);
            FloatVector inner = level.sub(fourth).mul(C4);
            FloatVector outerBend = sixth.fma(FloatVector.broadcast(F, C6), second.mul(C2));
            FloatVector innerBend = sixth.fma(FloatVector.broadcast(F, -C2), second.mul(C6));
            FloatVector p = seventh.fma(
                    FloatVector.broadcast(F, C7),
                    fifth.fma(FloatVector.broadcast(F, C5), third.fma(FloatVector.broadcast(F, C3), first.mul(C1))));
            outer.add(outerBend).add(p).intoArray(columns, j);
            outer.add(outerBend).sub(p).intoArray(columns, j + 7 * GROUP);
            FloatVector q = seventh.fma(
                    FloatVector.broadcast(F, -C5),
                    fifth.fma(FloatVector.broadcast(F, -C1), third.fma(FloatVector.broadcast(F, -C7), first.mul(C3))));
            inner.add(innerBend).add(q).intoArray(columns, j + GROUP);
            inner.add(innerBend).sub(q).intoArray(columns, j + 6 * GROUP);
            FloatVector r = seventh.fma(
                    FloatVector.broadcast(F, C3),
                    fifth.fma(FloatVector.broadcast(F, C7), third.fma(FloatVector.broadcast(F, -C1), first.mul(C5))));
            inner.sub(innerBend).add(r).intoArray(columns, j + 2 * GROUP);
            inner.sub(innerBend).sub(r).intoArray(columns, j + 5 * GROUP);
            FloatVector s = seventh.fma(
                    FloatVector.broadcast(F, -C1),
                    fifth.fma(FloatVector.broadcast(F, C3), third.fma(FloatVector.broadcast(F, -C5), first.mul(C7))));
            outer.sub(outerBend).add(s).intoArray(columns, j + 3 * GROUP);
            outer.sub(outerBend).sub(s).intoArray(columns, j + 4 * GROUP);
        }
    }

    @Override
    public void overlap(float[] columns, float[] window) {
        for (int run = 0; run < RUNS; run++) {
            overlapRun(columns, MARGIN + run * GROUP, window, MARGIN + run * RUN);
        }
    }

    private static void overlapRun(float[] columns, int at, float[] window, int weights) {
        for (int b = 0; b < RUN; b += FLOATS) {
            FloatVector own = FloatVector.fromArray(F, window, weights + b);
            FloatVector before = FloatVector.fromArray(F, window, weights + b + STRIP);
            for (int k = 0; k < SIDE; k++) {
                int i = at + b + k * RUN;
                FloatVector.fromArray(F, columns, i)
                        .fma(
                                own,
                                FloatVector.fromArray(F, columns, i + RUNS * GROUP - 1)
                                        .mul(before))
                        .intoArray(columns, i);
            }
        }
    }

    @Override
    public void collect(float[] groups, float[] rows) {
        VectorMask<Integer> odd = IntVector.fromArray(I, ODD_QUARTERS, 0).lt(0);
        VectorMask<Integer> upper = IntVector.fromArray(I, UPPER_HALF, 0).lt(0);
        for (int i = 0; i < GROUP; i += QUARTER) {
            int at = MARGIN + i;
            IntVector a = FloatVector.fromArray(F, groups, at).reinterpretAsInts();
            IntVector b = FloatVector.fromArray(F, groups, at + GROUP - QUARTER).reinterpretAsInts();
            IntVector c =
                    FloatVector.fromArray(F, groups, at + 2 * (GROUP - QUARTER)).reinterpretAsInts();
            IntVector d =
                    FloatVector.fromArray(F, groups, at + 3 * (GROUP - QUARTER)).reinterpretAsInts();
            a.blend(b, odd)
                    .blend(c.blend(d, odd), upper)
                    .rearrange(COLLECTED)
                    .reinterpretAsFloats()
                    .intoArray(rows, MARGIN + RUNS * i);
        }
    }

    @Override
    public void addBack(float[] rows, float[] window, float[] tile, int to) {
        for (int j = MARGIN; j < MARGIN + STRIP; j += FLOATS) {
            int i = to + j - MARGIN;
            FloatVector level = FloatVector.fromArray(F, rows, j);
            FloatVector fourth = FloatVector.fromArray(F, rows, j + 4 * STRIP);
            FloatVector second = FloatVector.fromArray(F, rows, j + 2 * STRIP);
            FloatVector sixth = FloatVector.fromArray(F, rows, j + 6 * STRIP);
            FloatVector first = FloatVector.fromArray(F, rows, j + STRIP);
            FloatVector third = FloatVector.fromArray(F, rows, j + 3 * STRIP);
            FloatVector fifth = FloatVector.fromArray(F, rows, j + 5 * STRIP);
            FloatVector seventh = FloatVector.fromArray(F, rows, j + 7 * STRIP);
            FloatVector outer = level.add(fourth).mul(C4);
            FloatVector inner = level.sub(fourth).mul(C4);
            FloatVector outerBend = sixth.fma(FloatVector.broadcast(F, C6), second.mul(C2));
            FloatVector innerBend = sixth.fma(FloatVector.broadcast(F, -C2), second.mul(C6));
            FloatVector p = seventh.fma(
                    FloatVector.broadcast(F, C7),
                    fifth.fma(FloatVector.broadcast(F, C5), third.fma(FloatVector.broadcast(F, C3), first.mul(C1))));
            outer.add(outerBend)
                    .add(p)
                    .fma(FloatVector.broadcast(F, window[0]), FloatVector.fromArray(F, tile, i))
                    .intoArray(tile, i);
            outer.add(outerBend)
                    .sub(p)
                    .fma(FloatVector.broadcast(F, window[7]), FloatVector.fromArray(F, tile, i + 7 * STRIDE))
                    .intoArray(tile, i + 7 * STRIDE);
            FloatVector q = seventh.fma(
                    FloatVector.broadcast(F, -C5),
                    fifth.fma(FloatVector.broadcast(F, -C1), third.fma(FloatVector.broadcast(F, -C7), first.mul(C3))));
            inner.add(innerBend)
                    .add(q)
                    .fma(FloatVector.broadcast(F, window[1]), FloatVector.fromArray(F, tile, i + STRIDE))
                    .intoArray(tile, i + STRIDE);
            inner.add(innerBend)
                    .sub(q)
                    .fma(FloatVector.broadcast(F, window[6]), FloatVector.fromArray(F, tile, i + 6 * STRIDE))
                    .intoArray(tile, i + 6 * STRIDE);
            FloatVector r = seventh.fma(
                    FloatVector.broadcast(F, C3),
                    fifth.fma(FloatVector.broadcast(F, C7), third.fma(FloatVector.broadcast(F, -C1), first.mul(C5))));
            inner.sub(innerBend)
                    .add(r)
                    .fma(FloatVector.broadcast(F, window[2]), FloatVector.fromArray(F, tile, i + 2 * STRIDE))
                    .intoArray(tile, i + 2 * STRIDE);
            inner.sub(innerBend)
                    .sub(r)
                    .fma(FloatVector.broadcast(F, window[5]), FloatVector.fromArray(F, tile, i + 5 * STRIDE))
                    .intoArray(tile, i + 5 * STRIDE);
            FloatVector s = seventh.fma(
                    FloatVector.broadcast(F, -C1),
                    fifth.fma(FloatVector.broadcast(F, C3), third.fma(FloatVector.broadcast(F, -C5), first.mul(C7))));
            outer.sub(outerBend)
                    .add(s)
                    .fma(FloatVector.broadcast(F, window[3]), FloatVector.fromArray(F, tile, i + 3 * STRIDE))
                    .intoArray(tile, i + 3 * STRIDE);
            outer.sub(outerBend)
                    .sub(s)
                    .fma(FloatVector.broadcast(F, window[4]), FloatVector.fromArray(F, tile, i + 4 * STRIDE))
                    .intoArray(tile, i + 4 * STRIDE);
        }
    }
}
