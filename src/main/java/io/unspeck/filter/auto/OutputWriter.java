package io.unspeck.filter.auto;

import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.tile.LevelPlanes;
import io.unspeck.tile.Workers;
import java.util.List;

/** Rounds a step's finished planes to the output's samples, and copies the planes that no step has changed. */
record OutputWriter(Workers workers) {
    /** @param input the picture as it came, which for a repeat may differ a little from its frame */
    void write(Step step, InputStage frame, List<Plane> input, List<Plane> out) {
        for (int p = 0; p < out.size(); p++) {
            Plane target = out.get(p);
            if (step.changes(frame, p)) {
                LevelPlanes.toSamples(workers, step.finished(frame, p), target);
            } else {
                workers.copy(frame.isChanged(p) ? frame.plane(p) : input.get(p), target);
            }
        }
    }
}
