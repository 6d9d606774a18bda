package io.unspeck.lab;

import io.unspeck.api.model.Filter;
import io.unspeck.picture.Plane;

/** How well the pixels that a filter changed match those that noise changed. Two grey levels are no change. */
record Detection(long struck, long changed, long both) {
    static final Detection EMPTY = new Detection(0, 0, 0);

    private static final int TOLERANCE = 2;

    /** The filters that decide for each pixel, and leave the others alone. */
    static boolean appliesTo(Filter filter) {
        return filter == Filter.AUTO || filter == Filter.FUZZY || filter == Filter.MSBF;
    }

    Detection plus(Plane clean, Plane noisy, Plane result) {
        long struckNow = 0;
        long changedNow = 0;
        long bothNow = 0;
        for (int y = 0; y < clean.height(); y++) {
            for (int x = 0; x < clean.width(); x++) {
                int wasStruck = Math.abs(noisy.get(x, y) - clean.get(x, y)) > TOLERANCE * clean.grey() ? 1 : 0;
                int wasChanged = Math.abs(noisy.get(x, y) - result.get(x, y)) > TOLERANCE * clean.grey() ? 1 : 0;
                struckNow += wasStruck;
                changedNow += wasChanged;
                bothNow += wasStruck & wasChanged;
            }
        }
        return new Detection(struck + struckNow, changed + changedNow, both + bothNow);
    }

    double precision() {
        return (double) both / changed;
    }

    double recall() {
        return (double) both / struck;
    }
}
