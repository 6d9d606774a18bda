package io.unspeck.pipeline;

/**
 * Says how long a live frame may wait for room in the pipeline. Frames that arrive in a burst (a probe's buffer, an HLS
 * segment) are not late, so only the time spent held up beyond the frames' own duration counts.
 */
final class Backlog {
    private static final long ALLOWED_NANOS = 150_000_000;

    private double lastSeconds = Double.NaN;
    private long behind;

    /** @param readNanos how long reading the frame took, which is mostly waiting if there is no backlog */
    long allowedWait(double frameSeconds, long readNanos) {
        long duration = Double.isNaN(lastSeconds) ? 0 : Math.round(1e9 * (frameSeconds - lastSeconds));
        lastSeconds = frameSeconds;
        behind = Math.max(0, behind + Math.min(readNanos, duration / 2) - duration);
        return Math.max(0, ALLOWED_NANOS - behind);
    }

    void waited(long nanos) {
        behind += nanos;
    }
}
