package io.unspeck.quality;

import io.unspeck.kernel.SampleKernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;

/** Counts what a filter changed. */
public final class Changes {
    private Changes() {}

    /** The share of the luminance or RGB samples that differ. */
    public static double fraction(Picture before, Picture after, SampleKernels kernels) {
        int planes = before.layout().detailPlanes();
        int area = before.format().width() * before.format().height();
        long changed = 0;
        for (int p = 0; p < planes; p++) {
            Plane a = before.plane(p);
            Plane b = after.plane(p);
            // A short call per row is compiled sooner than one long loop.
            for (int from = 0; from < area; from += a.width()) {
                changed += a.isDeep()
                        ? kernels.countDifferent(a.words(), b.words(), from, from + a.width())
                        : kernels.countDifferent(a.bytes(), b.bytes(), from, from + a.width());
            }
        }
        return (double) changed / planes / area;
    }
}
