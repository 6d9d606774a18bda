package io.unspeck.filter.motion;

import io.unspeck.filter.step.Frame;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.tile.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds and caches the motion between the frames of a stream. Each pair is searched once, on one plane, for all planes
 * and steps.
 */
public final class MotionCache {
    private final Workers workers;
    private final PixelLayout layout;
    private final MotionEstimator estimator;
    private final Pool<Pyramid> sparePyramids;
    private final List<Pool<MotionField>> spareFields;
    private final Map<Frame, Pyramid> pyramids = new HashMap<>();
    private final Map<Pair, MotionField> fields = new HashMap<>();

    /** @param size 0 for the size of the guide, 1 for that of the colour planes */
    private record Pair(Frame own, Frame other, int size) {}

    /** @param like planes of the sizes to come */
    public MotionCache(Workers workers, PixelLayout layout, List<Plane> like) {
        int width = like.get(0).width();
        int height = like.get(0).height();
        int lastWidth = like.get(like.size() - 1).width();
        int lastHeight = like.get(like.size() - 1).height();
        this.workers = workers;
        this.layout = layout;
        this.estimator = new MotionEstimator(workers);
        this.sparePyramids = new Pool<>(() -> new Pyramid(width, height));
        this.spareFields = List.of(
                new Pool<>(() -> new MotionField(width, height)),
                new Pool<>(() -> new MotionField(lastWidth, lastHeight)));
    }

    /** The plane that motion is searched on: luma, or green. */
    public int guide() {
        return layout.family() == PixelLayout.Family.RGB ? 1 : 0;
    }

    /** For a step that has a better picture to search on than the frame's own plane, and fills the pyramid with it. */
    public Pyramid pyramidOf(Frame frame) {
        return pyramids.computeIfAbsent(frame, key -> sparePyramids.take());
    }

    /** Where the blocks of one frame lie in another.  */
    public MotionField between(Frame own, Frame other, int plane) {
        return between(own, other, plane, Precision.FULL);
    }

    /** @param precision applies only if this pair's motion is not known yet */
    public MotionField between(Frame own, Frame other, int plane, Precision precision) {
        Pair pair = new Pair(own, other, layout.isChroma(plane) ? 1 : 0);
        MotionField field = fields.get(pair);
        if (field == null) {
            field = spareFields.get(pair.size).take();
            if (pair.size == 0) {
                find(own, other, precision, field);
            } else {
                field.shrinkFrom(between(own, other, 0, precision), layout.chromaShiftX(), layout.chromaShiftY());
            }
            fields.put(pair, field);
        }
        return field;
    }

    private void find(Frame own, Frame other, Precision precision, MotionField field) {
        Frame next = own.after();
        MotionField forth =
                other.equals(own.before()) ? fields.get(new Pair(/* own= */ other, /* other= */ own, 0)) : null;
        if (next != null && !other.equals(next) && !other.equals(own.before())) {
            MotionField first = between(own, next, 0, precision);
            MotionField second = between(next, other, 0, precision);
            estimator.chain(filledPyramid(own), filledPyramid(other), first, second, field);
        } else if (forth == null) {
            estimator.estimate(filledPyramid(own), filledPyramid(other), precision, field);
        } else if (precision != Precision.FULL) {
            field.reverseFrom(forth);
        } else {
            estimator.reverse(filledPyramid(own), filledPyramid(other), forth, field);
        }
    }

    private Pyramid filledPyramid(Frame frame) {
        if (!pyramids.containsKey(frame)) {
            pyramidOf(frame).fill(workers, frame.plane(guide()));
        }
        return pyramidOf(frame);
    }

    /** Has the motion from a frame searched again when it is next asked for, since its pyramid is better now. */
    public void renew(Frame frame) {
        fields.entrySet().removeIf(entry -> {
            boolean old = entry.getKey().own.equals(frame);
            spareFields.get(entry.getKey().size).give(old ? entry.getValue() : null);
            return old;
        });
    }

    public void forget(Frame frame) {
        renew(frame);
        sparePyramids.give(pyramids.remove(frame));
    }
}
