package io.unspeck.tile;

import static java.util.Objects.requireNonNull;

import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Plane;
import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A pool that spreads numbered pieces of work over threads. The calling thread works too; one calls at a time. */
public final class Workers implements AutoCloseable {
    private static final int LEAST_COPIED_SAMPLES = 1 << 17;

    /**
     * Chosen. An idle thread waits this long for more work before it sleeps. It yields meanwhile, so a codec that wants
     * the core gets it.
     */
    private static final long LINGER_NANOS = 200_000;

    /**
     * Chosen to span the gap between two frames. A thread that sleeps there often wakes on the caller's core, and has
     * to share it.
     */
    private static final long LONG_LINGER_NANOS = 3_000_000;

    /**
     * Chosen. After a long wait in vain, as when frames come at a camera's pace, threads wait only briefly for this
     * long.
     */
    private static final long SHORT_LINGER_PERIOD_NANOS = 200_000_000;

    private final Kernels kernels;
    private final Worker[] workers;
    private final @Nullable ExecutorService helpers;
    private final AtomicIntegerArray busy;
    private volatile @Nullable Round latest;
    private volatile long longLingerFrom = System.nanoTime();
    private long sharedNanos;

    /** One piece of work. Its result must not depend on which worker runs it. */
    public interface Piece {
        void run(Worker worker, int index);
    }

    public Workers(int threads, Kernels kernels) {
        this.kernels = kernels;
        this.workers = new Worker[threads];
        Arrays.setAll(workers, i -> new Worker(kernels));
        this.busy = new AtomicIntegerArray(threads);
        this.helpers = threads == 1 ? null : Executors.newFixedThreadPool(threads - 1, Workers::daemon);
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "unspeck-worker");
        thread.setDaemon(true);
        return thread;
    }

    public Kernels kernels() {
        return kernels;
    }

    /** Runs all pieces and waits for them. The first failure is thrown here. */
    public void forEach(int count, Piece piece) {
        long start = System.nanoTime();
        Round round = new Round(count, Math.max(1, Math.min(count, workers.length)), piece);
        latest = round;
        for (int i = 1; helpers != null && i < round.shares; i++) {
            int share = i;
            if (busy.compareAndSet(share, 0, 1)) {
                helpers.execute(() -> help(share));
            }
        }
        round.work(workers[0], 0);
        round.await();
        sharedNanos += count > 1 ? System.nanoTime() - start : 0;
    }

    /** A filter's rounds follow each other sooner than a sleeping thread wakes, so a helper lingers for the next. */
    @SuppressWarnings("ThreadPriorityCheck")
    private void help(int share) {
        Round done = null;
        long since = System.nanoTime();
        for (; System.nanoTime() - since < (mayLingerLong(since) ? LONG_LINGER_NANOS : LINGER_NANOS); Thread.yield()) {
            Round round = requireNonNull(latest);
            if (!round.equals(done)) {
                round.work(workers[share], share);
                done = round;
                since = System.nanoTime();
            }
        }
        if (mayLingerLong(since) && requireNonNull(latest).equals(done)) {
            longLingerFrom = since + SHORT_LINGER_PERIOD_NANOS;
        }
        busy.set(share, 0);
    }

    private boolean mayLingerLong(long now) {
        return now - longLingerFrom >= 0;
    }

    /** The time spent so far on work that threads can share. The rest of a filter's time is serial. */
    public long sharedNanos() {
        return sharedNanos;
    }

    /** Copies a plane, in pieces that are worth waking a thread for. */
    public void copy(Plane source, Plane target) {
        int pieces = (int) Math.max(1, source.area() / LEAST_COPIED_SAMPLES);
        forEach(pieces, (worker, piece) -> {
            for (int y = source.height() * piece / pieces; y < source.height() * (piece + 1) / pieces; y++) {
                target.copyRun(source, 0, y, source.width());
            }
        });
    }

    /** Runs a task on each tile of a plane. The grid depends on the plane's size alone. */
    public void forEachTile(Plane plane, Consumer<Worker> task) {
        forEach(TileGrid.count(plane), (worker, index) -> {
            worker.moveTo(plane, index);
            task.accept(worker);
        });
    }

    /**
     * Each thread starts on a share of neighbouring pieces, so that their pixels stay in its own cache from one round to
     * the next, and then helps with the others. Pieces are counted and not threads, so nobody waits for a helper that
     * woke too late to get one.
     */
    private static final class Round {
        private final int count;
        private final int shares;
        private final Piece piece;
        private final AtomicIntegerArray taken;
        private final Semaphore finished = new Semaphore(0);
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        Round(int count, int shares, Piece piece) {
            this.count = count;
            this.shares = shares;
            this.piece = piece;
            this.taken = new AtomicIntegerArray(shares);
        }

        void work(Worker worker, int ownShare) {
            int done = 0;
            for (int k = 0; k < shares; k++) {
                int share = (ownShare + k) % shares;
                int first = count * share / shares;
                int end = count * (share + 1) / shares;
                for (int index = first + taken.getAndIncrement(share);
                        index < end;
                        index = first + taken.getAndIncrement(share)) {
                    try {
                        piece.run(worker, index);
                    } catch (RuntimeException | Error e) {
                        failure.compareAndSet(null, e);
                    }
                    done++;
                }
            }
            finished.release(done);
        }

        @SuppressWarnings("ThreadPriorityCheck")
        void await() {
            for (long since = System.nanoTime();
                    finished.availablePermits() < count && System.nanoTime() - since < LINGER_NANOS; ) {
                Thread.yield();
            }
            finished.acquireUninterruptibly(count);
            if (failure.get() instanceof RuntimeException e) {
                throw e;
            }
            if (failure.get() instanceof Error e) {
                throw e;
            }
        }
    }

    @Override
    public void close() {
        if (helpers != null) {
            helpers.shutdown();
        }
    }
}
