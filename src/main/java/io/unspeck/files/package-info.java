/**
 * Keeps outputs from harming other files: checks their names, and stages them until they are whole. It knows nothing
 * of video.
 */
package io.unspeck.files;
