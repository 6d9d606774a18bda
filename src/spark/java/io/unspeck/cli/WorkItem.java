package io.unspeck.cli;

import io.unspeck.api.Job;
import io.unspeck.api.Listener;
import io.unspeck.api.model.FrameReport;
import io.unspeck.batch.Cancellation;
import io.unspeck.batch.FileCleaner;
import io.unspeck.batch.FileResult;
import io.unspeck.batch.FileTask;
import io.unspeck.batch.FolderPlan;
import io.unspeck.parts.Section;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A piece of the Spark job's work, which a {@link ChildJvm} does. */
interface WorkItem<T extends Serializable> extends Serializable {
    T run(Cancellation cancellation);

    /** A work item that a Spark task runs for one file. */
    interface OnFile<T extends Serializable> extends WorkItem<T> {
        FileTask task();
    }

    /**
     * How the files are cleaned.
     *
     * @param ofFolder false for a job on a single file, which has no receipt and takes {@code --format} for the muxer
     */
    record Recipe(FolderRecipe options, int threads, boolean ofFolder) implements Serializable {
        FileCleaner cleaner(Cancellation cancellation, FileCleaner.Notices notices) {
            return options.cleaner(threads, cancellation, notices);
        }

        Job jobFor(FileTask task, Cancellation cancellation) {
            if (ofFolder) {
                return cleaner(cancellation, new FileCleaner.Notices() {}).jobFor(task);
            }
            return options.flags()
                    .applyTo(Job.from(Path.of(task.input())).threads(threads))
                    .to(Path.of(task.output()))
                    .inParts(options.inParts())
                    .overwrite(options.overwrite());
        }
    }

    /**
     * What preparing a file has found.
     *
     * @param settled the file's result, if there is nothing more to do for it
     * @param parts those that are to be cleaned; none if one task does all that is left
     */
    record Prepared(@Nullable FileResult settled, List<Integer> parts, List<String> warnings) implements Serializable {}

    record ListFolder(String input, String output, @Nullable String format) implements WorkItem<FolderPlan> {
        @Override
        public FolderPlan run(Cancellation cancellation) {
            return FolderPlan.of(Path.of(input), Path.of(output), format);
        }
    }

    record PrepareInFolder(FileTask task, Recipe recipe) implements OnFile<Prepared> {
        @Override
        public Prepared run(Cancellation cancellation) {
            List<Integer> parts = new ArrayList<>();
            List<String> warnings = new ArrayList<>();
            Optional<FileResult> settled = recipe.cleaner(cancellation, new FileCleaner.Notices() {
                        @Override
                        public void warning(FileTask file, String message) {
                            warnings.add(message);
                        }
                    })
                    .prepare(task, parts::addAll);
            return new Prepared(settled.orElse(null), parts, warnings);
        }
    }

    /** The log and the report are named so that a wrong name fails now, and not after the cluster's work. */
    record PrepareAlone(
            FileTask task,
            Recipe recipe,
            @Nullable String log,
            @Nullable String report) implements WorkItem<Prepared> {
        @Override
        public Prepared run(Cancellation cancellation) {
            List<String> warnings = new ArrayList<>();
            Job job = recipe.jobFor(task, cancellation).listener(new Listener() {
                @Override
                public void frame(FrameReport frame) {}

                @Override
                public void warning(String message) {
                    warnings.add(message);
                }
            });
            Optional.ofNullable(log).map(Path::of).ifPresent(job::log);
            Optional.ofNullable(report).map(Path::of).ifPresent(job::report);
            return new Prepared(null, cancellation.run(job, Job::prepareParts), warnings);
        }
    }

    record CleanSection(FileTask task, Recipe recipe, Section section) implements OnFile<Boolean> {
        @Override
        public Boolean run(Cancellation cancellation) {
            return cancellation.run(
                    recipe.jobFor(task, cancellation), job -> job.cleanParts(section.first(), section.end() - 1));
        }
    }

    /** Cleans what is left of a file, which for a short one is all of it, and joins its parts. */
    record Finish(FileTask task, Recipe recipe) implements OnFile<FileResult> {
        @Override
        public FileResult run(Cancellation cancellation) {
            return recipe.cleaner(cancellation, new FileCleaner.Notices() {}).clean(task);
        }
    }
}
