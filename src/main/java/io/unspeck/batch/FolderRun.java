package io.unspeck.batch;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Works through a plan in this JVM, several files at a time. */
public final class FolderRun {
    private FolderRun() {}

    /** @param onResult called as each file ends, on that file's thread */
    public static List<FileResult> run(
            FolderPlan plan, FileCleaner cleaner, int atOnce, Consumer<FileResult> onResult) {
        ExecutorService threads = Executors.newFixedThreadPool(atOnce);
        try {
            List<CompletableFuture<FileResult>> results = plan.tasks().stream()
                    .map(task -> CompletableFuture.supplyAsync(() -> clean(cleaner, task, onResult), threads))
                    .toList();
            return Stream.concat(plan.settled().stream(), results.stream().map(CompletableFuture::join))
                    .toList();
        } finally {
            threads.shutdown();
        }
    }

    private static FileResult clean(FileCleaner cleaner, FileTask task, Consumer<FileResult> onResult) {
        if (cleaner.cancellation().isCancelled()) {
            return FileResult.of(task.name(), FileResult.Status.INTERRUPTED, "");
        }
        FileResult result = cleaner.clean(task);
        onResult.accept(result);
        return result;
    }
}
