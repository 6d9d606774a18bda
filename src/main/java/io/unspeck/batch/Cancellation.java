package io.unspeck.batch;

import io.unspeck.api.Job;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Cancels a run's jobs from another thread: those that are running, and any that starts later. */
public final class Cancellation {
    private final Set<Job> running = ConcurrentHashMap.newKeySet();
    private volatile boolean cancelled;

    public void cancel() {
        cancelled = true;
        running.forEach(Job::cancel);
    }

    public boolean isCancelled() {
        return cancelled;
    }

    /** Does the work, during which the job can be cancelled. */
    public <T> T run(Job job, Function<Job, T> work) {
        running.add(job);
        try {
            if (cancelled) {
                job.cancel();
            }
            return work.apply(job);
        } finally {
            running.remove(job);
        }
    }
}
