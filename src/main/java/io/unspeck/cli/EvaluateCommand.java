package io.unspeck.cli;

import static java.util.stream.Collectors.joining;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.StagedFile;
import io.unspeck.files.TargetGuard;
import io.unspeck.lab.Evaluation;
import io.unspeck.lab.EvaluationReport;
import io.unspeck.lab.FilterTrial;
import io.unspeck.lab.NoiseCondition;
import io.unspeck.lab.PublishedTable;
import io.unspeck.report.Column;
import io.unspeck.report.TableFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code unspeck evaluate}: scores filters on a clean clip. */
@Command(
        name = "evaluate",
        sortOptions = false,
        abbreviateSynopsis = true,
        header = {
            "Score filters on a clean still or clip at several levels of noise.",
            "",
            "Examples:",
            "  unspeck evaluate clean.mkv --report evaluation.html",
            "  unspeck evaluate clean.png --filter auto,median --noise random:10%%,30%%,50%% --csv",
            "  unspeck evaluate lena.pgm --paper veerakumar",
            ""
        })
final class EvaluateCommand implements IntSupplier {
    private static final List<String> USUAL_NOISE =
            List.of("salt-pepper:10%,50%,90%", "random:5%,20%,50%", "gaussian:5,10,20");
    private static final List<Filter> USUAL_FILTERS =
            List.of(Filter.AUTO, Filter.FUZZY, Filter.TRILATERAL, Filter.MSBF, Filter.BILATERAL, Filter.MEDIAN);

    private final Terminal terminal;

    @Parameters(paramLabel = "CLEAN", description = "A still or a clip with no noise.")
    String input = "";

    @Option(names = "--filter", split = ",", paramLabel = "NAME", description = "The filters. Default: all.")
    List<Filter> filters = new ArrayList<>();

    @Option(
            names = "--noise",
            arity = "1..*",
            paramLabel = "KIND:LEVELS",
            description = "As for corrupt, with levels apart by commas and layers joined by +.")
    List<String> noise = new ArrayList<>();

    @Option(
            names = "--paper",
            paramLabel = "TABLE",
            description = "Repeat a published table: luo, garnett-lena, garnett-bridge or veerakumar.")
    @Nullable
    PublishedTable paper;

    @Option(names = "--preset", paramLabel = "NAME", description = "For auto: live, default or best.")
    Preset preset = Preset.DEFAULT;

    @Option(names = "--frames", paramLabel = "N", description = "How many frames of a clip to use. Default: 12.")
    int frames = 12;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the noise. Default: 1.")
    long seed = 1;

    @Option(names = "--csv", description = "Print CSV.")
    boolean csv;

    @Option(names = "--report", paramLabel = "FILE", description = "Write an HTML page with charts and pictures.")
    @Nullable
    Path report;

    @Option(names = "--overwrite", description = "Replace an existing report.")
    boolean overwrite;

    EvaluateCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        if (paper != null && !noise.isEmpty()) {
            throw UnspeckException.wrongCall("--paper and --noise exclude each other");
        }
        List<NoiseCondition> conditions = paper != null
                ? paper.conditions()
                : (noise.isEmpty() ? USUAL_NOISE : noise)
                        .stream()
                                .flatMap(text -> NoiseCondition.parse(text).stream())
                                .toList();
        List<Filter> chosen =
                !filters.isEmpty() ? filters : paper != null ? List.of(paper.filter(), Filter.AUTO) : USUAL_FILTERS;
        if (report != null) {
            TargetGuard targets = new TargetGuard(overwrite);
            targets.protect("input", Path.of(input));
            targets.claim("report", report);
        }
        Evaluation evaluation = new Evaluation(input, frames, preset, seed, terminal::warning);
        List<FilterTrial> trials = evaluation.run(conditions, chosen);
        List<Column<FilterTrial>> columns = FilterTrial.columns(paper);
        terminal.out()
                .print(
                        csv
                                ? TableFormat.csvHeader(columns)
                                        + trials.stream()
                                                .map(trial -> TableFormat.csvRow(columns, trial))
                                                .collect(joining())
                                : TableFormat.aligned(columns, trials));
        if (report != null) {
            StagedFile.write(report, EvaluationReport.html(evaluation.facts(), columns, trials), overwrite);
        }
        return 0;
    }
}
