package io.unspeck.lab;

import com.fasterxml.jackson.core.JsonGenerator;
import io.unspeck.api.model.Noise;
import io.unspeck.api.model.Summary;
import io.unspeck.diagnosis.Grain;
import io.unspeck.media.VideoInfo;
import io.unspeck.media.read.Program;
import io.unspeck.pipeline.JobSummary;
import io.unspeck.report.Column;
import io.unspeck.report.DiagnosisTotals.Total;
import io.unspeck.report.Json;
import io.unspeck.report.MeanNoise;
import io.unspeck.report.Numbers;
import io.unspeck.report.TableFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The result of {@code analyze}, as text or JSON: an input's streams, its noise and its diagnosis. */
public record Analysis(JobSummary summary) {
    /** Chosen: fainter grain is mostly rounding, and has no size of its own. */
    private static final double LEAST_MEASURABLE_SIGMA_LEVELS = 1;

    /** Chosen: wider grain is called coarse. */
    private static final double WIDEST_FINE_GRAIN_PIXELS = 1.4;

    /** @param summary of a job with the auto filter: streaks and grain are measured on the way to removing them */
    public Analysis(Summary summary) {
        this((JobSummary) summary);
    }

    private String planeName(int plane) {
        return summary.video().format().layout().planeName(plane);
    }

    public List<String> lines() {
        List<String> lines = new ArrayList<>(
                List.of(summary.input() + ": " + summary.video() + "; " + summary.frames() + " frames read"));
        for (Program program : summary.programs()) {
            lines.add("program " + program.number() + (program.name().isEmpty() ? "" : " " + program.name())
                    + (program.chosen() ? " (analysed)" : ""));
            program.streams().forEach(stream -> lines.add("    " + stream));
        }
        for (int p = 0; p < summary.noise().size(); p++) {
            lines.add("plane " + planeName(p) + ": " + summary.noise().get(p)
                    + coarseness(summary.totals().noiseIn(p).grain()));
        }
        summary.totals().diagnosis().lines().forEach(line -> lines.add("diagnosis: " + line));
        summary.totals().losses().describe().ifPresent(losses -> lines.add("lost: " + losses));
        return lines;
    }

    private static String coarseness(Grain grain) {
        if (grain.sigma() < LEAST_MEASURABLE_SIGMA_LEVELS) {
            return "";
        }
        boolean fine = Math.max(grain.size(true), grain.size(false)) < WIDEST_FINE_GRAIN_PIXELS;
        return (fine ? " (fine, " : " (coarse, ") + Numbers.fixed(grain.size(true), 1) + " by "
                + Numbers.fixed(grain.size(false), 1) + " pixels)";
    }

    public String json() {
        VideoInfo video = summary.video();
        return Json.object(json -> {
            json.writeStringField("input", summary.input());
            json.writeStringField("codec", video.codec());
            json.writeNumberField("width", video.format().width());
            json.writeNumberField("height", video.format().height());
            json.writeStringField("layout", video.format().layout().toString());
            json.writeBooleanField("interlaced", video.interlaced());
            json.writeNumberField("frame_rate", video.frameRate());
            json.writeNumberField("frames", summary.frames());
            json.writeNumberField("lost_packets", summary.totals().losses().packets());
            json.writeNumberField("repaired_frames", summary.totals().losses().frames());
            json.writeArrayFieldStart("programs");
            for (Program program : summary.programs()) {
                write(program, json);
            }
            json.writeEndArray();
            json.writeArrayFieldStart("planes");
            for (int p = 0; p < summary.noise().size(); p++) {
                json.writeStartObject();
                json.writeStringField("plane", planeName(p));
                TableFormat.writeJson(noiseColumns(), summary.totals().noiseIn(p), json);
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeArrayFieldStart("diagnosis");
            for (Total total : summary.totals().diagnosis().totals()) {
                json.writeStartObject();
                TableFormat.writeJson(diagnosisColumns(), total, json);
                json.writeEndObject();
            }
            json.writeEndArray();
        });
    }

    private static List<Column<Total>> diagnosisColumns() {
        return List.of(
                Column.text("kind", total -> total.kind().key()),
                Column.text("action", Total::action),
                Column.number("amount", 6, Total::amount),
                Column.number("probability", 2, Total::probability),
                Column.number("frames", 0, Total::frames),
                Column.number("first_s", 3, Total::firstSeconds),
                Column.text("flag", total -> total.kind().flag()));
    }

    private static void write(Program program, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeNumberField("number", program.number());
        json.writeStringField("name", program.name());
        json.writeBooleanField("analysed", program.chosen());
        json.writeFieldName("streams");
        json.writeArray(
                program.streams().toArray(String[]::new), 0, program.streams().size());
        json.writeEndObject();
    }

    private static List<Column<MeanNoise>> noiseColumns() {
        return List.of(
                Column.number("impulse_density", 6, Noise::impulseDensity),
                Column.number("noise_sigma", 2, Noise::sigma),
                Column.number("pepper_density", 6, Noise::pepper),
                Column.number("pepper_level", 0, noise -> noise.pepperLevel() < 0 ? Double.NaN : noise.pepperLevel()),
                Column.number("salt_density", 6, Noise::salt),
                Column.number("salt_level", 0, noise -> noise.saltLevel() < 0 ? Double.NaN : noise.saltLevel()),
                Column.number("random_density", 6, Noise::randomValued),
                Column.number("streak_density", 6, Noise::streaks),
                Column.number("stuck_density", 6, Noise::stuck),
                Column.number("spot_density", 6, Noise::spots),
                Column.number("grain_width", 2, noise -> noise.grain().size(true)),
                Column.number("grain_height", 2, noise -> noise.grain().size(false)));
    }
}
