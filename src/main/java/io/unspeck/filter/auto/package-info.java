/**
 * The order of the steps of {@code auto}, and the window of frames that they share. It is the only package that knows
 * more than one step.
 */
package io.unspeck.filter.auto;
