package io.unspeck.train;

import java.util.List;
import java.util.SplittableRandom;

/** A seeded source of random numbers, with the distributions that scenes and damage are drawn from. */
final class SeededRandom {
    private final SplittableRandom random;

    /** The same path, such as a seed and a step, always gives the same numbers. */
    SeededRandom(long... path) {
        long seed = 0;
        for (long part : path) {
            seed = new SplittableRandom(seed + part).nextLong();
        }
        random = new SplittableRandom(seed);
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    double between(double least, double most) {
        return least + (most - least) * random.nextDouble();
    }

    /** Draws a number that is uniform on a logarithmic scale. */
    double logUniform(double least, double most) {
        return least * Math.pow(most / least, random.nextDouble());
    }

    double normal(double sigma) {
        return sigma * random.nextGaussian();
    }

    double angle() {
        return between(0, 2 * Math.PI);
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    <T> T oneOf(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    long seed() {
        return random.nextLong();
    }
}
