package io.unspeck.filter.auto;

import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Scratch;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Workers;
import java.util.List;

/** Writes what a step has made of a frame as samples. */
record Renderer(Workers workers) {
    /** @param input the picture as it came, which for a repeat may differ a little from its frame */
    void render(Step step, Frame frame, List<Plane> input, List<Plane> out) {
        for (int p = 0; p < out.size(); p++) {
            Plane target = out.get(p);
            if (step.changes(frame, p)) {
                WordPlane finished = step.finished(frame, p);
                workers.forEachTile(target, worker -> {
                    float[] tile = Scratch.tile(worker, 0);
                    worker.load(finished, Coding.LEVELS, tile, 0);
                    worker.store(tile, target);
                });
            } else {
                workers.copy(input.get(p), target);
            }
        }
    }
}
