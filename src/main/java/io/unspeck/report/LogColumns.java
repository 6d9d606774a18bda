package io.unspeck.report;

import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Noise;
import io.unspeck.api.model.Scores;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The columns of the quality log. Their names and meanings are a promise: add to them, never change them. */
public final class LogColumns {
    private LogColumns() {}

    /** @param scored whether the job has a reference */
    public static List<Column<FrameReport>> of(boolean scored) {
        List<Column<FrameReport>> columns = new ArrayList<>(List.of(
                Column.number("frame", 0, FrameReport::frame),
                Column.number("time_s", 6, FrameReport::seconds),
                Column.text("filter", FrameReport::filter),
                noise("impulse_density", 6, 0, Noise::impulseDensity),
                noise("noise_sigma", 2, 0, Noise::sigma),
                Column.number("changed_fraction", 6, FrameReport::changedFraction),
                Column.number("filter_ms", 2, FrameReport::filterMillis)));
        if (scored) {
            columns.addAll(List.of(
                    score("psnr_in", 3, Scores::psnrIn),
                    score("psnr_out", 3, Scores::psnrOut),
                    score("ssim_in", 5, Scores::ssimIn),
                    score("ssim_out", 5, Scores::ssimOut),
                    score("ief", 3, Scores::ief),
                    score("correlation", 6, Scores::correlation)));
        }
        columns.addAll(List.of(
                noise("pepper_density", 6, 0, Noise::pepper),
                noise("salt_density", 6, 0, Noise::salt),
                noise("random_density", 6, 0, Noise::randomValued),
                noise("streak_density", 6, 0, Noise::streaks),
                noise("stuck_density", 6, 0, Noise::stuck),
                noise("impulse_density_2", 6, 1, Noise::impulseDensity),
                noise("noise_sigma_2", 2, 1, Noise::sigma),
                noise("impulse_density_3", 6, 2, Noise::impulseDensity),
                noise("noise_sigma_3", 2, 2, Noise::sigma),
                Column.number("delay_ms", 1, FrameReport::delayMillis),
                Column.number("dropped", 0, FrameReport::dropped),
                Column.number("damaged", 0, row -> row.damaged() ? 1 : 0),
                noise("spot_density", 6, 0, Noise::spots),
                Column.number("lost_packets", 0, FrameReport::lostPackets),
                Column.number("repaired_fraction", 6, FrameReport::repairedFraction),
                Column.text(
                        "diagnosis",
                        row -> row instanceof FrameRecord record ? DiagnosisTotals.logged(record.findings()) : ""),
                Column.number(
                        "effort_lowered", 0, row -> row instanceof FrameRecord record ? record.effortLowered() : 0)));
        return List.copyOf(columns);
    }

    private static Column<FrameReport> noise(String name, int decimals, int plane, ToDoubleFunction<Noise> value) {
        return Column.number(
                name,
                decimals,
                row -> plane < row.noise().size()
                        ? value.applyAsDouble(row.noise().get(plane))
                        : Double.NaN);
    }

    private static Column<FrameReport> score(String name, int decimals, ToDoubleFunction<Scores> value) {
        return Column.number(
                name, decimals, row -> row.scores().map(value::applyAsDouble).orElse(Double.NaN));
    }
}
