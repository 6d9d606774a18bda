package io.unspeck.kernel;

import static io.unspeck.kernel.Lanes.F;
import static io.unspeck.kernel.Lanes.FLOATS;
import static io.unspeck.kernel.Lanes.I;
import static io.unspeck.kernel.Lanes.UPPER_HALF;
import static io.unspeck.kernel.Tile.MARGIN;
import static io.unspeck.kernel.Tile.STRIDE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorShuffle;

/** A vector cannot be passed to a helper without being boxed, so each pass has the butterflies written out. */
final class VectorCosineKernels extends CosineKernels {
    private static final int QUARTER = FLOATS / RUNS;

    /**
     * Dealing four vectors sorts each into quarters, in an order of its own; blends then gather each run's quarters, and
     * swapping those puts them in order.
     */
    private static final VectorShuffle<Integer> SORT_0 = sorting(0);

    private static final VectorShuffle<Integer> SORT_1 = sorting(1);
    private static final VectorShuffle<Integer> SORT_2 = sorting(2);
    private static final VectorShuffle<Integer> SORT_3 = sorting(3);
    private static final VectorShuffle<Integer> SWAP_1 = VectorShuffle.fromOp(I, lane -> lane ^ QUARTER);
    private static final VectorShuffle<Integer> SWAP_2 = VectorShuffle.fromOp(I, lane -> lane ^ (2 * QUARTER));
    private static final VectorShuffle<Integer> SWAP_3 = VectorShuffle.fromOp(I, lane -> lane ^ (3 * QUARTER));
    private static final VectorShuffle<Integer> UNSORT_0 = unsorting(0);
    private static final VectorShuffle<Integer> UNSORT_1 = unsorting(1);
    private static final VectorShuffle<Integer> UNSORT_2 = unsorting(2);
    private static final VectorShuffle<Integer> UNSORT_3 = unsorting(3);
    private static final int[] ODD_QUARTERS = Lanes.where(lane -> lane / QUARTER % 2 == 1);

    private static VectorShuffle<Integer> sorting(int vector) {
        return VectorShuffle.fromOp(I, lane -> lane % QUARTER * RUNS + (lane / QUARTER ^ vector));
    }

    private static VectorShuffle<Integer> unsorting(int vector) {
        return VectorShuffle.fromOp(I, lane -> (lane % RUNS ^ vector) * QUARTER + lane / RUNS);
    }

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
    public void deal(float[] rows, int[] groups) {
        IntVector odd = IntVector.fromArray(I, ODD_QUARTERS, 0);
        IntVector upper = IntVector.fromArray(I, UPPER_HALF, 0);
        for (int i = 0; i < GROUP; i += FLOATS) {
            int at = MARGIN + RUNS * i;
            IntVector a = FloatVector.fromArray(F, rows, at).reinterpretAsInts().rearrange(SORT_0);
            IntVector b = FloatVector.fromArray(F, rows, at + FLOATS)
                    .reinterpretAsInts()
                    .rearrange(SORT_1);
            IntVector c = FloatVector.fromArray(F, rows, at + 2 * FLOATS)
                    .reinterpretAsInts()
                    .rearrange(SORT_2);
            IntVector d = FloatVector.fromArray(F, rows, at + 3 * FLOATS)
                    .reinterpretAsInts()
                    .rearrange(SORT_3);
            IntVector ab = a.bitwiseBlend(b, odd);
            IntVector ba = b.bitwiseBlend(a, odd);
            IntVector cd = c.bitwiseBlend(d, odd);
            IntVector dc = d.bitwiseBlend(c, odd);
            int to = MARGIN + i;
            ab.bitwiseBlend(cd, upper).intoArray(groups, to);
            ba.bitwiseBlend(dc, upper).rearrange(SWAP_1).intoArray(groups, to + GROUP);
            cd.bitwiseBlend(ab, upper).rearrange(SWAP_2).intoArray(groups, to + 2 * GROUP);
            dc.bitwiseBlend(ba, upper).rearrange(SWAP_3).intoArray(groups, to + 3 * GROUP);
        }
    }

    @Override
    public void transformAcross(int[] groups, float[] spectrum) {
        for (int j = MARGIN; j < MARGIN + GROUP; j += FLOATS) {
            FloatVector a = IntVector.fromArray(I, groups, j).reinterpretAsFloats();
            FloatVector b = IntVector.fromArray(I, groups, j + GROUP).reinterpretAsFloats();
            FloatVector c = IntVector.fromArray(I, groups, j + 2 * GROUP).reinterpretAsFloats();
            FloatVector d = IntVector.fromArray(I, groups, j + 3 * GROUP).reinterpretAsFloats();
            FloatVector e = IntVector.fromArray(I, groups, j + 1).reinterpretAsFloats();
            FloatVector f = IntVector.fromArray(I, groups, j + GROUP + 1).reinterpretAsFloats();
            FloatVector g = IntVector.fromArray(I, groups, j + 2 * GROUP + 1).reinterpretAsFloats();
            FloatVector h = IntVector.fromArray(I, groups, j + 3 * GROUP + 1).reinterpretAsFloats();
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
    public void collect(float[] columns, float[] window, int[] rows) {
        IntVector odd = IntVector.fromArray(I, ODD_QUARTERS, 0);
        IntVector upper = IntVector.fromArray(I, UPPER_HALF, 0);
        for (int i = 0; i < GROUP; i += FLOATS) {
            int at = MARGIN + i;
            int lane = MARGIN + (i & (RUN - 1));
            IntVector a = FloatVector.fromArray(F, columns, at)
                    .fma(
                            FloatVector.fromArray(F, window, lane),
                            FloatVector.fromArray(F, columns, at + 4 * GROUP - 1)
                                    .mul(FloatVector.fromArray(F, window, lane + 4 * RUN)))
                    .reinterpretAsInts();
            IntVector b = FloatVector.fromArray(F, columns, at + GROUP)
                    .fma(
                            FloatVector.fromArray(F, window, lane + RUN),
                            FloatVector.fromArray(F, columns, at + 5 * GROUP - 1)
                                    .mul(FloatVector.fromArray(F, window, lane + 5 * RUN)))
                    .reinterpretAsInts()
                    .rearrange(SWAP_1);
            IntVector c = FloatVector.fromArray(F, columns, at + 2 * GROUP)
                    .fma(
                            FloatVector.fromArray(F, window, lane + 2 * RUN),
                            FloatVector.fromArray(F, columns, at + 6 * GROUP - 1)
                                    .mul(FloatVector.fromArray(F, window, lane + 6 * RUN)))
                    .reinterpretAsInts()
                    .rearrange(SWAP_2);
            IntVector d = FloatVector.fromArray(F, columns, at + 3 * GROUP)
                    .fma(
                            FloatVector.fromArray(F, window, lane + 3 * RUN),
                            FloatVector.fromArray(F, columns, at + 7 * GROUP - 1)
                                    .mul(FloatVector.fromArray(F, window, lane + 7 * RUN)))
                    .reinterpretAsInts()
                    .rearrange(SWAP_3);

            IntVector ac = a.bitwiseBlend(c, upper);
            IntVector ca = c.bitwiseBlend(a, upper);
            IntVector bd = b.bitwiseBlend(d, upper);
            IntVector db = d.bitwiseBlend(b, upper);
            int to = MARGIN + RUNS * i;
            ac.bitwiseBlend(bd, odd).rearrange(UNSORT_0).intoArray(rows, to);
            bd.bitwiseBlend(ac, odd).rearrange(UNSORT_1).intoArray(rows, to + FLOATS);
            ca.bitwiseBlend(db, odd).rearrange(UNSORT_2).intoArray(rows, to + 2 * FLOATS);
            db.bitwiseBlend(ca, odd).rearrange(UNSORT_3).intoArray(rows, to + 3 * FLOATS);
        }
    }

    @Override
    public void addBack(int[] rows, float[] window, float[] tile, int to) {
        for (int j = MARGIN; j < MARGIN + STRIP; j += FLOATS) {
            int i = to + j - MARGIN;
            FloatVector level = IntVector.fromArray(I, rows, j).reinterpretAsFloats();
            FloatVector fourth = IntVector.fromArray(I, rows, j + 4 * STRIP).reinterpretAsFloats();
            FloatVector second = IntVector.fromArray(I, rows, j + 2 * STRIP).reinterpretAsFloats();
            FloatVector sixth = IntVector.fromArray(I, rows, j + 6 * STRIP).reinterpretAsFloats();
            FloatVector first = IntVector.fromArray(I, rows, j + STRIP).reinterpretAsFloats();
            FloatVector third = IntVector.fromArray(I, rows, j + 3 * STRIP).reinterpretAsFloats();
            FloatVector fifth = IntVector.fromArray(I, rows, j + 5 * STRIP).reinterpretAsFloats();
            FloatVector seventh = IntVector.fromArray(I, rows, j + 7 * STRIP).reinterpretAsFloats();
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
