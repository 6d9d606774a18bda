package io.unspeck.pipeline;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/**
 * Says how long a live frame may wait for room in the pipeline. Frames that arrive in a burst (a probe's buffer, an HLS
 * segment) are not late, so only the time spent held up beyond the frames' own duration counts. Time that Java spends
 * compiling will not recur, so it is granted on top: the frames wait in the input's buffer, and are caught up with.
 */
final class LiveDelayBudget {
    /** Chosen: the delay that a live frame may gather before older ones are dropped. */
    private static final long ALLOWED_NANOS = 150_000_000;

    /**
     * Chosen: the extra delay for the first frame, which waits for classes and encoders to load, and the most that
     * compiling adds.
     */
    private static final long FIRST_GRACE_NANOS = 1_000_000_000;

    private static final long MOST_GRACE_NANOS = 4_000_000_000L;

    /**
     * Chosen: the extra delay shrinks by this share of each frame's duration, so a machine with that much to spare
     * drops nothing.
     */
    private static final double CATCH_UP_SHARE = 0.15;

    private final LongSupplier compilingNanos;
    private double lastSeconds = Double.NaN;
    private long compiled;
    private long grace = FIRST_GRACE_NANOS;
    private long behind;

    /** @param compilingNanos how long the compiler has worked so far */
    LiveDelayBudget(LongSupplier compilingNanos) {
        this.compilingNanos = compilingNanos;
        this.compiled = compilingNanos.getAsLong();
    }

    static long compilingNanos() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? compiler.getTotalCompilationTime() * 1_000_000
                : 0;
    }

    /** @param readNanos how long reading the frame took, which is mostly waiting if there is no backlog */
    long allowedWait(double frameSeconds, long readNanos) {
        long duration = Double.isNaN(lastSeconds) ? 0 : Math.round(1e9 * (frameSeconds - lastSeconds));
        lastSeconds = frameSeconds;
        behind = Math.max(0, behind + Math.min(readNanos, duration / 2) - duration);
        long now = compilingNanos.getAsLong();
        grace = Math.max(0, Math.min(MOST_GRACE_NANOS, grace + now - compiled - (long) (CATCH_UP_SHARE * duration)));
        compiled = now;
        return Math.max(0, ALLOWED_NANOS + grace - behind);
    }

    void waited(long nanos) {
        behind += nanos;
    }
}
