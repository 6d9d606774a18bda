/**
 * Demuxes and decodes an input, follows its streams as they change, and repairs its timestamps. It opens inputs only,
 * and knows nothing of outputs.
 */
package io.unspeck.media.read;
