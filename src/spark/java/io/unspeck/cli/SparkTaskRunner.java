package io.unspeck.cli;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs work items as Spark tasks, in such a way that no file can fail the whole job.
 *
 * <p>Spark gives a job up when one task has failed {@code spark.task.maxFailures} times, and the loss of an executor
 * counts against every task that it was running. So a task's last attempt does nothing but say so. Such work items then run
 * one at a time, which tells the file that kills executors from those that only shared one with it.
 */
final class SparkTaskRunner implements AutoCloseable {
    /** Spark's own default. */
    private static final int USUAL_MOST_FAILURES = 4;

    /** Chosen: one loss may be the machine's fault. */
    private static final int ATTEMPTS_ALONE = 2;

    private final JavaSparkContext spark =
            new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "Unspeck"));
    private final JvmCommand command;

    SparkTaskRunner(JvmCommand command) {
        this.command = command;
    }

    int threadsOfATask() {
        return spark.getConf().getInt("spark.task.cpus", 1);
    }

    /** How many tasks can run at once on the executors that have come so far. */
    int slots() {
        return Math.max(1, spark.defaultParallelism() / threadsOfATask());
    }

    /** Returns a reply for each work item. Spark starts them in their order. */
    List<WorkReply> run(String name, List<? extends WorkItem.OnFile<?>> items) {
        if (items.isEmpty()) {
            return List.of();
        }
        spark.setJobDescription(name);
        int attempts = Math.max(1, spark.getConf().getInt("spark.task.maxFailures", USUAL_MOST_FAILURES) - 1);
        List<WorkReply> replies = new ArrayList<>(asTasks(new ArrayList<>(items), attempts));
        Set<String> fatalFiles = new HashSet<>();
        for (int i = 0; i < replies.size(); i++) {
            String file = items.get(i).task().name();
            if (replies.get(i).kind() == WorkReply.Ending.GIVEN_UP && !fatalFiles.contains(file)) {
                WorkReply alone = asTasks(List.of(items.get(i)), Math.min(attempts, ATTEMPTS_ALONE))
                        .get(0);
                replies.set(i, alone);
                if (alone.kind() == WorkReply.Ending.GIVEN_UP) {
                    fatalFiles.add(file);
                }
            }
        }
        return replies;
    }

    private List<WorkReply> asTasks(List<WorkItem<?>> items, int attempts) {
        JvmCommand child = command;
        return spark.parallelize(items, items.size())
                .map(item -> attempt(item, attempts, child))
                .collect();
    }

    /** A bad file is a reply, and is not tried again. An attempt that was killed throws, so that it never counts as done. */
    private static WorkReply attempt(WorkItem<?> item, int attempts, JvmCommand child) throws InterruptedException {
        TaskContext task = TaskContext.get();
        return task.attemptNumber() >= attempts
                ? WorkReply.of(WorkReply.Ending.GIVEN_UP, "every executor that worked on it was lost")
                : ChildJvm.run(item, child, task::isInterrupted);
    }

    @Override
    public void close() {
        spark.close();
    }
}
