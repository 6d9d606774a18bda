package io.unspeck.kernel;

import static io.unspeck.kernel.FloatBits.INVERSE_BITS;
import static io.unspeck.kernel.FloatBits.bits;
import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.HALF_WORDS;
import static io.unspeck.kernel.VectorShapes.I;
import static io.unspeck.kernel.VectorShapes.bits;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

final class VectorTrustKernels extends TrustKernels {
    @Override
    public void exemptSteady(
            short[] noisy,
            short[] a,
            short[] b,
            short[] c,
            float[] odds,
            float tolerance,
            float commonOdds,
            int from,
            int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector y =
                    ((FloatVector) ShortVector.fromArray(HALF_WORDS, noisy, i).convertShape(VectorOperators.S2F, F, 0));
            FloatVector own = FloatVector.fromArray(F, odds, i);
            FloatVector first = ((FloatVector)
                            ShortVector.fromArray(HALF_WORDS, a, i).convertShape(VectorOperators.S2F, F, 0))
                    .sub(y)
                    .abs();
            FloatVector second = ((FloatVector)
                            ShortVector.fromArray(HALF_WORDS, b, i).convertShape(VectorOperators.S2F, F, 0))
                    .sub(y)
                    .abs();
            FloatVector change = first.reinterpretAsInts()
                    .min(second.reinterpretAsInts())
                    .max(first.reinterpretAsInts()
                            .max(second.reinterpretAsInts())
                            .min(((FloatVector) ShortVector.fromArray(HALF_WORDS, c, i)
                                            .convertShape(VectorOperators.S2F, F, 0))
                                    .sub(y)
                                    .abs()
                                    .reinterpretAsInts()))
                    .reinterpretAsFloats();
            FloatVector exempt = own.blend(0f, own.lt(commonOdds));
            own.blend(exempt, change.lt(tolerance)).intoArray(odds, i);
        }
    }

    @Override
    public void exemptShapes(
            float[] polarity, float[] good, float[] odds, float lineLength, float otherOdds, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector own = FloatVector.fromArray(F, polarity, i);
            FloatVector across = FloatVector.zero(F);
            FloatVector down = FloatVector.zero(F);
            for (int k = 1; k < 4; k++) {
                across = across.add(
                        FloatVector.fromArray(F, polarity, i - k).add(FloatVector.fromArray(F, polarity, i + k)));
                down = down.add(FloatVector.fromArray(F, polarity, i - k * STRIDE)
                        .add(FloatVector.fromArray(F, polarity, i + k * STRIDE)));
            }
            FloatVector before = FloatVector.fromArray(F, odds, i);
            FloatVector exempt = before.reinterpretAsInts().min(bits(otherOdds)).reinterpretAsFloats();
            FloatVector unlessLine = exempt.blend(
                    before,
                    across.mul(own)
                            .reinterpretAsInts()
                            .max(0)
                            .max(down.mul(own).reinterpretAsInts())
                            .reinterpretAsFloats()
                            .lt(lineLength));
            exempt.blend(unlessLine, FloatVector.fromArray(F, good, i).lt(0.5f)).intoArray(odds, i);
        }
    }

    @Override
    public void exemptLasting(float[] polarity, float[] runLengths, float[] odds, float enough, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector own = FloatVector.fromArray(F, polarity, i);
            FloatVector sum =
                    FloatVector.fromArray(F, runLengths, i).add(own).mul(own).mul(own);
            FloatVector before = FloatVector.fromArray(F, odds, i);
            sum.sub(own).blend(sum, sum.abs().lt(enough + 4)).intoArray(runLengths, i);
            FloatVector.zero(F).blend(before, sum.mul(own).lt(enough)).intoArray(odds, i);
        }
    }

    @Override
    public void firstTrust(
            short[] road,
            short[] second,
            float[] odds,
            float[] trust,
            float roadGain,
            float roadFloor,
            float secondNearestGain,
            float secondNearestFloor,
            int from,
            int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector kin =
                    (FloatVector) ShortVector.fromArray(HALF_WORDS, second, i).convertShape(VectorOperators.S2F, F, 0);
            FloatVector closeness = IntVector.broadcast(I, INVERSE_BITS)
                    .sub(kin.add(Tile.BIAS + secondNearestFloor).reinterpretAsInts())
                    .reinterpretAsFloats();
            FloatVector calm = IntVector.broadcast(I, INVERSE_BITS)
                    .sub(((FloatVector)
                                    ShortVector.fromArray(HALF_WORDS, road, i).convertShape(VectorOperators.S2F, F, 0))
                            .add(Tile.BIAS + roadFloor)
                            .reinterpretAsInts())
                    .reinterpretAsFloats();
            FloatVector calm2 = calm.mul(calm);
            FloatVector likelihood = closeness
                    .mul(closeness)
                    .mul(closeness)
                    .fma(
                            FloatVector.broadcast(F, secondNearestGain),
                            calm2.mul(calm2).mul(roadGain));
            FloatVector before = FloatVector.fromArray(F, odds, i);
            FloatVector own = before.blend(before.blend(0f, before.lt(COMMON)), kin.lt(0.5f - Tile.BIAS));
            own.intoArray(odds, i);
            FloatVector.zero(F)
                    .blend(likelihood.div(likelihood.add(own)), own.lt(LIKELY))
                    .intoArray(trust, i);
        }
    }

    @Override
    public void fillNear(float[] noisy, float[] trust, float[] estimate, float centre, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector y = FloatVector.fromArray(F, noisy, i);
            FloatVector own = FloatVector.fromArray(F, trust, i);
            FloatVector left = FloatVector.fromArray(F, trust, i - 1);
            FloatVector right = FloatVector.fromArray(F, trust, i + 1);
            FloatVector above = FloatVector.fromArray(F, trust, i - STRIDE);
            FloatVector below = FloatVector.fromArray(F, trust, i + STRIDE);
            FloatVector sum = below.fma(
                    FloatVector.fromArray(F, noisy, i + STRIDE),
                    above.fma(
                            FloatVector.fromArray(F, noisy, i - STRIDE),
                            right.fma(
                                    FloatVector.fromArray(F, noisy, i + 1),
                                    left.mul(FloatVector.fromArray(F, noisy, i - 1)))));
            FloatVector weights = left.add(right).add(above).add(below).add(1e-12f);
            y.add(FloatVector.broadcast(F, 1f)
                            .sub(own)
                            .mul(sum.sub(weights.mul(y)))
                            .div(own.fma(FloatVector.broadcast(F, centre), weights)))
                    .intoArray(estimate, i);
        }
    }

    @Override
    public void meanOrKeep(float[] sum, float[] weights, float[] guess, float fallback, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, guess, i)
                    .fma(FloatVector.broadcast(F, fallback), FloatVector.fromArray(F, sum, i))
                    .div(FloatVector.fromArray(F, weights, i).add(fallback))
                    .intoArray(guess, i);
        }
    }

    @Override
    public void mix(
            float[] noisy, float[] prediction, int at, float[] trust, float[] estimate, float step, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector p = FloatVector.fromArray(F, prediction, at + i - from);
            FloatVector x = FloatVector.fromArray(F, estimate, i);
            FloatVector.fromArray(F, trust, i)
                    .fma(FloatVector.fromArray(F, noisy, i).sub(p), p)
                    .sub(x)
                    .fma(FloatVector.broadcast(F, step), x)
                    .intoArray(estimate, i);
        }
    }

    @Override
    public void sumRows(
            float[] rows,
            int first,
            int second,
            int third,
            int fourth,
            int fifth,
            float rim,
            float[] sums,
            int from,
            int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector.fromArray(F, rows, first + i)
                    .add(FloatVector.fromArray(F, rows, fifth + i))
                    .fma(
                            FloatVector.broadcast(F, rim),
                            FloatVector.fromArray(F, rows, second + i)
                                    .add(FloatVector.fromArray(F, rows, third + i))
                                    .add(FloatVector.fromArray(F, rows, fourth + i)))
                    .intoArray(sums, i);
        }
    }

    @Override
    public void usualError(
            float[] own, int at, float[] sums, float[] scale, float rim, float inertia, float floor, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            int j = Tile.MARGIN + i - from;
            int k = j + STRIDE;
            FloatVector errors = FloatVector.fromArray(F, sums, j - 2)
                    .add(FloatVector.fromArray(F, sums, j + 2))
                    .fma(
                            FloatVector.broadcast(F, rim),
                            FloatVector.fromArray(F, sums, j - 1)
                                    .add(FloatVector.fromArray(F, sums, j))
                                    .add(FloatVector.fromArray(F, sums, j + 1)))
                    .sub(FloatVector.fromArray(F, own, at + i - from));
            FloatVector count = FloatVector.fromArray(F, sums, k - 2)
                    .add(FloatVector.fromArray(F, sums, k + 2))
                    .fma(
                            FloatVector.broadcast(F, rim),
                            FloatVector.fromArray(F, sums, k - 1)
                                    .add(FloatVector.fromArray(F, sums, k))
                                    .add(FloatVector.fromArray(F, sums, k + 1)))
                    .sub(FloatVector.fromArray(F, own, at + STRIDE + i - from));
            FloatVector.fromArray(F, scale, i)
                    .fma(FloatVector.broadcast(F, inertia), errors)
                    .mul(IntVector.broadcast(I, INVERSE_BITS)
                            .sub(count.add(inertia).reinterpretAsInts())
                            .reinterpretAsFloats())
                    .reinterpretAsInts()
                    .max(bits(floor))
                    .reinterpretAsFloats()
                    .intoArray(scale, i);
        }
    }

    @Override
    public void classify(
            float[] noisy,
            float[] prediction,
            int at,
            float[] scale,
            float[] odds,
            float[] trust,
            float[] estimate,
            float narrowness,
            float gain,
            float step,
            int from,
            int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector p = FloatVector.fromArray(F, prediction, at + i - from);
            FloatVector residual = FloatVector.fromArray(F, noisy, i).sub(p);
            FloatVector s = FloatVector.fromArray(F, scale, i);
            FloatVector s2 = s.mul(s);
            FloatVector spread = residual.mul(residual).fma(FloatVector.broadcast(F, narrowness), s2);
            FloatVector picture = s2.mul(s2).mul(s).mul(gain);
            FloatVector t =
                    picture.div(FloatVector.fromArray(F, odds, i).mul(spread).fma(spread.mul(spread), picture));
            FloatVector x = FloatVector.fromArray(F, estimate, i);
            t.intoArray(trust, i);
            t.fma(residual, p).sub(x).fma(FloatVector.broadcast(F, step), x).intoArray(estimate, i);
        }
    }
}
