package io.unspeck.report;

import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Scores;
import io.unspeck.picture.Picture;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Collects a job's charts and its worst frames, in a space that does not grow with the video's length. */
public final class JobReport {
    private final WorstFrames worst;
    private final List<Plot> plots = List.of(
            new Plot("PSNR, dB", List.of(score("noisy", Scores::psnrIn), score("cleaned", Scores::psnrOut))),
            new Plot("SSIM", List.of(score("noisy", Scores::ssimIn), score("cleaned", Scores::ssimOut))),
            new Plot(
                    "Share of the pixels, %",
                    List.of(
                            new Trace(
                                    "impulses found",
                                    frame -> 100 * frame.noise().get(0).impulseDensity()),
                            new Trace("changed", frame -> 100 * frame.changedFraction()))),
            new Plot(
                    "Grain, grey levels",
                    List.of(new Trace("sigma", frame -> frame.noise().get(0).sigma()))),
            new Plot("Time a frame, ms", List.of(new Trace("filter", FrameReport::filterMillis))));
    private final MeanNoise mean = new MeanNoise();

    private record Plot(String title, List<Trace> traces) {}

    private record Trace(String name, ToDoubleFunction<FrameReport> value, DownsampledSeries series) {
        Trace(String name, ToDoubleFunction<FrameReport> value) {
            this(name, value, new DownsampledSeries());
        }
    }

    public JobReport(boolean fullRange) {
        this.worst = new WorstFrames(fullRange);
    }

    private static Trace score(String name, ToDoubleFunction<Scores> value) {
        return new Trace(name, frame -> frame.scores().map(value::applyAsDouble).orElse(Double.NaN));
    }

    public void add(FrameRecord frame, Picture noisy, Picture result) {
        chart(frame);
        worst.add(frame, noisy, result);
    }

    /** Takes a frame's measurements without its pictures. */
    public void chart(FrameRecord frame) {
        plots.forEach(plot ->
                plot.traces.forEach(trace -> trace.series.add(frame.seconds(), trace.value.applyAsDouble(frame))));
        mean.add(frame.noise().get(0));
    }

    public WorstFrames worstFrames() {
        return worst;
    }

    public String html(List<Report.Fact> facts, List<String> warnings) {
        List<Chart> charts = plots.stream()
                .map(plot -> new Chart(
                        plot.title,
                        "seconds",
                        plot.traces.stream()
                                .map(trace -> new Chart.Line(trace.name, trace.series.points()))
                                .toList()))
                .filter(chart ->
                        chart.lines().stream().anyMatch(line -> !line.points().isEmpty()))
                .toList();
        return new Report("Denoising report")
                .facts(facts, warnings)
                .snapshots(worst.heading(), worst.snapshots())
                .charts("Over time", charts)
                .charts("The grain of the first plane", GrainCharts.of(mean.grain()))
                .html();
    }
}
