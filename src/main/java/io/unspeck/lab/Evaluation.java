package io.unspeck.lab;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.filter.PictureFilter;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.Location;
import io.unspeck.picture.Picture;
import io.unspeck.report.Numbers;
import io.unspeck.report.Report;
import io.unspeck.report.Snapshot;
import io.unspeck.score.ScorePair;
import io.unspeck.simulate.Simulation;
import io.unspeck.simulate.Simulator;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Damages a clean clip in known ways, and scores filters on each. */
public final class Evaluation {
    private final String input;

    private final List<Picture> clean;
    private final boolean fullRange;
    private final Preset preset;
    private final long seed;

    public Evaluation(String input, int frames, Preset preset, long seed, Consumer<String> warnings) {
        if (frames < 1) {
            throw UnspeckException.wrongCall("frames must be 1 or more, not " + frames);
        }
        try (PictureReader reader = new PictureReader(Location.parse(input), warnings)) {
            this.fullRange = reader.info().fullRange();
            this.clean = reader.take(frames);
        }
        this.input = Location.parse(input).toString();
        this.preset = preset;
        this.seed = seed;
    }

    public List<Report.Fact> facts() {
        return List.of(
                new Report.Fact("input", input),
                new Report.Fact("frames", clean.size() + " of " + clean.get(0).format()),
                new Report.Fact(
                        "settings",
                        "each filter's own choice; " + preset + " preset; noise in luminance, seed " + seed));
    }

    public List<FilterTrial> run(List<NoiseCondition> conditions, List<Filter> filters) {
        List<FilterTrial> trials = new ArrayList<>();
        try (Workers workers = new Workers(Runtime.getRuntime().availableProcessors(), Kernels.best())) {
            for (NoiseCondition condition : conditions) {
                List<Picture> noisy = Simulator.damaged(clean, new Simulation(condition.layers(), seed, Planes.LUMA));
                for (Filter filter : filters) {
                    // A filter's first run is mostly the time that Java takes to compile it.
                    if (trials.size() < filters.size()) {
                        trial(condition, filter, noisy, workers);
                    }
                    trials.add(trial(condition, filter, noisy, workers));
                }
            }
        }
        return trials;
    }

    private FilterTrial trial(NoiseCondition condition, Filter filter, List<Picture> noisy, Workers workers) {
        Settings settings = Settings.defaults().with(filter).with(preset).with(Planes.LUMA);
        PictureFilter running = new PictureFilter(settings, workers);
        ScorePair total = ScorePair.EMPTY;
        DetectionCounts detection = DetectionCounts.EMPTY;
        long nanos = 0;
        Picture result = null;
        Snapshot worst = null;
        double worstDb = Double.POSITIVE_INFINITY;
        for (int t = 0; t < noisy.size(); t++) {
            result = Picture.reuse(result, noisy.get(t).format());
            long start = System.nanoTime();
            running.filter(noisy.subList(t, Math.min(noisy.size(), t + 1 + PictureFilter.lookahead(settings))), result);
            nanos += System.nanoTime() - start;
            ScorePair gain = ScorePair.of(clean.get(t), noisy.get(t), result, workers);
            total = total.plus(gain);
            if (DetectionCounts.appliesTo(filter) && condition.isOnlyImpulses()) {
                detection = detection.plus(clean.get(t).plane(0), noisy.get(t).plane(0), result.plane(0));
            }
            if (worst == null || gain.psnrOut() < worstDb) {
                worstDb = gain.psnrOut();
                worst = Snapshot.of(
                        filter + " on " + condition + ", frame " + t + ": " + Numbers.beforeAndAfter(gain),
                        noisy.get(t),
                        result,
                        fullRange);
            }
        }
        return new FilterTrial(condition, filter, total, detection, nanos / 1e6 / noisy.size(), requireNonNull(worst));
    }
}
