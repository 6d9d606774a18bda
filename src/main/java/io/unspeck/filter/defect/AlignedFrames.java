package io.unspeck.filter.defect;

import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.net.Sight;
import io.unspeck.picture.WordPlane;
import java.util.List;

/**
 * What the network is shown of a frame.
 *
 * @param others the first and the second that {@link Sight} names, or none
 */
record AlignedFrames(WordPlane own, List<Neighbour> others, Sight sight, FastObjects objects) {}
