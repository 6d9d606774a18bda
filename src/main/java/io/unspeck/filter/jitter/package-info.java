/** The step that puts back lines which a tape's time base has shifted. */
package io.unspeck.filter.jitter;
