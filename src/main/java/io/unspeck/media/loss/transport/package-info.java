/**
 * Finds the gaps in an MPEG transport stream and marks them, on its way to the demuxer. It is plain Java, holds a
 * bounded number of bytes, and accepts any input without failing.
 */
package io.unspeck.media.loss.transport;
