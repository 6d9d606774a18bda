package io.unspeck.filter.step;

import io.unspeck.picture.Plane;
import java.util.function.IntFunction;

/**
 * A step that rewrites the samples of frames before impulses and motion are looked for. Every later step sees its result
 * as the frame's planes.
 */
public interface InputStep {
    /** As {@link Step#survey}. */
    void survey(Frame frame);

    /**
     * Repairs a frame if its diagnosis calls for that. It is called once for each frame, in their order.
     *
     * @param frame with the planes that the step before has made, as have its neighbours
     * @param output gives the plane to write for an index, which must then be written whole and stays valid for three
     *     more frames; a plane that is not asked for passes unchanged, at no cost
     */
    void repair(Frame frame, IntFunction<Plane> output);
}
