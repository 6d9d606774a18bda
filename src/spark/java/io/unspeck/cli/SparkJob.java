package io.unspeck.cli;

import io.unspeck.batch.FolderPlan;
import io.unspeck.batch.Result;
import io.unspeck.batch.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** For spark-submit: takes the arguments of {@code unspeck denoise FOLDER -o FOLDER}, and gives each file a task. */
public final class SparkJob {
    private SparkJob() {}

    public static void main(String[] args) {
        Terminal terminal = new Terminal(System.out, System.err, false);
        String[] call = Stream.concat(Stream.of("denoise"), Stream.of(args)).toArray(String[]::new);
        int status = Main.run(terminal, command -> spread((DenoiseCommand) command, terminal), call);
        if (status != 0) {
            System.exit(status);
        }
    }

    private static int spread(DenoiseCommand command, Terminal terminal) {
        FolderRecipe recipe = command.folderRecipe();
        FolderPlan plan = command.folderPlan();
        List<Result> results = new ArrayList<>(plan.settled());
        plan.removeLeftovers();
        try (JavaSparkContext spark = new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "Unspeck"))) {
            int threads = spark.getConf().getInt("spark.task.cpus", 1);
            // Spark starts partitions in order, and the plan has the largest file first.
            results.addAll(
                    spark.parallelize(plan.tasks(), Math.max(1, plan.tasks().size()))
                            .map(task -> clean(task, recipe, threads))
                            .collect());
        }
        plan.removeLeftovers();
        return terminal.report(results, command.output.quiet);
    }

    /** A bad file is a result, and is not tried again. An attempt that was stopped must fail, so that another runs. */
    private static Result clean(Task task, FolderRecipe recipe, int threads) throws InterruptedException {
        Result result = recipe.cleaner(threads).clean(task);
        if (result.status() == Result.Status.INTERRUPTED || Thread.interrupted()) {
            throw new InterruptedException(task.name());
        }
        return result;
    }
}
