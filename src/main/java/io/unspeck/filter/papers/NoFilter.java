package io.unspeck.filter.papers;

import io.unspeck.filter.PlaneFilter;
import io.unspeck.picture.Plane;

/** Measures the noise and changes nothing. */
public final class NoFilter implements PlaneFilter {
    private final PictureNoiseMeter probe = new PictureNoiseMeter();

    @Override
    public Outcome filter(Plane in, Plane out) {
        out.copyFrom(in);
        return new Outcome(probe.measure(out), "");
    }
}
