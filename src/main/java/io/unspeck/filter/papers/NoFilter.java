package io.unspeck.filter.papers;

import io.unspeck.filter.PlaneFilter;
import io.unspeck.noise.Probe;
import io.unspeck.picture.Plane;
import java.util.List;

/** Measures the noise and changes nothing. */
public final class NoFilter implements PlaneFilter {
    private final Probe probe = new Probe();

    @Override
    public Outcome filter(List<Plane> window, Plane out) {
        out.copyFrom(window.get(0));
        return new Outcome(probe.measure(out), "");
    }
}
