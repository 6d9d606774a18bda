package io.unspeck.cli;

import io.unspeck.api.Job;
import io.unspeck.api.model.UnspeckException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that knock out packets of a transport stream. */
final class ChannelFlags {
    @Option(
            names = "--lose-packets",
            paramLabel = "SHARE",
            description = "Drop this share of an MPEG-TS output's packets, such as 0.2%%.")
    @Nullable
    String lost;

    @Option(
            names = "--flag-packets",
            paramLabel = "SHARE",
            description = "Garble this share, and set their error flag, as a tuner does.")
    @Nullable
    String flagged;

    @Option(names = "--burst", paramLabel = "N", description = "How many packets in a row are struck. Default: 4.")
    int burst = 4;

    boolean isGiven() {
        return lost != null || flagged != null;
    }

    Job applyTo(Job job, long seed) {
        return isGiven() ? job.losePackets(share(lost), share(flagged), burst, seed) : job;
    }

    private static double share(@Nullable String text) {
        if (text == null) {
            return 0;
        }
        try {
            return Double.parseDouble(text.replaceFirst("%$", "")) / (text.endsWith("%") ? 100 : 1);
        } catch (NumberFormatException e) {
            throw UnspeckException.wrongCall("a share of packets is a number such as 0.002 or 0.2%, not " + text);
        }
    }
}
