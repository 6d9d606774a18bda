/**
 * The server and the page that show a running job in a browser. It reaches the job only through {@code pipeline}'s
 * controls and observers.
 */
package io.unspeck.preview;
