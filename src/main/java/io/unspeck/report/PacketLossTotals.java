package io.unspeck.report;

import io.unspeck.api.model.FrameReport;
import java.util.Optional;

/**
 * What lost transport packets did to a job's frames.
 *
 * @param frames those that were repaired at all
 * @param area the sum of their repaired shares
 */
public record PacketLossTotals(long packets, long frames, double area) {
    static final PacketLossTotals NONE = new PacketLossTotals(0, 0, 0);

    PacketLossTotals plus(FrameReport frame) {
        return new PacketLossTotals(
                packets + frame.lostPackets(),
                frames + (frame.repairedFraction() > 0 ? 1 : 0),
                area + frame.repairedFraction());
    }

    /** The mean share of a repaired frame that was repaired. */
    public double share() {
        return area / Math.max(1, frames);
    }

    /** The losses in words, if there were any. */
    public Optional<String> describe() {
        return equals(NONE)
                ? Optional.empty()
                : Optional.of(packets + (packets == 1 ? " packet" : " packets") + " of video; repaired "
                        + Numbers.percent(share()) + " of the pixels in " + frames
                        + (frames == 1 ? " frame" : " frames"));
    }
}
