package io.unspeck.pipeline;

import io.unspeck.files.DaemonThreads;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A source and its stages, each on its own thread, joined by rings. A fixed set of slots goes round through them. */
final class Pipeline {
    /** Chosen: one frame to work on and one waiting keep a stage busy. */
    private static final int RING_SLOTS = 2;

    /** Chosen: how long the end of a run waits for a read that cannot be broken off. */
    private static final long READER_WAIT_MILLIS = 500;

    private final Source source;
    private final List<Stage> stages;
    private final boolean live;
    private final List<Slot> slots;
    private final Ring<Slot> free;
    private final List<Ring<Slot>> rings;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final AtomicInteger users = new AtomicInteger(2);
    private volatile boolean stopped;
    private volatile boolean aborted;
    private volatile boolean reachedEnd;

    /** The first stage. It is closed when nothing reads from it any more. */
    interface Source {
        boolean read(Slot slot);

        void close();
    }

    /**
     * @param heldBack how many slots the stages may keep while they wait for later ones
     * @param live drop the oldest waiting frame sooner than fall behind
     */
    Pipeline(Source source, List<Stage> stages, int heldBack, boolean live) {
        this.source = source;
        this.stages = stages;
        this.live = live;
        // A live source must always find a free slot, so that it is the first ring that fills.
        int count = heldBack + 1 + (live ? stages.size() * (RING_SLOTS + 1) : stages.size() + RING_SLOTS);
        this.slots = Stream.generate(Slot::new).limit(count).toList();
        this.free = new Ring<>(count);
        this.rings = stages.stream().map(stage -> new Ring<Slot>(RING_SLOTS)).toList();
    }

    /** Runs until the source ends or {@link #stop} is called, and throws the first failure of any stage. */
    void run() {
        Thread reader = start("decode", this::read);
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < stages.size(); i++) {
            int index = i;
            threads.add(start(stages.get(i).name(), () -> work(index)));
        }
        threads.forEach(thread -> join(thread, 0));
        free.close();
        // A read from a silent pipe cannot be broken off. Its thread is left to release the source itself.
        join(reader, READER_WAIT_MILLIS);
        release();
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        }
        if (failure.get() instanceof Error e) {
            throw e;
        }
    }

    /** Takes no more frames; those under way are finished. */
    void stop() {
        stopped = true;
        rings.get(0).close();
    }

    boolean isStopped() {
        return stopped;
    }

    /** Whether every frame of the source was taken in. */
    boolean reachedEnd() {
        return reachedEnd;
    }

    /** Whether a stage after the source failed, so that the frames under way were lost. */
    boolean wasAborted() {
        return aborted;
    }

    private static Thread start(String name, Runnable work) {
        return DaemonThreads.start("unspeck-" + name, work);
    }

    /** An interrupted caller stops the job, and finds its flag set again afterwards. */
    private void join(Thread thread, long millis) {
        try {
            thread.join(millis);
        } catch (InterruptedException e) {
            stop();
            join(thread, millis);
            Thread.currentThread().interrupt();
        }
    }

    private void read() {
        LiveDelayBudget backlog = new LiveDelayBudget(LiveDelayBudget::compilingNanos);
        try {
            for (Slot slot : slots) {
                free.put(slot);
            }
            for (Slot slot = free.take(); slot != null && !stopped; slot = free.take()) {
                long start = System.nanoTime();
                if (!source.read(slot)) {
                    reachedEnd = !stopped;
                    break;
                }
                if (live) {
                    offerLive(slot, backlog, start);
                } else {
                    rings.get(0).put(slot);
                }
            }
        } catch (InterruptedException | RuntimeException | Error e) {
            // What was read before the failure is still worth finishing.
            fail(e);
        } finally {
            rings.get(0).close();
            release();
        }
    }

    private void offerLive(Slot slot, LiveDelayBudget backlog, long readStart) throws InterruptedException {
        long now = System.nanoTime();
        Slot dropped = rings.get(0)
                .putOrReplaceOldest(slot, now + backlog.allowedWait(slot.source.seconds(), now - readStart));
        backlog.waited(System.nanoTime() - now);
        if (dropped != null) {
            free.put(dropped);
        }
    }

    private void work(int index) {
        Stage stage = stages.get(index);
        boolean last = index == stages.size() - 1;
        Ring<Slot> out = last ? free : rings.get(index + 1);
        try {
            for (Slot slot = rings.get(index).take();
                    slot != null;
                    slot = rings.get(index).take()) {
                stage.accept(slot, out::put);
            }
            if (!aborted) {
                stage.finish(out::put);
            }
            out.close();
        } catch (InterruptedException | RuntimeException | Error e) {
            fail(e);
            aborted = true;
            stopped = true;
            rings.forEach(Ring::abort);
            free.abort();
        }
    }

    private void fail(Throwable cause) {
        failure.compareAndSet(null, cause instanceof InterruptedException ? new IllegalStateException(cause) : cause);
    }

    /** Native memory is freed by whichever ends last, the reading thread or the run. */
    private void release() {
        if (users.decrementAndGet() == 0) {
            slots.forEach(slot -> slot.source.close());
            source.close();
        }
    }
}
