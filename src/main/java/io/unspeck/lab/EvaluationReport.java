package io.unspeck.lab;

import static java.util.stream.Collectors.groupingBy;

import io.unspeck.report.Chart;
import io.unspeck.report.Column;
import io.unspeck.report.Report;
import io.unspeck.report.Snapshot;
import io.unspeck.simulate.NoiseSpec;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Builds the HTML report of {@code evaluate}: a chart for each kind of noise, a table, and the worst frames. */
public final class EvaluationReport {
    private static final int MOST_SNAPSHOTS = 6;

    private EvaluationReport() {}

    public static String html(List<Report.Fact> facts, List<Column<FilterTrial>> columns, List<FilterTrial> trials) {
        Collection<List<FilterTrial>> families =
                group(trials, trial -> trial.condition().family());
        return new Report("Evaluation")
                .facts(facts, List.of())
                .charts(
                        "PSNR in dB over the level of noise",
                        families.stream().map(EvaluationReport::chart).toList())
                .table("All trials", columns, trials)
                .snapshots(
                        "The worst frame of the best filter, at the heaviest noise of each kind",
                        families.stream()
                                .limit(MOST_SNAPSHOTS)
                                .map(EvaluationReport::hardest)
                                .toList())
                .html();
    }

    private static <K> Collection<List<FilterTrial>> group(List<FilterTrial> trials, Function<FilterTrial, K> key) {
        return trials.stream()
                .collect(groupingBy(key, LinkedHashMap::new, Collectors.toList()))
                .values();
    }

    private static double level(FilterTrial trial) {
        NoiseSpec noise = trial.condition().varying();
        return noise.kind().isSparse() ? 100 * noise.level() : noise.level();
    }

    private static Chart chart(List<FilterTrial> family) {
        NoiseCondition first = family.get(0).condition();
        List<Chart.Line> lines = group(family, FilterTrial::filter).stream()
                .map(own -> new Chart.Line(
                        own.get(0).filter().toString(),
                        own.stream()
                                .sorted(Comparator.comparingDouble(EvaluationReport::level))
                                .map(trial -> new Chart.Point(
                                        level(trial), trial.gain().psnrOut()))
                                .toList()))
                .toList();
        return new Chart(first.family(), first.varying().kind().isSparse() ? "density, %" : "level", lines);
    }

    private static Snapshot hardest(List<FilterTrial> family) {
        return Collections.max(
                        family,
                        Comparator.comparingDouble(EvaluationReport::level)
                                .thenComparingDouble(trial -> trial.gain().psnrOut()))
                .snapshot();
    }
}
