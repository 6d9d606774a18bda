package io.unspeck.report;

import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Noise;
import io.unspeck.api.model.Scores;
import io.unspeck.picture.Picture;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** Collects a job's charts and its worst frames, in a space that does not grow with the video's length. */
public final class JobReport {
    private static final int WORST_FRAMES = 3;

    /** Frames closer than this show the same thing, so only the worse of them is kept. */
    private static final double APART_SECONDS = 0.4;

    private final boolean fullRange;
    private final List<Worst> worst = new ArrayList<>();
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
    private boolean scored;

    private record Worst(double seconds, double badness, Snapshot snapshot) {}

    private record Plot(String title, List<Trace> traces) {}

    private record Trace(String name, ToDoubleFunction<FrameReport> value, Series series) {
        Trace(String name, ToDoubleFunction<FrameReport> value) {
            this(name, value, new Series());
        }
    }

    public JobReport(boolean fullRange) {
        this.fullRange = fullRange;
    }

    private static Trace score(String name, ToDoubleFunction<Scores> value) {
        return new Trace(name, frame -> frame.scores().map(value::applyAsDouble).orElse(Double.NaN));
    }

    public void add(FrameRecord frame, Picture noisy, Picture result) {
        plots.forEach(plot ->
                plot.traces.forEach(trace -> trace.series.add(frame.seconds(), trace.value.applyAsDouble(frame))));
        scored |= frame.scores().isPresent();
        Noise noise = frame.noise().get(0);
        mean.add(noise);
        double badness = scored
                ? frame.scores().map(scores -> -scores.psnrOut()).orElse(Double.NEGATIVE_INFINITY)
                : noise.impulseDensity() + noise.sigma() / 255;
        Optional<Worst> rival = worst.stream()
                .filter(kept -> frame.seconds() - kept.seconds < APART_SECONDS)
                .findFirst();
        if (rival.isEmpty() && worst.size() == WORST_FRAMES) {
            rival = worst.stream().min(Comparator.comparingDouble(Worst::badness));
        }
        if (rival.isEmpty() || badness > rival.get().badness) {
            rival.ifPresent(worst::remove);
            worst.add(new Worst(frame.seconds(), badness, Snapshot.of(caption(frame), noisy, result, fullRange)));
        }
    }

    private static String caption(FrameRecord frame) {
        return "Frame " + frame.frame() + " at " + Numbers.fixed(frame.seconds(), 2) + " s: "
                + Optional.ofNullable(frame.gain())
                        .map(Numbers::beforeAndAfter)
                        .orElse(Numbers.percent(frame.noise().get(0).impulseDensity()) + " impulses");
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
                .snapshots(
                        scored ? "The frames that came out worst" : "The noisiest frames",
                        worst.stream()
                                .sorted(Comparator.comparingDouble(Worst::badness)
                                        .reversed())
                                .map(Worst::snapshot)
                                .toList())
                .charts("Over time", charts)
                .charts("The grain of the first plane", GrainCharts.of(mean.grain()))
                .html();
    }
}
