/**
 * Makes up the parts of pictures that a channel lost, from the pictures around them. It is arithmetic on planes, and
 * knows nothing of codecs, packets or the filters.
 */
package io.unspeck.media.loss.conceal;
