/**
 * What the steps of {@code auto} share: a frame, the way in which one step asks the one before it for a plane, and each
 * thread's spare tiles.
 */
package io.unspeck.filter.step;
