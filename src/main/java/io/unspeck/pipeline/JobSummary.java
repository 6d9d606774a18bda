package io.unspeck.pipeline;

import static java.util.stream.Collectors.joining;

import io.unspeck.api.model.Noise;
import io.unspeck.api.model.Scores;
import io.unspeck.api.model.Summary;
import io.unspeck.media.VideoInfo;
import io.unspeck.media.read.Program;
import io.unspeck.report.JobTotals;
import io.unspeck.report.Numbers;
import io.unspeck.report.Report;
import io.unspeck.report.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What a job did, with the words that describe it.
 *
 * @param keptFrames how many of its frames an earlier run or another machine had cleaned
 */
public record JobSummary(
        String input,
        VideoInfo video,
        List<Program> programs,
        Optional<String> output,
        String codec,
        String settings,
        boolean cancelled,
        Duration elapsed,
        JobTotals totals,
        long keptFrames,
        List<String> warnings)
        implements Summary {

    @Override
    public long frames() {
        return totals.frames();
    }

    @Override
    public long dropped() {
        return totals.dropped();
    }

    @Override
    public List<Noise> noise() {
        return totals.noise();
    }

    @Override
    public double changedFraction() {
        return totals.changedFraction();
    }

    @Override
    public Optional<Scores> scores() {
        return totals.scores();
    }

    /** The summary as labelled lines. */
    public List<Report.Fact> facts() {
        List<Report.Fact> facts = new ArrayList<>();
        facts.add(new Report.Fact("input", input + " (" + video + ")"));
        output.ifPresent(name -> facts.add(new Report.Fact("output", name + " (" + codec + ")")));
        for (int p = 0; p < noise().size(); p++) {
            facts.add(new Report.Fact(
                    "found in " + video.format().layout().planeName(p),
                    noise().get(p).toString()));
        }
        if (settings.startsWith("--filter auto")) {
            totals.diagnosis().lines().forEach(line -> facts.add(new Report.Fact("diagnosis", line)));
        }
        totals.losses().describe().ifPresent(losses -> facts.add(new Report.Fact("lost", losses)));
        if (totals.framesAtLowerEffort() > 0) {
            facts.add(new Report.Fact(
                    "effort",
                    "lowered to keep up for " + Numbers.fixed(totals.framesAtLowerEffort() / video.frameRate(), 1)
                            + " s, " + totals.framesAtLowerEffort() + " of " + frames() + " frames"));
        }
        facts.add(new Report.Fact("settings", settings));
        facts.add(new Report.Fact("changed", Numbers.percent(changedFraction()) + " of the pixels"));
        SummaryAdvice.on(this).forEach(text -> facts.add(new Report.Fact("note", text)));
        scores().ifPresent(scores -> facts.add(new Report.Fact(
                "quality",
                "PSNR " + Numbers.fixed(scores.psnrIn(), 2) + " -> " + Numbers.fixed(scores.psnrOut(), 2) + " dB, SSIM "
                        + Numbers.fixed(scores.ssimIn(), 4) + " -> " + Numbers.fixed(scores.ssimOut(), 4))));
        if (keptFrames > 0) {
            facts.add(new Report.Fact("resumed", keptFrames + " of the " + frames() + " frames were done before"));
        }
        long cleaned = frames() - keptFrames;
        double seconds = elapsed.toNanos() / 1e9;
        facts.add(new Report.Fact(
                "speed",
                cleaned + (cleaned == 1 ? " frame in " : " frames in ") + Numbers.fixed(seconds, 1) + " s, "
                        + Numbers.fixed(cleaned / seconds, 1) + " fps; filtering took "
                        + Numbers.fixed(totals.filterMillis(), 1) + " ms a frame"
                        + (dropped() > 0 ? "; " + dropped() + " dropped" : "")));
        return facts;
    }

    @Override
    public String toString() {
        return facts().stream()
                .map(fact -> fact.label() + " ".repeat(12 - fact.label().length()) + Text.printable(fact.text()))
                .collect(joining("\n"));
    }
}
