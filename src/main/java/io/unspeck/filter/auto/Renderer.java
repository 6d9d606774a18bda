package io.unspeck.filter.auto;

import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.List;

/** Writes what a step has made of a frame as samples. */
record Renderer(Workers workers) {
    /** Whole rows at a time, which the processor fetches ahead by itself. */
    private static final int BAND = 32;

    /** @param input the picture as it came, which for a repeat may differ a little from its frame */
    void render(Step step, RepairedFrame frame, List<Plane> input, List<Plane> out) {
        for (int p = 0; p < out.size(); p++) {
            Plane target = out.get(p);
            if (step.changes(frame, p)) {
                WordPlane finished = step.finished(frame, p);
                workers.forEach((target.height() + BAND - 1) / BAND, (worker, band) -> {
                    for (int y = band * BAND; y < Math.min(target.height(), (band + 1) * BAND); y++) {
                        worker.storeRow(finished, y, target);
                    }
                });
            } else {
                workers.copy(frame.isChanged(p) ? frame.plane(p) : input.get(p), target);
            }
        }
    }
}
