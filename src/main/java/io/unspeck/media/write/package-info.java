/**
 * Encodes and muxes, and converts what an output cannot hold. It learns of the input from a grabber, and writes files
 * only through the staging of {@code io.unspeck.files}.
 */
package io.unspeck.media.write;
