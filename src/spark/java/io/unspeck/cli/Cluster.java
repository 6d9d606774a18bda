package io.unspeck.cli;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs errands as Spark tasks, in such a way that no file can fail the whole job.
 *
 * <p>Spark gives a job up when one task has failed {@code spark.task.maxFailures} times, and the loss of an executor
 * counts against every task that it was running. So a task's last attempt does nothing but say so. Such errands then run
 * one at a time, which tells the file that kills executors from those that only shared one with it.
 */
final class Cluster implements AutoCloseable {
    /** Spark's own default. */
    private static final int USUAL_MOST_FAILURES = 4;

    /** Chosen: one loss may be the machine's fault. */
    private static final int ATTEMPTS_ALONE = 2;

    private final JavaSparkContext spark =
            new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "Unspeck"));
    private final JvmCommand command;

    Cluster(JvmCommand command) {
        this.command = command;
    }

    int threadsOfATask() {
        return spark.getConf().getInt("spark.task.cpus", 1);
    }

    /** How many tasks can run at once on the executors that have come so far. */
    int slots() {
        return Math.max(1, spark.defaultParallelism() / threadsOfATask());
    }

    /** Returns a reply for each errand. Spark starts them in their order. */
    List<Reply> run(String name, List<? extends Errand.OnFile<?>> errands) {
        if (errands.isEmpty()) {
            return List.of();
        }
        spark.setJobDescription(name);
        int attempts = Math.max(1, spark.getConf().getInt("spark.task.maxFailures", USUAL_MOST_FAILURES) - 1);
        List<Reply> replies = new ArrayList<>(asTasks(new ArrayList<>(errands), attempts));
        Set<String> deadly = new HashSet<>();
        for (int i = 0; i < replies.size(); i++) {
            String file = errands.get(i).task().name();
            if (replies.get(i).kind() == Reply.Kind.GIVEN_UP && !deadly.contains(file)) {
                Reply alone = asTasks(List.of(errands.get(i)), Math.min(attempts, ATTEMPTS_ALONE))
                        .get(0);
                replies.set(i, alone);
                if (alone.kind() == Reply.Kind.GIVEN_UP) {
                    deadly.add(file);
                }
            }
        }
        return replies;
    }

    private List<Reply> asTasks(List<Errand<?>> errands, int attempts) {
        JvmCommand helper = command;
        return spark.parallelize(errands, errands.size())
                .map(errand -> attempt(errand, attempts, helper))
                .collect();
    }

    /** A bad file is a reply, and is not tried again. An attempt that was killed throws, so that it never counts as done. */
    private static Reply attempt(Errand<?> errand, int attempts, JvmCommand helper) throws InterruptedException {
        TaskContext task = TaskContext.get();
        return task.attemptNumber() >= attempts
                ? Reply.of(Reply.Kind.GIVEN_UP, "every executor that worked on it was lost")
                : HelperJvm.run(errand, helper, task::isInterrupted);
    }

    @Override
    public void close() {
        spark.close();
    }
}
