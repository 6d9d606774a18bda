/**
 * MPEG transport packets as bytes, on their way to the demuxer. It is plain Java, holds a bounded number of bytes, and
 * accepts any input without failing.
 */
package io.unspeck.media.transport;
