/**
 * Finds and opens cameras, and bounds the time that a device or a peer may take. It decodes nothing.
 */
package io.unspeck.media.live;
