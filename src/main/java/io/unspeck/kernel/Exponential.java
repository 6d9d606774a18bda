package io.unspeck.kernel;

/**
 * The constants of the kernels' fast exponential. 2^t is the cubic 1 + f (EXP_1 + f (EXP_2 + f EXP_3)) of the fraction
 * f = t - round(t), good to four digits, with round(t) added to its exponent bits.
 */
final class Exponential {
    static final float LOG2_E = 1.442695f;
    static final float EXP_1 = 0.6932829f;
    static final float EXP_2 = 0.24221095f;
    static final float EXP_3 = 0.05500889f;
    static final int MANTISSA_BITS = 23;

    /** Keeps 2^t clear of the denormal numbers, which are slow. */
    static final float LEAST_EXPONENT = -100;

    private Exponential() {}
}
