package io.unspeck.filter.polish;

import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.Trained;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The last step of {@code best}: a network takes out what the cleaning has left, such as ringing and blotches. */
public final class PolishStep implements Step {
    private final Sources sources;
    private final Workers workers;
    private final Motion motion;
    private final BiFunction<Frame, Integer, Optional<Dose>> doses;
    private final Map<Integer, WordPlane> results = new HashMap<>();
    private final Map<Integer, Frame> resultsOf = new HashMap<>();

    /**
     * The steps before.
     *
     * @param noisy with its defects and grain
     * @param grainy without its defects
     */
    public record Sources(Step noisy, Step grainy, Step cleaned) {}

    /** @param share how much of the network's change is made */
    public record Dose(Trained task, double share) {}

    /** @param doses what each plane of each frame gets, if anything */
    public PolishStep(
            Sources sources, Workers workers, Motion motion, BiFunction<Frame, Integer, Optional<Dose>> doses) {
        this.sources = sources;
        this.workers = workers;
        this.motion = motion;
        this.doses = doses;
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        return sources.cleaned.changes(frame, plane)
                || doses.apply(frame, plane).isPresent();
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        WordPlane cleaned = sources.cleaned.finished(frame, plane);
        Dose dose = doses.apply(frame, plane).orElse(null);
        if (dose == null) {
            return cleaned;
        }
        WordPlane result = results.computeIfAbsent(plane, key -> new WordPlane(cleaned.width(), cleaned.height()));
        if (!frame.equals(resultsOf.put(plane, frame))) {
            WordPlane noisy = sources.noisy.finished(frame, plane);
            List<Neighbour> around = Stream.of(frame.before(), frame.after())
                    .filter(Objects::nonNull)
                    .map(other ->
                            new Neighbour(sources.grainy.finished(other, plane), motion.between(frame, other, plane)))
                    .toList();
            Network network = dose.task.network();
            workers.forEachTile(frame.plane(plane), worker -> {
                TileRepair tile = TileRepair.of(worker);
                tile.polish(worker, network, tile.loadCleaned(worker, cleaned, noisy, around), (float) dose.share);
                worker.store(tile.repaired(), Coding.LEVELS, result);
            });
        }
        return result;
    }

    @Override
    public WordPlane draft(Frame frame, int plane) {
        return sources.cleaned.draft(frame, plane);
    }

    @Override
    public void forget(Frame frame) {
        resultsOf.values().removeIf(frame::equals);
    }
}
