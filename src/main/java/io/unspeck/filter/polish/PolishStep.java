package io.unspeck.filter.polish;

import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.motion.Neighbour;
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
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;

/** The last step of {@code best}: a network takes out what the cleaning has left, such as ringing and blotches. */
public final class PolishStep implements Step {
    private final Sources sources;
    private final Workers workers;
    private final Motion motion;
    private final ToDoubleBiFunction<Frame, Integer> share;
    private final Map<Integer, WordPlane> results = new HashMap<>();
    private final Map<Integer, Frame> resultsOf = new HashMap<>();

    /**
     * The steps before.
     *
     * @param noisy with its defects and grain
     * @param grainy without its defects
     */
    public record Sources(Step noisy, Step grainy, Step cleaned) {}

    /** @param share how much of the network's change each plane of each frame gets */
    public PolishStep(Sources sources, Workers workers, Motion motion, ToDoubleBiFunction<Frame, Integer> share) {
        this.sources = sources;
        this.workers = workers;
        this.motion = motion;
        this.share = share;
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        return sources.cleaned.changes(frame, plane) || share.applyAsDouble(frame, plane) > 0;
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        WordPlane cleaned = sources.cleaned.finished(frame, plane);
        if (share.applyAsDouble(frame, plane) == 0) {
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
            TileRepair.Look look =
                    new TileRepair.Look(Trained.POLISH.network(), 0, false, (float) share.applyAsDouble(frame, plane));
            workers.forEachTile(frame.plane(plane), worker -> {
                TileRepair tile = TileRepair.of(worker);
                tile.run(worker, look, tile.loadCleaned(worker, cleaned, noisy, around));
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
