package io.unspeck.cli;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.Job;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.batch.Cancellation;
import io.unspeck.batch.FileCleaner;
import io.unspeck.batch.FileTask;
import io.unspeck.batch.FolderPlan;
import io.unspeck.batch.FolderRun;
import io.unspeck.batch.Sidecars;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code unspeck denoise}: cleans a file, a stream or a folder. */
@Command(
        name = "denoise",
        sortOptions = false,
        abbreviateSynopsis = true,
        header = {
            "Clean a video, a still, a stream, a camera or a whole folder.",
            "",
            "Examples:",
            "  unspeck denoise tape.ts -o clean.mkv",
            "  unspeck denoise tape.ts -o check.mkv --start 5:00 --duration 10 --view split",
            "  unspeck denoise film.mov -o clean.mkv --config film --report report.html",
            "  unspeck denoise udp://239.1.1.1:5000 -o udp://127.0.0.1:6000 --preview",
            "  unspeck denoise tapes/ -o clean/",
            ""
        })
final class DenoiseCommand implements IntSupplier {
    /** Chosen: one file rarely keeps more processors busy than this, and each further file costs memory. */
    private static final int PROCESSORS_A_FILE = 4;

    private final Terminal terminal;

    @Spec
    @Nullable
    CommandSpec spec;

    @Parameters(
            paramLabel = "INPUT",
            arity = "0..1",
            description = "A file, a folder, frame%%04d.png, a URL, camera:0, or - for standard input.")
    @Nullable
    String input;

    @Mixin
    final InputName inputName = new InputName();

    @Mixin
    final OutputFlags output = new OutputFlags();

    @Option(names = "--config", paramLabel = "PROFILE", description = ConfigApplier.DESCRIPTION)
    @Nullable
    String config;

    @Option(names = "--log", paramLabel = "FILE", description = "Write a row a frame, as .csv or .jsonl.")
    @Nullable
    Path log;

    @Option(names = "--reference", paramLabel = "CLEAN", description = "Score each frame against this clean video.")
    @Nullable
    String reference;

    @Option(
            names = "--report",
            paramLabel = "FILE",
            description = "Write an HTML page with charts and the worst frames.")
    @Nullable
    Path report;

    @Option(names = "--preview", description = "Serve the live page while the job runs.")
    boolean preview;

    @Mixin
    final ListenFlag listen = new ListenFlag();

    @Option(
            names = "--jobs",
            paramLabel = "N",
            description = "For a folder: how many files at a time. Default: 2, more on large machines.")
    int jobs = Math.max(2, Runtime.getRuntime().availableProcessors() / PROCESSORS_A_FILE);

    @Option(
            names = "--no-parts",
            description = "Write a long job straight to its output: half the disk space, but it cannot resume.")
    boolean noParts;

    @Mixin
    final JobFlags flags = new JobFlags();

    DenoiseCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        if (readsAFolder()) {
            return cleanFolder();
        }
        ConfigApplier.apply(config, requireNonNull(spec), flags);
        Job job = flags.applyTo(Job.from(inputName.require(input)).to(output.name))
                .overwrite(output.overwrite)
                .inParts(!noParts);
        Optional.ofNullable(log).ifPresent(job::log);
        Optional.ofNullable(reference).ifPresent(job::reference);
        Optional.ofNullable(report).ifPresent(job::report);
        if (preview || listen.given != null) {
            job.preview(listen.address());
        }
        return terminal.run(job, output.quiet);
    }

    boolean readsAFolder() {
        return new File(inputName.require(input)).isDirectory();
    }

    private int cleanFolder() {
        FolderRecipe recipe = recipe();
        Cancellation cancellation = new Cancellation();
        terminal.interruption().busy();
        terminal.interruption().onSignal(cancellation::cancel);
        FolderPlan plan = FolderPlan.of(Path.of(inputName.require(input)), Path.of(output.name), folderFormat());
        int processors = Runtime.getRuntime().availableProcessors();
        int atOnce = Math.max(1, Math.min(jobs, plan.tasks().size()));
        int threads = Math.max(processors / atOnce, Math.min(processors, 2 * PROCESSORS_A_FILE));
        FileCleaner cleaner = recipe.cleaner(threads, cancellation, new FileCleaner.Notices() {
            @Override
            public void waiting(FileTask task) {
                tell(task.name(), "waiting for another run that is cleaning it");
            }

            @Override
            public void resumed(FileTask task, long keptFrames, Duration at) {
                tell(task.name(), ProgressDisplay.goingOn(keptFrames, at));
            }
        });
        return terminal.report(
                FolderRun.run(
                        plan,
                        cleaner,
                        jobs,
                        result -> tell(result.name(), result.status().toString())),
                output.quiet);
    }

    void tell(String file, String news) {
        if (!output.quiet) {
            terminal.say(file + ": " + news);
        }
    }

    /** Reads the config file and checks the options, so that a wrong one fails once and not for every file. */
    FolderRecipe recipe() {
        ConfigApplier.apply(config, requireNonNull(spec), flags);
        flags.applyTo(Job.from("-"));
        if (readsAFolder() && !goesFromFileToFile()) {
            throw UnspeckException.wrongCall("a folder goes to a folder, with no --reference and no --preview");
        }
        if (jobs < 1) {
            throw UnspeckException.wrongCall("jobs must be 1 or more, not " + jobs);
        }
        return new FolderRecipe(
                FolderRecipe.optionsOf(flags), output.overwrite, !noParts, new Sidecars(nameOf(log), nameOf(report)));
    }

    /** Whether the job has no stream for an output, no reference and no preview. */
    boolean goesFromFileToFile() {
        return reference == null
                && !preview
                && listen.given == null
                && !output.name.equals("-")
                && !output.name.contains("://");
    }

    private static @Nullable String nameOf(@Nullable Path file) {
        return file == null ? null : String.valueOf(file.getFileName());
    }

    /** The extension that --format asks for. */
    @Nullable
    String folderFormat() {
        return flags.encoder.format == null
                ? null
                : flags.encoder
                        .format
                        .toLowerCase(Locale.ROOT)
                        .replace("matroska", "mkv")
                        .replace("mpegts", "ts");
    }
}
