package io.unspeck.kernel;

/** Operations on floats that are one instruction on their bits, which the vector kernels use in the same way. */
final class FloatBits {
    static final int INVERSE_BITS = 0x7EF311C7;

    private FloatBits() {}

    static int bits(float value) {
        return Float.floatToRawIntBits(value);
    }

    /** A word as it stands, bias and all. */
    static float wide(short word) {
        return word;
    }

    /** The smaller of two numbers that are not both negative; their bits then have the same order. */
    static float least(float a, float b) {
        return Float.intBitsToFloat(Math.min(bits(a), bits(b)));
    }

    /** The larger of two numbers that are not both negative. */
    static float most(float a, float b) {
        return Float.intBitsToFloat(Math.max(bits(a), bits(b)));
    }

    /** 1 / x to within 5%, for x above 0. A division costs as much as twenty additions. */
    static float roughInverse(float x) {
        return Float.intBitsToFloat(INVERSE_BITS - bits(x));
    }
}
