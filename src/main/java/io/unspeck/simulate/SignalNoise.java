package io.unspeck.simulate;

import java.util.SplittableRandom;

/** Noise that arises in a camera, a tape, a link or film, and reaches all planes shaped by what follows. */
interface SignalNoise {
    /**
     * The change to one frame.
     *
     * @param random differs from frame to frame
     * @param fixedRandom gives the same numbers in every frame
     */
    Signal change(Signal picture, SplittableRandom random, SplittableRandom fixedRandom);

    /** Rounds at random, so that a density too low for one mark a frame is still met on average. */
    static long randomCount(double expected, SplittableRandom random) {
        return (long) (expected + random.nextDouble());
    }
}
