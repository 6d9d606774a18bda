package io.unspeck.preview;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonGenerator;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.pipeline.JobControls;
import io.unspeck.pipeline.JobPlan;
import io.unspeck.report.Text;
import io.unspeck.simulate.NoiseSpec;
import io.unspeck.simulate.Simulation;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.List;

/** The page's form of settings: fills it in from a running job, and applies its changes to that job. */
final class SettingsForm {
    private static final List<Parameter> STRENGTHS = List.of(
            Parameter.IMPULSES,
            Parameter.GRAIN,
            Parameter.COMPRESSION,
            Parameter.DUST,
            Parameter.FLICKER,
            Parameter.SCRATCHES,
            Parameter.PATTERNS,
            Parameter.JITTER);

    /** Chosen: more layers of simulated noise would stall a live job. */
    private static final int MOST_LAYERS = 6;

    private final JobControls controls;
    private final String input;
    private final String output;

    /** Noise may not be added to what a job writes, unless it was started as a simulation. */
    private final boolean maySimulate;

    SettingsForm(JobPlan plan, JobControls controls) {
        this.controls = controls;
        this.input = plan.input().toString();
        this.output = plan.output() == null ? "clean.mkv" : plan.output().toString();
        this.maySimulate = plan.output() == null || !controls.simulation().isEmpty();
    }

    /** Applies all of a form, or nothing if a field is wrong. */
    synchronized void change(String form) {
        Settings settings = controls.settings();
        Simulation simulation = controls.simulation();
        for (String field : form.split("&", -1)) {
            String[] pair = field.split("=", 2);
            String value =
                    pair.length < 2 ? "" : URLDecoder.decode(pair[1], UTF_8).strip();
            switch (pair[0]) {
                case "filter" -> settings = settings.with(named(List.of(Filter.values()), value));
                case "preset" -> settings = settings.with(named(List.of(Preset.values()), value));
                case "noise" -> simulation = simulation(value);
                default -> settings = settings.with(named(STRENGTHS, pair[0]), Double.parseDouble(value));
            }
        }
        controls.change(settings, simulation);
    }

    private Simulation simulation(String text) {
        List<String> layers = text.isEmpty() ? List.of() : List.of(text.split("\\s+"));
        if (!maySimulate || layers.size() > MOST_LAYERS) {
            throw UnspeckException.wrongCall(
                    maySimulate
                            ? "give " + MOST_LAYERS + " layers of noise at most"
                            : "this job writes a video, so noise cannot be added");
        }
        return Simulation.parse(
                layers, controls.simulation().seed(), controls.simulation().planes());
    }

    private static <T> T named(List<T> known, String name) {
        return known.stream()
                .filter(each -> each.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> UnspeckException.wrongCall(name + " is not one of " + known));
    }

    void write(JsonGenerator json) throws IOException {
        Settings settings = controls.settings();
        json.writeStringField("input", input);
        json.writeStringField("filter", settings.filter().toString());
        json.writeStringField("preset", settings.preset().orElse(Preset.DEFAULT).toString());
        for (Parameter strength : STRENGTHS) {
            json.writeNumberField(strength.toString(), settings.get(strength).orElse(defaultOf(strength, settings)));
        }
        json.writeStringField(
                "noise",
                controls.simulation().layers().stream().map(NoiseSpec::toString).collect(joining(" ")));
        json.writeBooleanField("maySimulate", maySimulate);
        json.writeStringField("command", command(settings, controls.simulation()));
    }

    private static double defaultOf(Parameter strength, Settings settings) {
        return switch (strength) {
            case DUST -> 0;
            case COMPRESSION -> Math.min(1, settings.get(Parameter.GRAIN).orElse(1));
            default -> 1;
        };
    }

    private String command(Settings settings, Simulation simulation) {
        StringBuilder line = new StringBuilder(
                "unspeck denoise " + Text.shellWord(input) + " -o " + Text.shellWord(output) + " " + settings);
        simulation.layers().forEach(layer -> line.append(" --simulate ").append(Text.shellWord(layer.toString())));
        if (!simulation.isEmpty()) {
            line.append(" --simulate-planes ")
                    .append(simulation.planes())
                    .append(" --seed ")
                    .append(simulation.seed());
        }
        return line.toString();
    }
}
