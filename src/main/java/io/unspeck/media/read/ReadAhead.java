package io.unspeck.media.read;

import io.unspeck.files.DaemonThreads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Takes the packets of a live stream off the network on a thread of its own, and holds them until the decoder is ready.
 * However long the filter takes, the socket's buffer then does not overflow.
 *
 * @param <T> a packet, with whatever belongs to it
 */
final class ReadAhead<T> implements AutoCloseable {
    /** Ten seconds of 50 Mbit/s. Chosen. When so much waits, reading waits too. */
    private static final long MOST_BYTES = 64 << 20;

    /**
     * Chosen: longer than frames may wait while Java compiles, so only a decoder that is too slow gets so far behind.
     */
    private static final long OVERLOAD_NANOS = 6_000_000_000L;

    private final Deque<Received<T>> queue = new ArrayDeque<>();
    private final Supplier<Optional<T>> source;
    private final ToIntFunction<T> sizeOf;
    private final Consumer<T> discard;
    private final Thread thread = DaemonThreads.named("unspeck-receive").newThread(this::receive);
    private long bytes;
    private boolean ended;
    private boolean closing;
    private @Nullable RuntimeException failure;

    private record Received<T>(T packet, int size, long arrivalNanos) {}

    /** @param source blocks until it has the next packet, and is empty at the end */
    ReadAhead(Supplier<Optional<T>> source, ToIntFunction<T> sizeOf, Consumer<T> discard) {
        this.source = source;
        this.sizeOf = sizeOf;
        this.discard = discard;
        thread.start();
    }

    private void receive() {
        try {
            while (awaitRoom()) {
                Optional<T> next = source.get();
                if (next.isEmpty()) {
                    break;
                }
                add(next.get());
            }
        } catch (RuntimeException e) {
            synchronized (this) {
                failure = e;
            }
        } finally {
            synchronized (this) {
                ended = true;
                notifyAll();
            }
        }
    }

    private synchronized boolean awaitRoom() {
        await(() -> closing || bytes < MOST_BYTES);
        return !closing;
    }

    private synchronized void add(T packet) {
        queue.add(new Received<>(packet, sizeOf.applyAsInt(packet), System.nanoTime()));
        bytes += queue.getLast().size;
        notifyAll();
    }

    /** Waits for the next packet. After the last one it is empty, or throws what the source threw. */
    synchronized Optional<T> take() {
        await(() -> ended || !queue.isEmpty());
        Received<T> next = queue.poll();
        if (next == null && failure != null) {
            throw failure;
        }
        bytes -= next == null ? 0 : next.size;
        notifyAll();
        return next == null ? Optional.empty() : Optional.of(next.packet);
    }

    /** How near the backlog is to costing packets, by its size or its age. From 1 on, the reader must skip pictures. */
    synchronized double load() {
        long age = queue.isEmpty() ? 0 : System.nanoTime() - queue.getFirst().arrivalNanos;
        return Math.max(bytes / (0.75 * MOST_BYTES), (double) age / OVERLOAD_NANOS);
    }

    /** A job is stopped through its source, so an interrupt is only passed on. */
    private synchronized void await(BooleanSupplier condition) {
        boolean interrupted = false;
        while (!condition.getAsBoolean()) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Waits for the thread, so the source must have been told to stop blocking. */
    @Override
    public synchronized void close() {
        closing = true;
        notifyAll();
        await(() -> ended);
        queue.forEach(each -> discard.accept(each.packet));
        queue.clear();
    }
}
