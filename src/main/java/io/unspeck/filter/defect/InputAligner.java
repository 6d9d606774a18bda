package io.unspeck.filter.defect;

import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.net.ReferenceCount;
import io.unspeck.filter.step.Frame;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.LevelPlanes;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;

/** Aligns frames as they came in. The survey runs ahead of the steps, so it cannot use their planes or their motion. */
final class InputAligner {
    private final Workers workers;
    private final MotionCache motion;
    private final Pool<WordPlane> pool;
    private final List<Frame> frames = new ArrayList<>();
    private final List<WordPlane> planes = new ArrayList<>();

    InputAligner(Workers workers, PixelLayout layout, List<Plane> like) {
        this.workers = workers;
        this.motion = new MotionCache(workers, layout, like);
        this.pool = WordPlane.poolLike(like.get(0));
    }

    /** A frame's luma or green with the nearest others of its shot. The result is valid until {@link #release}. */
    AlignedFrames align(Frame frame) {
        WordPlane own = convert(frame);
        List<Frame> around = frame.nearestInShot();
        List<WordPlane> converted = around.stream().map(this::convert).toList();
        List<ReferencePlane> others = new ArrayList<>();
        for (int n = 0; n < around.size(); n++) {
            others.add(new ReferencePlane(converted.get(n), motion.between(frame, around.get(n), motion.guide())));
        }
        boolean onBothSides = around.size() == 2 && around.get(0).equals(frame.before());
        FastObjectGuard objects = new FastObjectGuard(
                own, onBothSides ? converted : converted.stream().limit(1).toList());
        return switch (around.size()) {
            case 0 -> new AlignedFrames(own, others, ReferenceCount.NO_REFERENCE, objects);
            case 1 ->
                new AlignedFrames(own, List.of(others.get(0), others.get(0)), ReferenceCount.ONE_REFERENCE, objects);
            default ->
                new AlignedFrames(
                        own,
                        onBothSides ? others : List.of(others.get(1), others.get(0)),
                        ReferenceCount.TWO_REFERENCES,
                        objects);
        };
    }

    private WordPlane convert(Frame frame) {
        WordPlane plane = pool.take();
        LevelPlanes.fromSamples(workers, frame.plane(motion.guide()), plane);
        frames.add(frame);
        planes.add(plane);
        return plane;
    }

    void release() {
        frames.forEach(motion::forget);
        planes.forEach(pool::give);
        frames.clear();
        planes.clear();
    }
}
