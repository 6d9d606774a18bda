/**
 * The step for impulses that are still single pixels, and for stuck pixels. It sees only the input and the motion.
 */
package io.unspeck.filter.impulse;
