package io.unspeck.pipeline;

import io.unspeck.files.DaemonThreads;
import io.unspeck.media.OutputOptions;
import io.unspeck.parts.Section;
import io.unspeck.picture.PictureFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Cleans the sections of a long job, several at a time on a large machine. A lane is a thread that runs one section's
 * pipeline after another. One pipeline cannot keep dozens of cores busy: a plane has only so many tiles, and the filter
 * and the decoder each have a serial share.
 */
final class SectionScheduler {
    /** Chosen: up to this many threads share one pipeline, which needs no warm-up between its parts. */
    private static final int MOST_THREADS_OF_ONE_LANE = 8;

    /** Chosen: so few threads wait little for each other, even on the 27 tiles of a 576-line picture. */
    private static final int THREADS_A_LANE = 4;

    /** Chosen: twice the heap that a pipeline has been seen to take for each pixel of a frame. */
    private static final int HEAP_BYTES_A_PIXEL = 400;

    private final PartsContext job;
    private final SectionRun.SectionListener listener;
    private final boolean sharesTheMachine;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    /** @param sharesTheMachine whether other processes clean sections beside this one */
    SectionScheduler(PartsContext job, SectionRun.SectionListener listener, boolean sharesTheMachine) {
        this.sharesTheMachine = sharesTheMachine;
        this.job = job;
        this.listener = listener;
    }

    /** How many sections to clean at a time. */
    static int countFor(int threads, PictureFormat format) {
        long fitting = Runtime.getRuntime().maxMemory() / HEAP_BYTES_A_PIXEL / format.width() / format.height();
        return threads <= MOST_THREADS_OF_ONE_LANE ? 1 : (int) Math.max(1, Math.min(fitting, threads / THREADS_A_LANE));
    }

    /** Starts the sections in order, and returns when all are done or the job is cancelled. A failure stops them all. */
    void clean(List<Section> sections, int mostLanes, boolean maySeek) {
        int lanes = Math.min(mostLanes, sections.size());
        int threads = (job.plan().threads() + lanes - 1) / Math.max(1, lanes);
        OutputOptions encoding = job.plan().outputOptions();
        // Left alone, every lane's encoder would start threads, and hold frames, for the whole machine.
        OutputOptions shared = lanes > 1 || sharesTheMachine
                ? encoding.withEncoderDefault("threads", String.valueOf(threads))
                : encoding;
        List<SectionRun> runs = sections.stream()
                .map(section -> new SectionRun(job, section, threads, shared, listener))
                .toList();
        Queue<SectionRun> waiting = new ConcurrentLinkedQueue<>(runs);
        Runnable stopAll = () -> {
            waiting.clear();
            runs.forEach(SectionRun::stop);
        };
        job.controls().onCancel(stopAll);
        List<Thread> started = new ArrayList<>();
        for (int lane = 0; lane < lanes; lane++) {
            started.add(DaemonThreads.start("unspeck-lane", () -> work(waiting, maySeek, stopAll)));
        }
        started.forEach(this::await);
        if (failure.get() instanceof RuntimeException e) {
            throw e;
        }
        if (failure.get() instanceof Error e) {
            throw e;
        }
    }

    private void work(Queue<SectionRun> waiting, boolean maySeek, Runnable stopAll) {
        try {
            for (SectionRun run = waiting.poll(); run != null; run = waiting.poll()) {
                run.run(maySeek);
            }
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
            stopAll.run();
        }
    }

    private void await(Thread lane) {
        while (lane.isAlive()) {
            try {
                lane.join();
            } catch (InterruptedException e) {
                job.controls().cancelByInterrupt();
            }
        }
    }
}
