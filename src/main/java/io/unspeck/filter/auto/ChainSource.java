package io.unspeck.filter.auto;

import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.LevelPlanes;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The start of the chain of steps: a frame's planes as the input steps left them, converted on demand to the form that steps hand each other. */
public final class ChainSource implements Step {
    private final Workers workers;
    private final List<Pool<WordPlane>> pools;
    private final List<Map<Frame, WordPlane>> converted = new ArrayList<>();

    /** @param like planes of the sizes to come */
    public ChainSource(Workers workers, List<Plane> like) {
        this.workers = workers;
        this.pools = like.stream().map(WordPlane::poolLike).toList();
        like.forEach(plane -> converted.add(new HashMap<>()));
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        return false;
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        return draft(frame, plane);
    }

    @Override
    public WordPlane draft(Frame frame, int plane) {
        return converted.get(plane).computeIfAbsent(frame, key -> convert(frame, plane));
    }

    private WordPlane convert(Frame frame, int plane) {
        WordPlane levels = pools.get(plane).take();
        LevelPlanes.fromSamples(workers, frame.plane(plane), levels);
        return levels;
    }

    @Override
    public void forget(Frame frame) {
        for (int plane = 0; plane < pools.size(); plane++) {
            pools.get(plane).give(converted.get(plane).remove(frame));
        }
    }
}
