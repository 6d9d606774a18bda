package io.unspeck.simulate;

import io.unspeck.api.model.Planes;
import java.util.List;

/**
 * Layers of noise, applied in order by a {@link Simulator}.
 *
 * @param planes those that textbook noise goes into; a chain reaches all
 */
public record Simulation(List<NoiseSpec> layers, long seed, Planes planes) {
    public static final Simulation NONE = new Simulation(List.of(), 0, Planes.LUMA);

    public static Simulation parse(List<String> layers, long seed, Planes planes) {
        return new Simulation(layers.stream().map(NoiseSpec::parse).toList(), seed, planes);
    }

    public boolean isEmpty() {
        return layers.isEmpty();
    }
}
