package io.unspeck.media;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read an input.
 *
 * @param format FFmpeg's name for a demuxer or device, or null to find out
 * @param demuxerOptions passed to FFmpeg as they are
 * @param program the number of the broadcast program, or null for the first that holds pictures
 * @param duration counted from the first frame kept; null reads to the end
 * @param strict fail on damaged input
 * @param lossRepair what to do about lost transport packets
 * @param followPlaylists let a local file name other files and network addresses
 * @param realtime deliver a file's frames no faster than its own rate
 * @param loop start a file over at its end, and treat it as live
 * @param timeout how long opening or reading a stream may stall
 * @param reconnectFor how long to keep trying to reach a live stream again
 */
public record InputOptions(
        @Nullable String format,
        Map<String, String> demuxerOptions,
        @Nullable Integer program,
        Duration start,
        @Nullable Duration duration,
        boolean strict,
        LossRepair lossRepair,
        boolean followPlaylists,
        boolean realtime,
        boolean loop,
        Duration timeout,
        Duration reconnectFor) {
    public static final InputOptions DEFAULTS = new InputOptions(
            null,
            Map.of(),
            null,
            Duration.ZERO,
            null,
            false,
            LossRepair.OFF,
            false,
            false,
            false,
            Duration.ofSeconds(10),
            Duration.ofMinutes(1));

    /** The same part of another file, such as the reference. */
    public InputOptions excerptOnly() {
        return new InputOptions(
                null,
                Map.of(),
                null,
                start,
                duration,
                false,
                LossRepair.OFF,
                followPlaylists,
                false,
                false,
                timeout,
                reconnectFor);
    }
}
