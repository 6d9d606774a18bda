package io.unspeck.filter.auto;

import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.List;

/** Rounds a step's finished planes to the output's samples, and copies the planes that no step has changed. */
record OutputWriter(Workers workers) {
    /** Each thread takes whole rows, which the processor fetches ahead by itself. */
    private static final int BAND_ROWS = 32;

    /** @param input the picture as it came, which for a repeat may differ a little from its frame */
    void write(Step step, InputStage frame, List<Plane> input, List<Plane> out) {
        for (int p = 0; p < out.size(); p++) {
            Plane target = out.get(p);
            if (step.changes(frame, p)) {
                WordPlane finished = step.finished(frame, p);
                workers.forEach((target.height() + BAND_ROWS - 1) / BAND_ROWS, (worker, band) -> {
                    for (int y = band * BAND_ROWS; y < Math.min(target.height(), (band + 1) * BAND_ROWS); y++) {
                        worker.storeRow(finished, y, target);
                    }
                });
            } else {
                workers.copy(frame.isChanged(p) ? frame.plane(p) : input.get(p), target);
            }
        }
    }
}
