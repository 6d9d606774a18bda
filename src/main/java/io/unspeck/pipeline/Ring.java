package io.unspeck.pipeline;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A bounded queue between two threads. It blocks, and never spins: the codecs need those cores. */
final class Ring<T> {
    private final int capacity;
    private final Deque<T> items;
    private boolean closed;

    Ring(int capacity) {
        this.capacity = capacity;
        this.items = new ArrayDeque<>(capacity);
    }

    /** Waits for room. Returns false, and does not take the item, if the ring is closed. */
    synchronized boolean put(T item) throws InterruptedException {
        while (!closed && items.size() == capacity) {
            wait();
        }
        if (!closed) {
            items.add(item);
            notifyAll();
        }
        return !closed;
    }

    /** Waits for room until the deadline; then makes room by taking out the oldest item, which it returns. */
    synchronized @Nullable T putOrReplaceOldest(T item, long deadlineNanos) throws InterruptedException {
        while (!closed && items.size() == capacity && deadlineNanos - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadlineNanos - System.nanoTime());
        }
        if (closed) {
            return item;
        }
        T oldest = items.size() == capacity ? items.remove() : null;
        items.add(item);
        notifyAll();
        return oldest;
    }

    /** Waits for an item. Returns null once the ring is closed and empty. */
    synchronized @Nullable T take() throws InterruptedException {
        while (!closed && items.isEmpty()) {
            wait();
        }
        notifyAll();
        return items.poll();
    }

    /** Ends the stream; what is in the ring can still be taken. */
    synchronized void close() {
        closed = true;
        notifyAll();
    }

    /** Ends the stream and discards what is in the ring. */
    synchronized void abort() {
        items.clear();
        close();
    }
}
