package io.unspeck.filter.impulse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A sample of the outliers of one kind in a picture, spread over all of it.
 *
 * @param count how many the picture has, as far as that can be told from the part that was searched
 */
record Outliers(List<Outlier> examples, double count) {
    /** Chosen, to bound the cost of the tests against other pictures. */
    private static final int MOST_TESTED = 24;

    Outliers where(Predicate<Outlier> wanted) {
        List<Outlier> kept = new ArrayList<>();
        for (Outlier outlier : examples) {
            if (wanted.test(outlier)) {
                kept.add(outlier);
            }
        }
        return new Outliers(kept, count * kept.size() / Math.max(1, examples.size()));
    }

    /** Thins the examples evenly, so that they are few enough for a costly test. */
    Outliers few() {
        if (examples.size() <= MOST_TESTED) {
            return this;
        }
        List<Outlier> kept = new ArrayList<>();
        for (int i = 0; i < MOST_TESTED; i++) {
            kept.add(examples.get(i * examples.size() / MOST_TESTED));
        }
        return new Outliers(kept, count);
    }

    /** Whether the count reaches the number, and does not rest on too few examples to be believed. */
    boolean reach(double number) {
        return count >= number && examples.size() >= Math.min(4, number);
    }
}
