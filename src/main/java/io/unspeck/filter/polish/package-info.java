/**
 * The step that takes out what the others have left, with a second set of weights. It sees them only as {@code Step}s.
 */
package io.unspeck.filter.polish;
