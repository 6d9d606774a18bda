package io.unspeck.parts;

/**
 * Cuts a video into parts by time alone, so that every run and every machine cuts it at the same frames. The cuts need
 * no key frames of the input: each part is encoded anew, and only its reading begins at a key frame before it.
 *
 * @param originMicros the time of the first frame
 */
public record PartGrid(long originMicros, double frameRate) {
    /** Chosen: x264 and x265 start a new group of pictures about this often anyway, so a cut costs next to no bits. */
    public static final long PART_MICROS = 10_000_000;

    /** Chosen: a job of up to four parts has too little to lose, and is written straight to its output. */
    public static final long LONG_JOB_MICROS = 4 * PART_MICROS;

    /**
     * Chosen: the filter cleans this much video before a part, and its result is dropped. It must be longer than the
     * memory of any step of the filter, or the join would show. Those remember one or two seconds.
     */
    private static final long WARM_UP_MICROS = 4_000_000;

    /** Chosen: the warm-up at low frame rates, since the steps count their memory in frames. */
    private static final int LEAST_WARM_UP_FRAMES = 50;

    /** The number of the part that holds the frame of this time, from 0. */
    public int partAt(long micros) {
        return (int) Math.min(Section.NO_END - 1, Math.max(0, micros - originMicros) / PART_MICROS);
    }

    public long startOf(int part) {
        return originMicros + part * PART_MICROS;
    }

    public long warmUpStartOf(int part) {
        long ofFrames = Math.round(1e6 * LEAST_WARM_UP_FRAMES / frameRate);
        return startOf(part) - Math.max(WARM_UP_MICROS, Math.min(2 * PART_MICROS, ofFrames));
    }
}
