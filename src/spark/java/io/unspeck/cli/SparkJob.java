package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.batch.FileResult;
import io.unspeck.batch.FileTask;
import io.unspeck.batch.FolderPlan;
import io.unspeck.parts.Section;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * For spark-submit: takes the arguments of {@code unspeck denoise}, for a folder or one file. It prepares each file,
 * cleans the sections of all long files as tasks, and then joins each file's parts.
 */
public final class SparkJob {
    private final DenoiseCommand command;
    private final Terminal terminal;
    private final JvmCommand jvm = JvmCommand.ofThisInstallation();

    /** The files that are not settled yet, largest first, with their parts to clean. */
    private final Map<FileTask, List<Integer>> open = new LinkedHashMap<>();

    private final List<FileResult> results = new ArrayList<>();

    private SparkJob(DenoiseCommand command, Terminal terminal) {
        this.command = command;
        this.terminal = terminal;
    }

    public static void main(String[] args) {
        if (System.getProperty("unspeck.home") == null) {
            JvmCommand.homeOfTheJar().ifPresent(home -> System.setProperty("unspeck.home", home.toString()));
        }
        Terminal terminal = new Terminal(System.out, new PrintStream(System.err, true, UTF_8), false);
        List<String> call = Stream.concat(Stream.of("denoise"), Stream.of(args)).toList();
        int status = Main.run(
                terminal,
                command -> new SparkJob((DenoiseCommand) command, terminal).run(call),
                call.toArray(String[]::new));
        if (status != 0) {
            System.exit(status);
        }
    }

    private int run(List<String> call) {
        if (call.stream().anyMatch(word -> word.indexOf('\uFFFD') >= 0)) {
            throw UnspeckException.wrongCall(
                    "an argument has letters that this locale lacks; submit the job with LC_ALL=C.UTF-8");
        }
        FolderRecipe options = command.recipe();
        String input = command.inputName.require(command.input);
        try {
            return command.readsAFolder() ? cleanFolder(input, options) : cleanFile(input, options, call);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Main.INTERRUPTED;
        }
    }

    private WorkReply onTheDriver(WorkItem<?> item) throws InterruptedException {
        return ChildJvm.run(item, jvm, () -> false);
    }

    private int cleanFolder(String input, FolderRecipe options) throws InterruptedException {
        FolderPlan plan = onTheDriver(new WorkItem.ListFolder(input, command.output.name, command.folderFormat()))
                .get(FolderPlan.class);
        results.addAll(plan.settled());
        try (SparkTaskRunner cluster = new SparkTaskRunner(jvm)) {
            WorkItem.Recipe recipe = new WorkItem.Recipe(options, cluster.threadsOfATask(), true);
            List<WorkReply> prepared = cluster.run(
                    "prepare",
                    plan.tasks().stream()
                            .map(task -> new WorkItem.PrepareInFolder(task, recipe))
                            .toList());
            for (int i = 0; i < prepared.size(); i++) {
                FileTask task = plan.tasks().get(i);
                if (prepared.get(i).isDone()) {
                    notePrepared(task, prepared.get(i).get(WorkItem.Prepared.class));
                } else {
                    results.add(FileResult.of(
                            task.name(),
                            FileResult.Status.FAILED,
                            prepared.get(i).problem()));
                }
            }
            // A file without parts is one task, which may be long, so it starts before the sections.
            List<WorkItem.OnFile<?>> work = new ArrayList<>();
            open.keySet().stream()
                    .filter(task -> open.getOrDefault(task, List.of()).isEmpty())
                    .forEach(task -> work.add(new WorkItem.Finish(task, recipe)));
            work.addAll(sections(cluster, recipe));
            run(cluster, "clean", work);
            run(
                    cluster,
                    "join",
                    open.keySet().stream()
                            .map(task -> new WorkItem.Finish(task, recipe))
                            .toList());
        }
        return terminal.report(results, command.output.quiet);
    }

    /** The command line joins the parts, here on the driver, and so gives the usual summary and exit status. */
    private int cleanFile(String input, FolderRecipe options, List<String> call) throws InterruptedException {
        if (!new File(input).isFile() || !command.goesFromFileToFile()) {
            throw UnspeckException.wrongCall(
                    new File(input).isFile()
                            ? "on Spark a file goes to a file, with no --reference and no --preview"
                            : input + " is neither a file nor a folder");
        }
        FileTask task = new FileTask(
                input, new File(input).getAbsolutePath(), new File(command.output.name).getAbsolutePath(), "", 0);
        WorkItem.Prepared prepared = onTheDriver(new WorkItem.PrepareAlone(
                        task, new WorkItem.Recipe(options, 1, false), nameOf(command.log), nameOf(command.report)))
                .get(WorkItem.Prepared.class);
        notePrepared(task, prepared);
        try (SparkTaskRunner cluster = new SparkTaskRunner(jvm)) {
            run(cluster, "clean", sections(cluster, new WorkItem.Recipe(options, cluster.threadsOfATask(), false)));
        }
        if (!results.isEmpty()) {
            return terminal.report(results, true);
        }
        try {
            return jvm.of(Main.class, call).inheritIO().start().waitFor();
        } catch (IOException e) {
            throw UnspeckException.failure("cannot start Java: " + e.getMessage(), e);
        }
    }

    private static @Nullable String nameOf(@Nullable Path file) {
        return file == null ? null : file.toString();
    }

    private void notePrepared(FileTask task, WorkItem.Prepared prepared) {
        prepared.warnings().forEach(warning -> terminal.warning(task.name() + ": " + warning));
        FileResult settled = prepared.settled();
        if (settled != null) {
            results.add(settled);
        } else {
            open.put(task, prepared.parts());
        }
    }

    private List<WorkItem.CleanSection> sections(SparkTaskRunner cluster, WorkItem.Recipe recipe) {
        int length =
                Section.lengthFor(open.values().stream().mapToInt(List::size).sum(), cluster.slots());
        List<WorkItem.CleanSection> items = new ArrayList<>();
        open.forEach((task, parts) -> {
            List<Section> sections = Section.of(parts, length);
            sections.forEach(section -> items.add(new WorkItem.CleanSection(task, recipe, section)));
            if (!parts.isEmpty()) {
                command.tell(
                        task.name(),
                        parts.size() + " parts to clean, from part " + parts.get(0) + " on, in " + sections.size()
                                + " tasks");
            }
        });
        return items;
    }

    /** Runs the work items, and settles the files that they finish or fail. */
    private void run(SparkTaskRunner cluster, String name, List<? extends WorkItem.OnFile<?>> items) {
        List<WorkReply> replies = cluster.run(name, items);
        for (int i = 0; i < items.size(); i++) {
            FileTask task = items.get(i).task();
            WorkReply reply = replies.get(i);
            if (reply.value() instanceof FileResult result) {
                settle(task, result);
            } else if (reply.kind() == WorkReply.Ending.FAILED && items.get(i) instanceof WorkItem.CleanSection) {
                // The fault may be that of one machine. If it is the file's, the task that joins it meets it again.
                terminal.warning(task.name() + ": " + reply.problem() + "; the task that joins the file tries again");
            } else if (!reply.isDone()) {
                settle(task, FileResult.of(task.name(), FileResult.Status.FAILED, reply.problem()));
            }
        }
    }

    private void settle(FileTask task, FileResult result) {
        if (open.remove(task) != null) {
            results.add(result);
        }
    }
}
