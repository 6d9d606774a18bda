/**
 * The diagnosis of a shot: which kinds of damage it has, how much of each, and how sure that is. Beside it are the
 * statistics that detectors share, and the records that describe the noise of a plane. Nothing here changes a pixel.
 */
package io.unspeck.diagnosis;
