package io.unspeck.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import java.util.function.IntSupplier;
import io.unspeck.api.Job;
import picocli.CommandLine.Mixin;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import java.util.Optional;
import picocli.CommandLine.Parameters;
import java.nio.file.Path;
import picocli.CommandLine.Spec;
import static java.util.Objects.requireNonNull;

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
            ""
        })
final class DenoiseCommand implements IntSupplier {
    private final Terminal terminal;

    @Spec
    @Nullable CommandSpec spec;

    @Parameters(paramLabel = "INPUT", description = "A file, a folder, frame%%04d.png, a URL, camera:0, or - for standard input.")
    String input = "";

    @Option(names = {"-o", "--output"}, required = true, paramLabel = "OUTPUT", description = "A file, a folder, frame%%04d.png, a URL, or - for standard output.")
    String output = "";

    @Option(names = "--overwrite", description = "Replace an existing output, log or report.")
    boolean overwrite;

    @Option(names = "--config", paramLabel = "PROFILE", description = "broadcast, tape, webcam, film, or a TOML file. Flags override it.")
    @Nullable String config;

    @Option(names = "--log", paramLabel = "FILE", description = "Write a row a frame, as .csv or .jsonl.")
    @Nullable Path log;

    @Option(names = "--reference", paramLabel = "CLEAN", description = "Score each frame against this clean video.")
    @Nullable String reference;

    @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML page with charts and the worst frames.")
    @Nullable Path report;

    @Mixin
    final JobFlags flags = new JobFlags();

    @Option(names = {"-q", "--quiet"}, description = "Print only warnings and errors.")
    boolean quiet;

    DenoiseCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        Config.apply(config, requireNonNull(spec), flags);
        Job job = flags.applyTo(Job.from(input).to(output)).overwrite(overwrite);
        Optional.ofNullable(log).ifPresent(job::log);
        Optional.ofNullable(reference).ifPresent(job::reference);
        Optional.ofNullable(report).ifPresent(job::report);
        return terminal.run(job, quiet);
    }
}
