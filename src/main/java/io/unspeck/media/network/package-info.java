/** Checks the certificates of TLS peers, and uploads over HTTP. It knows addresses and bytes, and nothing of video. */
@NullMarked
package io.unspeck.media.network;

import org.jspecify.annotations.NullMarked;
