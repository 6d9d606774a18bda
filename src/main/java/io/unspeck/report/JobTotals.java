package io.unspeck.report;

import io.unspeck.api.model.Noise;
import io.unspeck.api.model.Scores;
import io.unspeck.score.ScorePair;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Adds up the records of a job's frames. */
public final class JobTotals {
    private final List<MeanNoise> noise = new ArrayList<>();
    private final DiagnosisTotals diagnosis = new DiagnosisTotals();
    private PacketLossTotals losses = PacketLossTotals.NONE;
    private ScorePair gain = ScorePair.EMPTY;
    private long frames;
    private long dropped;
    private long framesAtLowerEffort;
    private double changed;
    private double filterMillis;

    public void add(FrameRecord record) {
        frames++;
        diagnosis.add(record.findings(), record.seconds());
        losses = losses.plus(record);
        dropped = record.dropped();
        framesAtLowerEffort += record.effortLowered() > 0 ? 1 : 0;
        changed += record.changedFraction();
        filterMillis += record.filterMillis();
        for (int p = 0; p < record.noise().size(); p++) {
            if (p == noise.size()) {
                noise.add(new MeanNoise());
            }
            noise.get(p).add(record.noise().get(p));
        }
        if (record.gain() != null) {
            gain = gain.plus(record.gain());
        }
    }

    public long frames() {
        return frames;
    }

    public long framesAtLowerEffort() {
        return framesAtLowerEffort;
    }

    public long dropped() {
        return dropped;
    }

    public DiagnosisTotals diagnosis() {
        return diagnosis;
    }

    public PacketLossTotals losses() {
        return losses;
    }

    public List<Noise> noise() {
        return List.copyOf(noise);
    }

    public MeanNoise noiseIn(int plane) {
        return noise.get(plane);
    }

    public double changedFraction() {
        return changed / Math.max(1, frames);
    }

    /** The mean time that filtering one frame took. */
    public double filterMillis() {
        return filterMillis / Math.max(1, frames);
    }

    public Optional<Scores> scores() {
        return gain.out().samples() == 0 ? Optional.empty() : Optional.of(gain);
    }
}
