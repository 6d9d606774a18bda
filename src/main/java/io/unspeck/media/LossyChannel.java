package io.unspeck.media;

import io.unspeck.api.model.UnspeckException;

/**
 * A simulated digital channel, on which impulse noise knocks out bursts of transport packets.
 *
 * @param lost the share of the packets that never arrive
 * @param flagged the share that arrive garbled, with the transport error indicator set
 * @param burst how many packets in a row one impulse takes
 */
public record LossyChannel(double lost, double flagged, int burst, long seed) {
    private static final int LONGEST_BURST = 100_000;

    public LossyChannel {
        if (!(lost >= 0 && flagged >= 0 && lost + flagged < 1)) {
            throw UnspeckException.wrongCall(
                    "the shares of lost and flagged packets must be 0 or more, and together below 100%");
        }
        if (burst < 1 || burst > LONGEST_BURST) {
            throw UnspeckException.wrongCall("a burst must be from 1 to " + LONGEST_BURST + " packets, not " + burst);
        }
    }
}
