/** The step that removes scratches which run along the film. */
package io.unspeck.filter.scratch;
