package io.unspeck.media.read;

import java.util.HashMap;
import java.util.Map;

/**
 * Puts the streams of a broadcast on one clock that never jumps. All times are in microseconds.
 *
 * <p>Streams cross a splice at different moments. The first to cross sets the new offset and the others adopt it, so
 * sound and picture keep the relation that the broadcaster gave them, however many splices there are.
 */
final class SpliceClock {
    /** Chosen, as in FFmpeg: a shorter gap forwards is taken as lost data and kept. */
    static final long LONGEST_GAP_MICROS = 10_000_000;

    /** Chosen: a smaller step backwards is a muxer's jitter, and no splice. */
    private static final long JITTER_MICROS = 100_000;

    /**
     * Chosen: a stream adopts the offset of another that crossed the splice first, unless that sets it back by more.
     */
    private static final long LONGEST_OVERLAP_MICROS = 1_500_000;

    private final Map<Integer, Clock> clocks = new HashMap<>();
    private long latestOffset;
    private long now;

    private static final class Clock {
        long offset;
        long last;
        long expected;
    }

    /** @param offset what is added to the input's times until the first jump */
    SpliceClock(long offset, long now) {
        this.latestOffset = offset;
        this.now = now;
    }

    /** What to add to the times of a packet of sound or pictures. */
    long offsetOf(int stream, long decodeTime, long duration) {
        Clock clock = clocks.get(stream);
        if (clock == null) {
            clock = new Clock();
            clock.offset = offsetOfSparse(decodeTime);
            latestOffset = clocks.isEmpty() ? clock.offset : latestOffset;
            clocks.put(stream, clock);
        } else if (decodeTime + clock.offset < clock.last - JITTER_MICROS
                || decodeTime + clock.offset > clock.expected + LONGEST_GAP_MICROS) {
            long step = decodeTime + latestOffset - clock.expected;
            if (latestOffset == clock.offset || step < -LONGEST_OVERLAP_MICROS || step > LONGEST_GAP_MICROS) {
                latestOffset = clock.expected - decodeTime;
            }
            clock.offset = latestOffset;
        }
        clock.last = decodeTime + clock.offset;
        clock.expected = clock.last + duration;
        now = clock.expected;
        return clock.offset;
    }

    /** The same for subtitles and data, which have gaps by nature. Teletext often runs on a clock of its own. */
    long offsetOfSparse(long time) {
        return Math.abs(time + latestOffset - now) > 3 * LONGEST_GAP_MICROS ? now - time : latestOffset;
    }

    /** How far a packet is from where its stream should go on; 0 for a stream's first. */
    long deviation(int stream, long decodeTime) {
        Clock clock = clocks.get(stream);
        return clock == null ? 0 : decodeTime + clock.offset - clock.expected;
    }
}
