package io.unspeck.score;

import io.unspeck.kernel.SampleKernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;

/** Counts what a filter changed. */
public final class ChangedSamples {
    private ChangedSamples() {}

    /** The share of the samples that differ, in all planes but alpha. */
    public static double fraction(Picture before, Picture after, SampleKernels kernels) {
        long changed = 0;
        long all = 0;
        for (int p = 0; p < before.layout().colourPlanes(); p++) {
            Plane a = before.plane(p);
            Plane b = after.plane(p);
            // A short call per row is compiled sooner than one long loop.
            for (int from = 0; from < a.area(); from += a.width()) {
                changed += a.isDeep()
                        ? kernels.countDifferent(a.words(), b.words(), from, from + a.width())
                        : kernels.countDifferent(a.bytes(), b.bytes(), from, from + a.width());
                all += a.width();
            }
        }
        return (double) changed / all;
    }
}
