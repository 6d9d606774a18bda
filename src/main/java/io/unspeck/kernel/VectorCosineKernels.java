package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.LEAD;
import static io.unspeck.kernel.Tile.MARGIN;
import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.I;
import static io.unspeck.kernel.VectorShapes.UPPER_HALF;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * The vector twin of {@link CosineKernels}. A vector that is passed to a helper is boxed, so each pass has the
 * butterflies written out.
 */
final class VectorCosineKernels extends CosineKernels {
    private static final int QUARTER = FLOATS / PHASES;
    private static final int RUN_BITS = Integer.numberOfTrailingZeros(RUN);

    /** So many values are deinterleaved at a time, which stay in the first-level cache for all four phases. */
    private static final int BATCH = 16 * STRIDE;

    /** Four loads, each moved so that a quarter of its lanes is wanted, are blended; one shuffle then orders the lanes. */
    private static final VectorShuffle<Integer> DEINTERLEAVED =
            VectorShuffle.fromOp(I, lane -> lane % QUARTER * PHASES + lane / QUARTER);

    private static final VectorShuffle<Integer> INTERLEAVED =
            VectorShuffle.fromOp(I, lane -> lane % PHASES * QUARTER + lane / PHASES);
    private static final int[] ODD_LANES = VectorShapes.where(lane -> lane % 2 == 1);
    private static final int[] ODD_PAIRS = VectorShapes.where(lane -> lane / 2 % 2 == 1);
    private static final int[] ODD_QUARTERS = VectorShapes.where(lane -> lane / QUARTER % 2 == 1);

    @Override
    public void deinterleave(float[] tile, float[] phases, int from, int to) {
        for (int at = from; at < to; at += BATCH) {
            for (int run = 0; run < PHASES; run++) {
                deinterleavePhase(
                        tile, at + run, phases, deinterleavedIndex(at + run), Math.min(BATCH, to - at) / PHASES);
            }
        }
    }

    private static void deinterleavePhase(float[] tile, int from, float[] phases, int to, int count) {
        VectorMask<Integer> odd = IntVector.fromArray(I, ODD_LANES, 0).lt(0);
        VectorMask<Integer> pairs = IntVector.fromArray(I, ODD_PAIRS, 0).lt(0);
        for (int i = 0; i < count; i += FLOATS) {
            int at = from + PHASES * i;
            IntVector a = FloatVector.fromArray(F, tile, at).reinterpretAsInts();
            IntVector b = FloatVector.fromArray(F, tile, at + FLOATS - 1).reinterpretAsInts();
            IntVector c = FloatVector.fromArray(F, tile, at + 2 * (FLOATS - 1)).reinterpretAsInts();
            IntVector d = FloatVector.fromArray(F, tile, at + 3 * (FLOATS - 1)).reinterpretAsInts();
            a.blend(b, odd)
                    .blend(c.blend(d, odd), pairs)
                    .rearrange(DEINTERLEAVED)
                    .reinterpretAsFloats()
                    .intoArray(phases, to + i);
        }
    }

    @Override
    public void transformDown(float[] phases, int at, float[] groups) {
        for (int n = 0; n < STRIP; n += FLOATS) {
            // This is deinterleavedIndex(), written out here and in addBack: a call in the loop would spill the
            // vectors.
            int place = at - LEAD + (n >> RUN_BITS);
            int i = LEAD + (place & (PHASES - 1)) * PHASE_LENGTH + (place >> PHASE_BITS) + (n & (RUN - 1));
            int j = MARGIN + (n >> RUN_BITS) * GROUP + (n & (RUN - 1));
            FloatVector a = FloatVector.fromArray(F, phases, i);
            FloatVector b = FloatVector.fromArray(F, phases, i + PHASE_STRIDE);
            FloatVector c = FloatVector.fromArray(F, phases, i + 2 * PHASE_STRIDE);
            FloatVector d = FloatVector.fromArray(F, phases, i + 3 * PHASE_STRIDE);
            FloatVector e = FloatVector.fromArray(F, phases, i + 4 * PHASE_STRIDE);
            FloatVector f = FloatVector.fromArray(F, phases, i + 5 * PHASE_STRIDE);
            FloatVector g = FloatVector.fromArray(F, phases, i + 6 * PHASE_STRIDE);
            FloatVector h = FloatVector.fromArray(F, phases, i + 7 * PHASE_STRIDE);
            FloatVector outer = a.add(h).add(d.add(e));
            FloatVector inner = b.add(g).add(c.add(f));
            FloatVector outerBend = a.add(h).sub(d.add(e));
            FloatVector innerBend = b.add(g).sub(c.add(f));
            outer.add(inner).mul(C4).intoArray(groups, j);
            outer.sub(inner).mul(C4).intoArray(groups, j + 4 * RUN);
            innerBend.fma(FloatVector.broadcast(F, C6), outerBend.mul(C2)).intoArray(groups, j + 2 * RUN);
            innerBend.fma(FloatVector.broadcast(F, -C2), outerBend.mul(C6)).intoArray(groups, j + 6 * RUN);
            FloatVector p = a.sub(h);
            FloatVector q = b.sub(g);
            FloatVector r = c.sub(f);
            FloatVector s = d.sub(e);
            s.fma(
                            FloatVector.broadcast(F, C7),
                            r.fma(FloatVector.broadcast(F, C5), q.fma(FloatVector.broadcast(F, C3), p.mul(C1))))
                    .intoArray(groups, j + RUN);
            s.fma(
                            FloatVector.broadcast(F, -C5),
                            r.fma(FloatVector.broadcast(F, -C1), q.fma(FloatVector.broadcast(F, -C7), p.mul(C3))))
                    .intoArray(groups, j + 3 * RUN);
            s.fma(
                            FloatVector.broadcast(F, C3),
                            r.fma(FloatVector.broadcast(F, C7), q.fma(FloatVector.broadcast(F, -C1), p.mul(C5))))
                    .intoArray(groups, j + 5 * RUN);
            s.fma(
                            FloatVector.broadcast(F, -C1),
                            r.fma(FloatVector.broadcast(F, C3), q.fma(FloatVector.broadcast(F, -C5), p.mul(C7))))
                    .intoArray(groups, j + 7 * RUN);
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
        for (int run = 0; run < PHASES; run++) {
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
                                FloatVector.fromArray(F, columns, i + PHASES * GROUP - 1)
                                        .mul(before))
                        .intoArray(columns, i);
            }
        }
    }

    @Override
    public void addBack(float[] groups, float[] window, float[] phases, int to) {
        for (int n = 0; n < STRIP; n += FLOATS) {
            int place = to - LEAD + (n >> RUN_BITS);
            int i = LEAD + (place & (PHASES - 1)) * PHASE_LENGTH + (place >> PHASE_BITS) + (n & (RUN - 1));
            int j = MARGIN + (n >> RUN_BITS) * GROUP + (n & (RUN - 1));
            FloatVector level = FloatVector.fromArray(F, groups, j);
            FloatVector fourth = FloatVector.fromArray(F, groups, j + 4 * RUN);
            FloatVector second = FloatVector.fromArray(F, groups, j + 2 * RUN);
            FloatVector sixth = FloatVector.fromArray(F, groups, j + 6 * RUN);
            FloatVector first = FloatVector.fromArray(F, groups, j + RUN);
            FloatVector third = FloatVector.fromArray(F, groups, j + 3 * RUN);
            FloatVector fifth = FloatVector.fromArray(F, groups, j + 5 * RUN);
            FloatVector seventh = FloatVector.fromArray(F, groups, j + 7 * RUN);
            FloatVector outer = level.add(fourth).mul(C4);
            FloatVector inner = level.sub(fourth).mul(C4);
            FloatVector outerBend = sixth.fma(FloatVector.broadcast(F, C6), second.mul(C2));
            FloatVector innerBend = sixth.fma(FloatVector.broadcast(F, -C2), second.mul(C6));
            FloatVector p = seventh.fma(
                    FloatVector.broadcast(F, C7),
                    fifth.fma(FloatVector.broadcast(F, C5), third.fma(FloatVector.broadcast(F, C3), first.mul(C1))));
            outer.add(outerBend)
                    .add(p)
                    .fma(FloatVector.broadcast(F, window[0]), FloatVector.fromArray(F, phases, i))
                    .intoArray(phases, i);
            outer.add(outerBend)
                    .sub(p)
                    .fma(FloatVector.broadcast(F, window[7]), FloatVector.fromArray(F, phases, i + 7 * PHASE_STRIDE))
                    .intoArray(phases, i + 7 * PHASE_STRIDE);
            FloatVector q = seventh.fma(
                    FloatVector.broadcast(F, -C5),
                    fifth.fma(FloatVector.broadcast(F, -C1), third.fma(FloatVector.broadcast(F, -C7), first.mul(C3))));
            inner.add(innerBend)
                    .add(q)
                    .fma(FloatVector.broadcast(F, window[1]), FloatVector.fromArray(F, phases, i + PHASE_STRIDE))
                    .intoArray(phases, i + PHASE_STRIDE);
            inner.add(innerBend)
                    .sub(q)
                    .fma(FloatVector.broadcast(F, window[6]), FloatVector.fromArray(F, phases, i + 6 * PHASE_STRIDE))
                    .intoArray(phases, i + 6 * PHASE_STRIDE);
            FloatVector r = seventh.fma(
                    FloatVector.broadcast(F, C3),
                    fifth.fma(FloatVector.broadcast(F, C7), third.fma(FloatVector.broadcast(F, -C1), first.mul(C5))));
            inner.sub(innerBend)
                    .add(r)
                    .fma(FloatVector.broadcast(F, window[2]), FloatVector.fromArray(F, phases, i + 2 * PHASE_STRIDE))
                    .intoArray(phases, i + 2 * PHASE_STRIDE);
            inner.sub(innerBend)
                    .sub(r)
                    .fma(FloatVector.broadcast(F, window[5]), FloatVector.fromArray(F, phases, i + 5 * PHASE_STRIDE))
                    .intoArray(phases, i + 5 * PHASE_STRIDE);
            FloatVector s = seventh.fma(
                    FloatVector.broadcast(F, -C1),
                    fifth.fma(FloatVector.broadcast(F, C3), third.fma(FloatVector.broadcast(F, -C5), first.mul(C7))));
            outer.sub(outerBend)
                    .add(s)
                    .fma(FloatVector.broadcast(F, window[3]), FloatVector.fromArray(F, phases, i + 3 * PHASE_STRIDE))
                    .intoArray(phases, i + 3 * PHASE_STRIDE);
            outer.sub(outerBend)
                    .sub(s)
                    .fma(FloatVector.broadcast(F, window[4]), FloatVector.fromArray(F, phases, i + 4 * PHASE_STRIDE))
                    .intoArray(phases, i + 4 * PHASE_STRIDE);
        }
    }

    @Override
    public void compareCells(float[] phases, float[] others, int at, float[] squares, float[] sums) {
        for (int b = 0; b < RUN; b += FLOATS) {
            compareLanes(phases, others, at + PHASES * b, squares, sums, MARGIN + b);
        }
    }

    private static void compareLanes(float[] phases, float[] others, int at, float[] squares, float[] sums, int to) {
        FloatVector upperSquares = FloatVector.zero(F);
        FloatVector lowerSquares = upperSquares;
        FloatVector total = upperSquares;
        for (int n = 0; n < PHASES * SIDE / 2; n++) {
            int place = at - LEAD + (n & (PHASES - 1)) + (n >> PHASE_BITS) * STRIDE;
            int i = LEAD + (place & (PHASES - 1)) * PHASE_LENGTH + (place >> PHASE_BITS);
            int j = i + SIDE / 2 * PHASE_STRIDE;
            FloatVector upper = FloatVector.fromArray(F, phases, i);
            FloatVector lower = FloatVector.fromArray(F, phases, j);
            total = total.add(upper.add(lower));
            upper = upper.sub(FloatVector.fromArray(F, others, i));
            lower = lower.sub(FloatVector.fromArray(F, others, j));
            upperSquares = upper.fma(upper, upperSquares);
            lowerSquares = lower.fma(lower, lowerSquares);
        }
        upperSquares.add(lowerSquares).intoArray(squares, to);
        total.intoArray(sums, to);
    }

    @Override
    public void addBlend(
            float[] phases, float[] others, float share, float[] across, float[] down, float[] sums, int at) {
        FloatVector shares = FloatVector.broadcast(F, share);
        for (int n = 0; n < STRIP; n += FLOATS) {
            int place = at - LEAD + (n >> RUN_BITS);
            int top = LEAD + (place & (PHASES - 1)) * PHASE_LENGTH + (place >> PHASE_BITS) + (n & (RUN - 1));
            FloatVector weight = FloatVector.fromArray(F, across, MARGIN + n)
                    .add(FloatVector.fromArray(F, across, MARGIN + n + STRIP));
            for (int y = 0; y < SIDE; y++) {
                int i = top + y * PHASE_STRIDE;
                FloatVector other = FloatVector.fromArray(F, others, i);
                FloatVector.fromArray(F, phases, i)
                        .sub(other)
                        .fma(shares, other)
                        .fma(weight.mul(down[y]), FloatVector.fromArray(F, sums, i))
                        .intoArray(sums, i);
            }
        }
    }

    @Override
    public void interleave(float[] phases, float[] tile, int from, int to) {
        VectorMask<Integer> odd = IntVector.fromArray(I, ODD_QUARTERS, 0).lt(0);
        VectorMask<Integer> upper = IntVector.fromArray(I, UPPER_HALF, 0).lt(0);
        int first = deinterleavedIndex(from);
        for (int i = 0, count = (to - from) / PHASES; i < count; i += QUARTER) {
            int at = first + i;
            IntVector a = FloatVector.fromArray(F, phases, at).reinterpretAsInts();
            IntVector b = FloatVector.fromArray(F, phases, at + PHASE_LENGTH - QUARTER)
                    .reinterpretAsInts();
            IntVector c = FloatVector.fromArray(F, phases, at + 2 * (PHASE_LENGTH - QUARTER))
                    .reinterpretAsInts();
            IntVector d = FloatVector.fromArray(F, phases, at + 3 * (PHASE_LENGTH - QUARTER))
                    .reinterpretAsInts();
            a.blend(b, odd)
                    .blend(c.blend(d, odd), upper)
                    .rearrange(INTERLEAVED)
                    .reinterpretAsFloats()
                    .intoArray(tile, from + PHASES * i);
        }
    }
}
