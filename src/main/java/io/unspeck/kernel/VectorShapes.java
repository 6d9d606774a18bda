package io.unspeck.kernel;

import java.util.List;
import java.util.function.IntPredicate;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shapes, and the constants that kernels share. Only loaded where the vector module is present.
 *
 * <p>Every kernel is one small loop that keeps its vectors in locals and passes none to a helper: where C2 does not
 * inline a call, vectors become heap objects and the loop runs ten times slower. Java's float minimum and maximum
 * cost six instructions for the sake of NaN, so kernels compare and blend.
 *
 * <p>After about 55 vector operations, Java 17 puts off the inlining of the rest of a method. If that point falls inside
 * a conversion or a reinterpretation, which depends on what else has run, the rest is boxed. So none may come later than
 * about the fortieth operation. Each different shuffle in a loop costs checks and registers, of which AVX2 has few.
 */
final class VectorShapes {
    /** No wider than a motion block. */
    static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED.vectorBitSize() > 512
            ? FloatVector.SPECIES_512
            : FloatVector.SPECIES_PREFERRED;

    static final VectorSpecies<Integer> I = F.withLanes(int.class);
    static final VectorSpecies<Short> S = F.withLanes(short.class);
    static final VectorSpecies<Byte> B = F.withLanes(byte.class);
    /** Half a vector, which widens to a whole one. */
    static final VectorSpecies<Short> HALF_WORDS =
            VectorSpecies.of(short.class, VectorShape.forBitSize(F.vectorBitSize() / 2));

    static final VectorSpecies<Byte> HALF_BYTES = HALF_WORDS.withLanes(byte.class);

    /** No wider than a row of a motion block. */
    static final VectorSpecies<Short> BLOCK_WORDS = S.length() < MotionKernels.BLOCK ? S : ShortVector.SPECIES_256;

    static final int FLOATS = F.length();
    static final int WORDS = S.length();

    /**
     * For blends, as bits or compared into a mask outside the loop. On Java 17, a mask's blend and a shuffle of floats take
     * several times as long as those of ints.
     */
    static final int[] UPPER_HALF = where(lane -> lane >= FLOATS / 2);

    /** Adding it leaves a float's nearest integer in the low mantissa bits; Java 17 has no fast float-to-int cast. */
    static final float ROUNDER = 12_582_912f;

    static {
        // A species finds its vector class on first use. A kernel that is compiled before that never learns it.
        for (VectorSpecies<?> species : List.of(F, I, S, B, HALF_WORDS, HALF_BYTES, BLOCK_WORDS)) {
            species.zero();
        }
    }

    private VectorShapes() {}

    static int[] where(IntPredicate wanted) {
        int[] bits = new int[FLOATS];
        for (int lane = 0; lane < FLOATS; lane++) {
            bits[lane] = wanted.test(lane) ? -1 : 0;
        }
        return bits;
    }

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
                new VectorBlurKernels(),
                new VectorRowKernels(),
                new VectorTrustKernels(),
                new VectorPredictionKernels(),
                new VectorFitKernels(),
                new VectorMotionKernels(),
                new VectorCosineKernels(),
                new VectorGrainKernels(),
                new VectorFlawKernels(),
                new VectorNetworkKernels());
    }
}
