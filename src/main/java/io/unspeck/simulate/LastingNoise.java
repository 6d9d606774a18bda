package io.unspeck.simulate;

import java.util.SplittableRandom;

/** Damage that stays from frame to frame, or moves by a law of its own, and so needs the frame's number. */
interface LastingNoise {
    /** The change to one frame; the random numbers are those of a {@link SignalNoise}. */
    Signal change(Signal picture, long frame, SplittableRandom random, SplittableRandom fixedRandom);
}
