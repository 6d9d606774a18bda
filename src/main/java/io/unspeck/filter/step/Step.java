package io.unspeck.filter.step;

import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import java.util.function.BiConsumer;

/**
 * One repair step of {@code auto}. It cleans a frame's plane when that is first asked for, and gets its input by asking
 * the step before it. Planes hold {@link WordCoding#LEVELS}.
 */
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

    /**
     * An upper limit for the σ of the grain, or infinity. Impulses that the user asked to keep would otherwise be
     * measured as grain.
     */
    default double mostGrain(Frame frame, int plane) {
        return Double.POSITIVE_INFINITY;
    }

    /** Whether the finished plane differs from the input. */
    boolean changes(Frame frame, int plane);

    /** The cleaned plane, made with the later frames that have come in by the time of the first call. */
    WordPlane finished(Frame frame, int plane);

    /** The finished plane with the grain left in. Unlike the removal of grain, it can be had for later frames too. */
    default WordPlane withGrain(Frame frame, int plane) {
        return finished(frame, plane);
    }

    /** The plane as well cleaned as it can be without any later frame. */
    WordPlane draft(Frame frame, int plane);

    /** Frees what was kept for a frame, which will not be asked about again. */
    void forget(Frame frame);

    /** Loads tiles of the finished plane; straight from the input if that is the same, since a clean one is never converted. */
    default BiConsumer<Worker, float[]> loader(Frame frame, int plane, int margin) {
        if (!changes(frame, plane)) {
            return (worker, tile) -> worker.load(frame.plane(plane), tile, margin);
        }
        WordPlane finished = finished(frame, plane);
        return (worker, tile) -> worker.load(finished, WordCoding.LEVELS, tile, margin);
    }
}
