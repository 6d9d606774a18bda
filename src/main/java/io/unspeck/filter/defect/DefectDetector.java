package io.unspeck.filter.defect;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.DamageModel;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.diagnosis.FadingSums;
import io.unspeck.filter.defect.DefectEvidence.Count;
import io.unspeck.filter.step.Frame;
import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Works out the odds that one shot has defects. It probes the tiles with new spikes, and if those have marks, a sample
 * of tiles from all over the frame. A fitted model weighs what the probes have pooled.
 */
final class DefectDetector {
    /** Chosen: enough tiles to show how the marks are spread. */
    private static final int SAMPLED_TILES = 20;

    /** Chosen. The repair of denser impulses leaves spots of its own, so only marks that are largely streaks count there. */
    private static final double DENSE_IMPULSE_SHARE = 0.08;

    private static final double LEAST_STREAK_SHARE = 0.2;

    private final Workers workers;
    private final DamageModel model;
    private final ProbeSchedule schedule;
    private final Plane like;
    private final SuspectTiles suspectTiles = new SuspectTiles();
    private final DefectEvidence evidence;
    private double logOdds = Diagnosis.PRIOR_LOG_ODDS;
    private long samplesDrawn;

    /**
     * @param schedule that of the whole stream
     * @param like a plane of the size to come, whose samples are not read
     */
    DefectDetector(Workers workers, DamageModel model, ProbeSchedule schedule, Plane like) {
        this.workers = workers;
        this.model = model;
        this.schedule = schedule;
        this.like = like;
        this.evidence = new DefectEvidence(like);
    }

    /**
     * Takes in the shot's next frame.
     *
     * @param spikes gives the energy of each tile's spikes
     * @param amidImpulses whether the frames are those from which exact impulses were removed
     */
    void examine(Frame frame, Supplier<double[]> spikes, Supplier<AlignedFrames> aligned, boolean amidImpulses) {
        evidence.nextFrame();
        if (frame.diagnosis().startsShot()) {
            schedule.startShot();
        }
        boolean alone = frame.nearestInShot().isEmpty();
        boolean dense = isAmidDenseImpulses(frame, amidImpulses);
        double novelty = !alone && schedule.heedsSpikes(dense) ? suspectTiles.add(spikes.get()) : 0;
        if (!schedule.isDue(novelty)) {
            return;
        }
        boolean alert = logOdds > Diagnosis.PRIOR_LOG_ODDS || evidence.hasMarks();
        List<Integer> suspects = alone ? sampleOfTiles() : suspectTiles.pick(alert);
        if (suspects.isEmpty() && !alert) {
            // The frame may have had marks, so it is no witness either way.
            return;
        }
        boolean marked = !suspects.isEmpty()
                && probe(frame, aligned.get(), suspects, alone ? suspects : sampleOfTiles(), amidImpulses);
        if (!marked) {
            evidence.addFrameWithoutMarks();
        }
        double before = logOdds;
        logOdds = evidence.hasMarks() ? model.logOdds(evidence.features()) : Diagnosis.PRIOR_LOG_ODDS;
        if (evidence.isUnconfirmed()) {
            // Marks that the next probe does not bear out were most likely a cut within the same scene.
            logOdds = Math.min(marked ? 0 : Diagnosis.PRIOR_LOG_ODDS, logOdds);
        }

        // A picture with no other is a poor witness, so the next one is always probed too.
        if (!alone) {
            schedule.plan(
                    logOdds,
                    logOdds - Math.max(before, Diagnosis.PRIOR_LOG_ODDS),
                    marked,
                    evidence.framesWithMarks(),
                    novelty);
        }
    }

    double logOdds() {
        return logOdds;
    }

    /** Other tiles each time, one from each stretch of the picture. */
    private List<Integer> sampleOfTiles() {
        int count = TileGrid.count(like);
        int wanted = Math.min(count, SAMPLED_TILES);
        return IntStream.range(0, wanted)
                .mapToObj(n -> {
                    int first = n * count / wanted;
                    return first + GoldenSequence.place(samplesDrawn++, (n + 1) * count / wanted - first);
                })
                .toList();
    }

    /** Returns whether the frame has marks. */
    private boolean probe(
            Frame frame, AlignedFrames frames, List<Integer> suspects, List<Integer> sample, boolean amidImpulses) {
        List<TileProbe> suspected = probeTiles(frame, frames, suspects);
        if (suspected.stream().allMatch(tile -> tile.places.isEmpty())
                || (isAmidDenseImpulses(frame, amidImpulses) && areMostlySpots(suspected))) {
            return false;
        }
        List<TileProbe> sampled = new ArrayList<>(probeTiles(
                frame,
                frames,
                sample.stream().filter(tile -> !suspects.contains(tile)).toList()));
        List<TileProbe> others = new ArrayList<>();
        for (int n = 0; n < suspects.size(); n++) {
            (sample.contains(suspects.get(n)) ? sampled : others).add(suspected.get(n));
        }
        evidence.addFrame(sampled, others, frames.references(), amidImpulses);
        return true;
    }

    private static boolean isAmidDenseImpulses(Frame frame, boolean amidImpulses) {
        return amidImpulses && frame.diagnosis().amountRepaired(DamageKind.IMPULSES) > DENSE_IMPULSE_SHARE;
    }

    private static boolean areMostlySpots(List<TileProbe> tiles) {
        FadingSums<Count> marks = new FadingSums<>(Count.class);
        tiles.forEach(tile -> marks.addAll(tile.marks));
        return marks.ratio(Count.STREAK_PIXELS, Count.LIKELY_PIXELS) < LEAST_STREAK_SHARE;
    }

    private List<TileProbe> probeTiles(Frame frame, AlignedFrames frames, List<Integer> tiles) {
        TileProbe[] probes = new TileProbe[tiles.size()];
        workers.forEach(tiles.size(), (worker, n) -> {
            worker.moveTo(like, tiles.get(n));
            probes[n] = new TileProbe(worker, frames, frame.visible());
        });
        return List.of(probes);
    }
}
