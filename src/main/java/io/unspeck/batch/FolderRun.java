package io.unspeck.batch;

import io.unspeck.api.Job;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Works through a plan in this JVM, several files at a time. */
public final class FolderRun {
    private final Map<String, Job> running = new ConcurrentHashMap<>();
    private volatile boolean cancelled;

    /** @param onResult called as each file ends, on that file's thread */
    public List<Result> run(FolderPlan plan, FileCleaner cleaner, int atOnce, Consumer<Result> onResult) {
        plan.removeLeftovers();
        FileCleaner watched = new FileCleaner(
                cleaner.settings(), cleaner.overwrite(), cleaner.setUp().andThen(this::watch));
        ExecutorService threads = Executors.newFixedThreadPool(atOnce);
        try {
            List<CompletableFuture<Result>> results = plan.tasks().stream()
                    .map(task -> CompletableFuture.supplyAsync(() -> clean(watched, task, onResult), threads))
                    .toList();
            return Stream.concat(plan.settled().stream(), results.stream().map(CompletableFuture::join))
                    .toList();
        } finally {
            threads.shutdown();
        }
    }

    private Result clean(FileCleaner cleaner, Task task, Consumer<Result> onResult) {
        if (cancelled) {
            return Result.of(task.name(), Result.Status.INTERRUPTED, "");
        }
        Result result = cleaner.clean(task);
        running.remove(task.output());
        onResult.accept(result);
        return result;
    }

    private void watch(Job job, Path output) {
        running.put(output.toString(), job);
        if (cancelled) {
            job.cancel();
        }
    }

    public void cancel() {
        cancelled = true;
        running.values().forEach(Job::cancel);
    }
}
