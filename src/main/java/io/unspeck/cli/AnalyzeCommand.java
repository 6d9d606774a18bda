package io.unspeck.cli;

import io.unspeck.api.Job;
import io.unspeck.api.model.Summary;
import io.unspeck.lab.Analysis;
import io.unspeck.report.Text;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code unspeck analyze}: shows the programs of an input and its noise. */
@Command(
        name = "analyze",
        sortOptions = false,
        abbreviateSynopsis = true,
        header = {
            "Show the programs of an input and the noise in each plane.",
            "",
            "Examples:",
            "  unspeck analyze tape.ts",
            "  unspeck analyze tape.ts --start 10:00 --duration 20 --json",
            ""
        })
final class AnalyzeCommand implements IntSupplier {
    private final Terminal terminal;

    @Parameters(
            paramLabel = "INPUT",
            arity = "0..1",
            description = "A file, a URL, camera:0, or - for standard input. Ctrl-C ends it early.")
    @Nullable
    String input;

    @Mixin
    final InputName inputName = new InputName();

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Mixin
    final InputFlags reading = new InputFlags();

    AnalyzeCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        Summary summary = terminal.runForSummary(reading.applyTo(Job.from(inputName.require(input))), false);
        Analysis analysis = new Analysis(summary);
        (json
                        ? List.of(analysis.json())
                        : analysis.lines().stream().map(Text::printable).toList())
                .forEach(terminal.out()::println);
        return summary.cancelled() ? Main.INTERRUPTED : 0;
    }
}
