package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.Lanes.F;
import static io.unspeck.kernel.Lanes.FLOATS;
import static io.unspeck.kernel.Lanes.S;
import static io.unspeck.kernel.Lanes.WORDS;
import static io.unspeck.kernel.Lanes.bits;
import static io.unspeck.kernel.Tile.STRIDE;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

final class VectorFlawKernels extends FlawKernels {
    @Override
    public int nextSuspect(short[] words, int depth, int contrast, int from, int to) {
        short shift = (short) (depth - 8);
        for (int i = from; i < to; i += WORDS) {
            ShortVector above = ShortVector.fromArray(S, words, i - 2 * STRIDE).lanewise(VectorOperators.ASHR, shift);
            ShortVector below = ShortVector.fromArray(S, words, i + 2 * STRIDE).lanewise(VectorOperators.ASHR, shift);
            ShortVector own = ShortVector.fromArray(S, words, i).lanewise(VectorOperators.ASHR, shift);
            ShortVector limit = above.sub(below).abs().mul((short) 4).add((short) (2 * contrast));
            if (limit.lt(own.add(own).sub(above).sub(below).abs()).anyTrue()) {
                return super.nextSuspect(words, depth, contrast, i, to);
            }
        }
        return to;
    }

    @Override
    public void offColumn(float[] in, float[] out, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector a = FloatVector.fromArray(F, in, i - 2 * STRIDE).add(LIFT);
            FloatVector b = FloatVector.fromArray(F, in, i - STRIDE).add(LIFT);
            FloatVector c = FloatVector.fromArray(F, in, i + STRIDE).add(LIFT);
            FloatVector d = FloatVector.fromArray(F, in, i + 2 * STRIDE).add(LIFT);
            FloatVector own = FloatVector.fromArray(F, in, i).add(LIFT);
            FloatVector p = a.reinterpretAsInts()
                    .min(b.reinterpretAsInts())
                    .max(c.reinterpretAsInts().min(d.reinterpretAsInts()))
                    .reinterpretAsFloats();
            FloatVector q = a.reinterpretAsInts()
                    .max(b.reinterpretAsInts())
                    .min(c.reinterpretAsInts().max(d.reinterpretAsInts()))
                    .reinterpretAsFloats();
            own.sub(p.reinterpretAsInts()
                            .min(q.reinterpretAsInts())
                            .max(p.reinterpretAsInts()
                                    .max(q.reinterpretAsInts())
                                    .min(own.reinterpretAsInts()))
                            .reinterpretAsFloats())
                    .intoArray(out, i);
        }
    }

    @Override
    public void median(float[] a, float[] b, float[] c, float[] out, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector p = FloatVector.fromArray(F, a, i).add(LIFT);
            FloatVector q = FloatVector.fromArray(F, b, i).add(LIFT);
            p.reinterpretAsInts()
                    .min(q.reinterpretAsInts())
                    .max(p.reinterpretAsInts()
                            .max(q.reinterpretAsInts())
                            .min(FloatVector.fromArray(F, c, i).add(LIFT).reinterpretAsInts()))
                    .reinterpretAsFloats()
                    .sub(LIFT)
                    .intoArray(out, i);
        }
    }

    @Override
    public void quietRow(float[] residual, float[] out, float cap, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector above = FloatVector.fromArray(F, residual, i - 2 * STRIDE)
                    .abs()
                    .add(FloatVector.fromArray(F, residual, i - STRIDE).abs());
            FloatVector below = FloatVector.fromArray(F, residual, i + 2 * STRIDE)
                    .abs()
                    .add(FloatVector.fromArray(F, residual, i + STRIDE).abs());
            above.reinterpretAsInts()
                    .min(below.reinterpretAsInts())
                    .min(bits(cap))
                    .reinterpretAsFloats()
                    .intoArray(out, i);
        }
    }

    @Override
    public void streakScores(
            float[] residual,
            float[] usual,
            float[] scores,
            float sign,
            float floor,
            float slope,
            float lowest,
            float highest,
            int from,
            int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector score = FloatVector.fromArray(F, residual, i)
                    .mul(sign)
                    .div(FloatVector.fromArray(F, usual, i)
                            .fma(FloatVector.broadcast(F, slope), FloatVector.broadcast(F, floor)))
                    .sub(1);
            score.sub(lowest)
                    .reinterpretAsInts()
                    .max(0)
                    .min(bits(highest - lowest))
                    .reinterpretAsFloats()
                    .add(lowest)
                    .intoArray(scores, i);
        }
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
            FloatVector held = before.reinterpretAsInts()
                    .max(bits(1))
                    .reinterpretAsFloats()
                    .add(moved.mul(0.125f)
                            .sub(grain)
                            .reinterpretAsInts()
                            .max(0)
                            .min(apart.mul(0.25f).reinterpretAsInts())
                            .reinterpretAsFloats())
                    .reinterpretAsInts()
                    .min(bits(CONVINCED))
                    .reinterpretAsFloats();
            before.mul(keptOnChange)
                    .sub(1)
                    .reinterpretAsInts()
                    .max(0)
                    .reinterpretAsFloats()
                    .blend(
                            held,
                            own.sub(FloatVector.fromArray(F, other, i)).abs().lt(tolerance))
                    .intoArray(evidence, i);
        }
    }

    @Override
    public void suspect(float[] evidence, float[] odds, float base, float growth, int from, int to) {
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
    public void dustEvidence(
            float[] picture, float[] a, float[] b, float[] beyond, float[] fill, float[] unrest, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector p = FloatVector.fromArray(F, a, i);
            FloatVector q = FloatVector.fromArray(F, b, i);
            FloatVector lowest = p.add(LIFT)
                    .reinterpretAsInts()
                    .min(q.add(LIFT).reinterpretAsInts())
                    .reinterpretAsFloats();
            FloatVector highest = p.add(LIFT)
                    .reinterpretAsInts()
                    .max(q.add(LIFT).reinterpretAsInts())
                    .reinterpretAsFloats();
            for (int k = 0; k < 8; k++) {
                int j = i + RankKernels.RING[k];
                FloatVector nearP = FloatVector.fromArray(F, a, j).add(LIFT);
                FloatVector nearQ = FloatVector.fromArray(F, b, j).add(LIFT);
                lowest = lowest.reinterpretAsInts()
                        .min(nearP.reinterpretAsInts().min(nearQ.reinterpretAsInts()))
                        .reinterpretAsFloats();
                highest = highest.reinterpretAsInts()
                        .max(nearP.reinterpretAsInts().max(nearQ.reinterpretAsInts()))
                        .reinterpretAsFloats();
            }
            FloatVector own = FloatVector.fromArray(F, picture, i).add(LIFT);
            own.sub(highest)
                    .reinterpretAsInts()
                    .max(0)
                    .max(lowest.sub(own).reinterpretAsInts())
                    .reinterpretAsFloats()
                    .intoArray(beyond, i);
            p.add(q).mul(0.5f).intoArray(fill, i);
            p.sub(q).abs().intoArray(unrest, i);
        }
    }
}
