package io.unspeck.media.live;

import io.unspeck.media.Ffmpeg;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.bytedeco.ffmpeg.avformat.AVIOInterruptCB;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/**
 * Breaks off FFmpeg's blocking network calls through its interrupt callback, when cancelled or when one has taken too
 * long.
 */
public final class Watchdog implements AutoCloseable {
    private static final long POLL_NANOS = 20_000_000;
    private static final Map<Long, Watchdog> ACTIVE = new ConcurrentHashMap<>();

    /** JavaCPP has only ten slots for callbacks of one type, so all watchdogs share one. */
    private static final AVIOInterruptCB.Callback_Pointer DISPATCH = new AVIOInterruptCB.Callback_Pointer() {
        @Override
        public int call(Pointer opaque) {
            Watchdog watchdog = ACTIVE.get(opaque.address());
            return watchdog == null || watchdog.shouldAbort() ? 1 : 0;
        }
    };

    private final BytePointer key = new BytePointer(1);
    private final AVIOInterruptCB callback = new AVIOInterruptCB();
    private final BooleanSupplier cancelled;
    private final Supplier<Duration> timeout;
    private volatile long armedAt = System.nanoTime();

    /** @param timeout is asked again and again, so it may change during a call */
    public Watchdog(Supplier<Duration> timeout, BooleanSupplier cancelled) {
        this.timeout = timeout;
        this.cancelled = cancelled;
        callback.callback(DISPATCH).opaque(key);
        ACTIVE.put(key.address(), this);
    }

    public AVIOInterruptCB callback() {
        return callback;
    }

    /** Starts the clock for the next call. */
    public void arm() {
        armedAt = System.nanoTime();
    }

    public Duration sinceArmed() {
        return Duration.ofNanos(System.nanoTime() - armedAt);
    }

    public boolean shouldAbort() {
        return cancelled.getAsBoolean() || hasTimedOut();
    }

    public boolean hasTimedOut() {
        return sinceArmed().compareTo(timeout.get()) > 0;
    }

    /** Waits, and returns false if it was broken off. */
    public boolean pause(Duration length) {
        long end = System.nanoTime() + length.toNanos();
        while (!shouldAbort() && end - System.nanoTime() > 0) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        return !shouldAbort();
    }

    /** Words an error code, which after a time-out would only say that an exit was requested. */
    public String describe(int code) {
        return hasTimedOut()
                ? String.format(
                        Locale.ROOT, "no answer in %.1f s", timeout.get().toMillis() / 1e3)
                : Ffmpeg.describe(code);
    }

    @Override
    public void close() {
        ACTIVE.remove(key.address());
        callback.close();
        key.close();
    }
}
