package io.unspeck.tile;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import io.unspeck.kernel.Kernels;
import org.jspecify.annotations.Nullable;
import io.unspeck.picture.Plane;
import java.util.concurrent.Semaphore;

/** A pool that spreads numbered pieces of work over threads. The calling thread works too; one calls at a time. */
public final class Workers implements AutoCloseable {
    private final Kernels kernels;
    private final Worker[] workers;
    private final @Nullable ExecutorService helpers;

    /** One piece of work. Its result must not depend on which worker runs it. */
    public interface Piece {
        void run(Worker worker, int index);
    }

    public Workers(int threads, Kernels kernels) {
        this.kernels = kernels;
        this.workers = new Worker[threads];
        Arrays.setAll(workers, i -> new Worker(kernels));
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
        Round round = new Round(count, piece);
        for (int i = 1; helpers != null && i < Math.min(count, workers.length); i++) {
            Worker worker = workers[i];
            helpers.execute(() -> round.work(worker));
        }
        round.work(workers[0]);
        round.await();
    }

    /** Runs a task on each tile of a plane. The grid depends on the plane's size alone. */
    public void forEachTile(Plane plane, Consumer<Worker> task) {
        forEach(TileGrid.count(plane), (worker, index) -> {
            worker.moveTo(plane, index);
            task.accept(worker);
        });
    }

    /** Counts pieces and not threads, so nobody waits for a helper that woke too late to get one. */
    private static final class Round {
        private final int count;
        private final Piece piece;
        private final AtomicInteger next = new AtomicInteger();
        private final Semaphore finished = new Semaphore(0);
        private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

        Round(int count, Piece piece) {
            this.count = count;
            this.piece = piece;
        }

        void work(Worker worker) {
            int done = 0;
            for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                try {
                    piece.run(worker, index);
                } catch (RuntimeException | Error e) {
                    failure.compareAndSet(null, e);
                }
                done++;
            }
            finished.release(done);
        }

        void await() {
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
