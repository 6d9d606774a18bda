package io.unspeck.media.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avutil.AV_CHANNEL_ORDER_UNSPEC;
import static org.bytedeco.ffmpeg.global.avutil.AV_CHAN_BACK_LEFT;
import static org.bytedeco.ffmpeg.global.avutil.AV_CHAN_BACK_RIGHT;
import static org.bytedeco.ffmpeg.global.avutil.AV_CHAN_SIDE_LEFT;
import static org.bytedeco.ffmpeg.global.avutil.AV_CHAN_SIDE_RIGHT;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_describe;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_from_string;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_subset;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avutil.AVChannelLayout;

/** Sets of loudspeakers, as the bit masks of FFmpeg's channel layouts. */
final class ChannelLayouts {
    private static final long SIDES = 1L << AV_CHAN_SIDE_LEFT | 1L << AV_CHAN_SIDE_RIGHT;
    private static final long BACKS = 1L << AV_CHAN_BACK_LEFT | 1L << AV_CHAN_BACK_RIGHT;

    /** What encoders take, from the fewest channels up. */
    private static final List<String> USUAL =
            List.of("mono", "stereo", "3.0", "quad", "4.0", "5.0", "5.1", "6.1", "7.1");

    private ChannelLayouts() {}

    /** A layout that names no speakers is taken as the usual one for its count, as players take it. */
    static long of(AVChannelLayout layout) {
        return layout.order() == AV_CHANNEL_ORDER_UNSPEC
                ? usualFor(layout.nb_channels())
                : av_channel_layout_subset(layout, -1);
    }

    static long usualFor(int channels) {
        try (AVChannelLayout usual = new AVChannelLayout()) {
            av_channel_layout_default(usual, channels);
            return av_channel_layout_subset(usual, -1);
        }
    }

    static long named(String name) {
        try (AVChannelLayout layout = new AVChannelLayout()) {
            av_channel_layout_from_string(layout.zero(), name);
            return of(layout);
        }
    }

    /** Whether each channel has its own speaker there. A single surround pair is the same, at the side or behind. */
    static boolean fit(long channels, long speakers) {
        return (folded(channels) & ~folded(speakers)) == 0;
    }

    /** With a single surround pair moved to the back. */
    static long folded(long mask) {
        return (mask & BACKS) == 0 && (mask & SIDES) == SIDES ? (mask & ~SIDES) | BACKS : mask;
    }

    /** The layouts to try, best first: the same, those with silent speakers added, and then the mixes down. */
    static List<Long> standInsFor(long channels) {
        List<Long> usual = USUAL.stream().map(ChannelLayouts::named).toList();
        return Stream.of(
                        Stream.of(channels).filter(mask -> mask != 0),
                        usual.stream().filter(mask -> channels != 0 && fit(channels, mask)),
                        usual.stream().sorted(Comparator.comparing(mask -> -Long.bitCount(mask & folded(channels)))))
                .flatMap(Function.identity())
                .distinct()
                .toList();
    }

    static String describe(AVChannelLayout layout) {
        byte[] text = new byte[512];
        av_channel_layout_describe(layout, text, text.length);
        return new String(text, US_ASCII).trim();
    }
}
