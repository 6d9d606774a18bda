package io.unspeck.kernel;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shapes, and the few operations that kernels share. Only loaded where the vector module is present.
 *
 * <p>Every kernel is one small loop with its vectors in locals: where C2 stops inlining, vectors become heap objects.
 */
final class Lanes {
    static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
    static final VectorSpecies<Integer> I = F.withLanes(int.class);
    static final VectorSpecies<Short> S = F.withLanes(short.class);
    static final VectorSpecies<Byte> B = F.withLanes(byte.class);
    static final int FLOATS = F.length();
    static final int WORDS = S.length();

    /** Adding it leaves a float's nearest integer in the low mantissa bits; Java 17 has no fast float-to-int cast. */
    static final float ROUNDER = 12_582_912f;

    private Lanes() {}

    static int bits() {
        return F.vectorBitSize();
    }

    static Kernels kernels() {
        return new Kernels(
                new VectorSampleKernels(),
                new VectorRankKernels(),
                new VectorFuzzyKernels(),
                new VectorBilateralKernels(),
                new VectorSwitchingKernels(),
                new VectorBlurKernels());
    }

    /**
     * 2 to the power of t, for t up to 0, to four digits; never below 2^-100, so never a slow denormal. Java's float
     * minimum and maximum cost six instructions for the sake of NaN, so kernels compare and blend.
     */
    static FloatVector exp2(FloatVector t) {
        FloatVector clamped = t.blend(-100f, t.lt(-100f));
        FloatVector rounded = clamped.add(ROUNDER);
        FloatVector f = clamped.sub(rounded.sub(ROUNDER));
        FloatVector power = f.fma(FloatVector.broadcast(F, 0.05500889f), FloatVector.broadcast(F, 0.24221096f))
                .fma(f, FloatVector.broadcast(F, 0.69328293f))
                .fma(f, FloatVector.broadcast(F, 1f));
        return power.reinterpretAsInts()
                .add(rounded.reinterpretAsInts().lanewise(VectorOperators.LSHL, 23))
                .reinterpretAsFloats();
    }
}
