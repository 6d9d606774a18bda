package io.unspeck.filter.defect;

import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.net.ReferenceCount;
import io.unspeck.picture.WordPlane;
import java.util.List;

/**
 * What the network is shown of a frame.
 *
 * @param others the first and the second that {@link ReferenceCount} names, or none
 */
record AlignedFrames(WordPlane own, List<Neighbour> others, ReferenceCount sight, FastObjectGuard objects) {}
