/**
 * Decodes a broadcast that has lost packets: it fills the holes inside the decoder, tracks where they spread, and holds
 * pictures back to correct them from the next key frame. It is given decoders and packets, and opens no input.
 */
package io.unspeck.media.repair;
