package io.unspeck.media.live;

import io.unspeck.media.Ffmpeg;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.bytedeco.ffmpeg.avformat.AVIOInterruptCB;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** Breaks off FFmpeg's blocking network calls, when cancelled or when one has taken too long. */
public final class Watchdog implements AutoCloseable {
    private static final Map<Long, Watchdog> ACTIVE = new ConcurrentHashMap<>();

    /** JavaCPP has only ten slots for callbacks of one type, so all watchdogs share one. */
    private static final AVIOInterruptCB.Callback_Pointer DISPATCH = new AVIOInterruptCB.Callback_Pointer() {
        @Override
        public int call(Pointer opaque) {
            Watchdog watchdog = ACTIVE.get(opaque.address());
            return watchdog == null || watchdog.wantsOut() ? 1 : 0;
        }
    };

    private final BytePointer key = new BytePointer(1);
    private final AVIOInterruptCB callback = new AVIOInterruptCB();
    private final BooleanSupplier cancelled;
    private final long timeoutNanos;
    private volatile long armedAt = System.nanoTime();

    public Watchdog(Duration timeout, BooleanSupplier cancelled) {
        this.timeoutNanos = timeout.toNanos();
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

    public boolean wantsOut() {
        return cancelled.getAsBoolean() || hasTimedOut();
    }

    private boolean hasTimedOut() {
        return System.nanoTime() - armedAt > timeoutNanos;
    }

    /** Words an error code, which after a time-out would only say that an exit was requested. */
    public String describe(int code) {
        return hasTimedOut()
                ? String.format(Locale.ROOT, "no answer in %.1f s", timeoutNanos / 1e9)
                : Ffmpeg.describe(code);
    }

    @Override
    public void close() {
        ACTIVE.remove(key.address());
        callback.close();
        key.close();
    }
}
