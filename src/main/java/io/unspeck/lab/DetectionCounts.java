package io.unspeck.lab;

import io.unspeck.api.model.Filter;
import io.unspeck.picture.Plane;

/** Counts the pixels that noise changed, that a filter changed, and that both did, for precision and recall. */
record DetectionCounts(long corrupted, long changed, long both) {
    static final DetectionCounts EMPTY = new DetectionCounts(0, 0, 0);

    /** Chosen: a change of up to so many grey levels does not count. */
    private static final int TOLERANCE_LEVELS = 2;

    /** Whether a filter picks single pixels to repair and leaves the others alone. */
    static boolean appliesTo(Filter filter) {
        return filter == Filter.AUTO || filter == Filter.FUZZY || filter == Filter.MSBF;
    }

    DetectionCounts plus(Plane clean, Plane noisy, Plane result) {
        long corruptedNow = 0;
        long changedNow = 0;
        long bothNow = 0;
        for (int y = 0; y < clean.height(); y++) {
            for (int x = 0; x < clean.width(); x++) {
                int wasCorrupted =
                        Math.abs(noisy.get(x, y) - clean.get(x, y)) > TOLERANCE_LEVELS * clean.valuesPerLevel() ? 1 : 0;
                int wasChanged =
                        Math.abs(noisy.get(x, y) - result.get(x, y)) > TOLERANCE_LEVELS * clean.valuesPerLevel()
                                ? 1
                                : 0;
                corruptedNow += wasCorrupted;
                changedNow += wasChanged;
                bothNow += wasCorrupted & wasChanged;
            }
        }
        return new DetectionCounts(corrupted + corruptedNow, changed + changedNow, both + bothNow);
    }

    double precision() {
        return (double) both / changed;
    }

    double recall() {
        return (double) both / corrupted;
    }
}
