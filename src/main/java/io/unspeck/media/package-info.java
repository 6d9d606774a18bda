/**
 * What reading and writing share: loading FFmpeg, its errors, pixel formats and frames. This package and those below
 * it are the only owners of native memory.
 */
package io.unspeck.media;
