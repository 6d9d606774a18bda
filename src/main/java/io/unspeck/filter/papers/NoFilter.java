package io.unspeck.filter.papers;

import java.util.List;
import io.unspeck.picture.Plane;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.noise.Probe;

/** Measures the noise and changes nothing. */
public final class NoFilter implements PlaneFilter {
    private final Probe probe = new Probe();

    @Override
    public Outcome filter(List<Plane> window, Plane out) {
        out.copyFrom(window.get(0));
        return new Outcome(probe.measure(out), "");
    }
}
