package io.unspeck.filter.auto;

import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.motion.Pyramid;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The start of the chain of steps: a frame's planes as the input steps left them, converted on demand to the form that steps hand each other. */
public final class ChainSource implements Step {
    private final Workers workers;
    private final MotionCache motion;
    private final List<Pool<WordPlane>> pools;
    private final List<Map<Frame, WordPlane>> converted = new ArrayList<>();

    /** @param like planes of the sizes to come */
    public ChainSource(Workers workers, MotionCache motion, List<Plane> like) {
        this.workers = workers;
        this.motion = motion;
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
        Plane input = frame.plane(plane);
        WordPlane levels = pools.get(plane).take();
        Pyramid pyramid = plane == motion.guide() ? motion.pyramidOf(frame) : null;
        workers.forEachTile(input, worker -> {
            float[] tile = SpareTiles.tile(worker, 0);
            worker.load(input, tile, 2);
            worker.storeWithBorder(tile, WordCoding.LEVELS, levels);
            if (pyramid != null) {
                pyramid.put(worker, tile);
            }
        });
        return levels;
    }

    @Override
    public void forget(Frame frame) {
        for (int plane = 0; plane < pools.size(); plane++) {
            pools.get(plane).give(converted.get(plane).remove(frame));
        }
    }
}
