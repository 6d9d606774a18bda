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

    /** Enters this step's measurement in the diagnosis, and returns it merged with {@code found}, that of the earlier steps. */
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

    /** The plane with every repair but the removal of grain. Unlike {@link #finished}, it can be had for frames after the one being output. */
    default WordPlane withGrain(Frame frame, int plane) {
        return finished(frame, plane);
    }

    /** The plane as well cleaned as it can be without any later frame. */
    WordPlane draft(Frame frame, int plane);

    /** Frees what was kept for a frame, which will not be asked about again. */
    void forget(Frame frame);

    /** Loads tiles of the finished plane. An unchanged plane is read from the input, which spares its conversion to words. */
    default BiConsumer<Worker, float[]> loader(Frame frame, int plane, int margin) {
        if (!changes(frame, plane)) {
            return (worker, tile) -> worker.load(frame.plane(plane), tile, margin);
        }
        WordPlane finished = finished(frame, plane);
        return (worker, tile) -> worker.load(finished, WordCoding.LEVELS, tile, margin);
    }
}
