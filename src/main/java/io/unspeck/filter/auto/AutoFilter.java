package io.unspeck.filter.auto;

import java.util.List;
import io.unspeck.picture.Plane;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.tile.Workers;

public final class AutoFilter implements PlaneFilter {
    public AutoFilter(Settings settings, Workers workers) {}
    public static int lookahead(Settings settings) { return 0; }
    @Override
    public Outcome filter(List<Plane> window, Plane out) { throw UnspeckException.wrongCall("choose a filter with --filter"); }
}
