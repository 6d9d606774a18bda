package io.unspeck.filter.step;

import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import java.util.function.BiConsumer;

/** A step that cleans the planes of frames, each when it is first asked for. Planes hold {@link Coding#LEVELS}. */
public interface Step {
    /**
     * Adds a frame's evidence to its diagnosis. It is called once for each frame, in their order before the frame
     * is the current one, and in a file many frames before. The frame and its neighbours are as they came in.
     */
    default void survey(Frame frame) {}

    /** Adds what this step measured in a plane to what the steps before it did, and enters it in the diagnosis. */
    default NoiseProfile report(Frame frame, int plane, NoiseProfile found) {
        return found;
    }

    /** Impulses that are left on request would pass for grain; this is the σ between them, or else infinite. */
    default double mostGrain(Frame frame, int plane) {
        return Double.POSITIVE_INFINITY;
    }

    /** Whether the finished plane differs from the input. */
    boolean changes(Frame frame, int plane);

    /** Made with the later frames that have come in by the time of the first call. */
    WordPlane finished(Frame frame, int plane);

    /** The finished plane with the grain left in. Unlike the removal of grain, it can be had for later frames too. */
    default WordPlane withGrain(Frame frame, int plane) {
        return finished(frame, plane);
    }

    /** The best that can be had without a later frame. */
    WordPlane draft(Frame frame, int plane);

    /** Nothing more will be asked about this frame. */
    void forget(Frame frame);

    /** Loads tiles of the finished plane; straight from the input if that is the same, since a clean one is never converted. */
    default BiConsumer<Worker, float[]> loader(Frame frame, int plane, int margin) {
        if (!changes(frame, plane)) {
            return (worker, tile) -> worker.load(frame.plane(plane), tile, margin);
        }
        WordPlane finished = finished(frame, plane);
        return (worker, tile) -> worker.load(finished, Coding.LEVELS, tile, margin);
    }
}
