/**
 * The step for grain: measures its spectrum, merges frames along the motion, and shrinks what is left. It sees the step
 * before it only as a {@code Step}.
 */
package io.unspeck.filter.grain;
