package io.unspeck.lab;

import io.unspeck.api.model.Filter;
import io.unspeck.report.Column;
import io.unspeck.report.Snapshot;
import io.unspeck.score.ScorePair;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The scores of one filter on one condition of noise.
 *
 * @param snapshot its worst frame
 */
public record FilterTrial(
        NoiseCondition condition,
        Filter filter,
        ScorePair gain,
        DetectionCounts detection,
        double millisAFrame,
        Snapshot snapshot) {
    public static List<Column<FilterTrial>> columns(@Nullable PublishedTable paper) {
        List<Column<FilterTrial>> columns = new ArrayList<>(List.of(
                Column.text("noise", FilterTrial::condition),
                Column.text("filter", FilterTrial::filter),
                Column.number("psnr_in", 2, trial -> trial.gain.psnrIn()),
                Column.number("psnr_out", 2, trial -> trial.gain.psnrOut()),
                Column.number("ssim_out", 4, trial -> trial.gain.ssimOut()),
                Column.number("ief", 1, trial -> trial.gain.ief()),
                Column.number("correlation", 4, trial -> trial.gain.correlation()),
                Column.number("precision", 3, trial -> trial.detection.precision()),
                Column.number("recall", 3, trial -> trial.detection.recall()),
                Column.number("filter_ms", 1, FilterTrial::millisAFrame)));
        if (paper != null) {
            columns.add(
                    4,
                    Column.number(
                            "psnr_paper",
                            2,
                            trial -> trial.filter == paper.filter() ? trial.condition.paperDb() : Double.NaN));
        }
        return columns;
    }
}
