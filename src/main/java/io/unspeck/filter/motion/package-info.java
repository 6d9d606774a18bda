/**
 * Finds the motion between two frames, once for all planes and steps, and aligns one frame with another. It knows no
 * step.
 */
package io.unspeck.filter.motion;
