package io.unspeck.filter.defect;

import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.net.ReferenceCount;
import io.unspeck.picture.WordPlane;
import java.util.List;

/**
 * A frame's plane with the two reference planes that the network is shown.
 *
 * @param others the first and the second that {@link ReferenceCount} names, or none
 */
record AlignedFrames(WordPlane own, List<ReferencePlane> others, ReferenceCount references, FastObjectGuard objects) {}
