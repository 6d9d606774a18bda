package io.unspeck.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.Job;
import io.unspeck.lab.Installation;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code unspeck preview}: serves the live page. */
@Command(
        name = "preview",
        sortOptions = false,
        abbreviateSynopsis = true,
        header = {
            "Watch an input, noisy and cleaned, in the browser.",
            "",
            "Examples:",
            "  unspeck preview",
            "  unspeck preview camera:0 --camera-size 1280x720",
            "  unspeck preview tape.ts --start 5:00",
            ""
        })
final class PreviewCommand implements IntSupplier {
    private final Terminal terminal;

    @Spec
    @Nullable
    CommandSpec spec;

    @Parameters(
            paramLabel = "INPUT",
            arity = "0..1",
            description = "A camera, a URL, or a file, which loops. Default: the first camera, or the sample.")
    @Nullable
    String input;

    @Mixin
    final InputName inputName = new InputName();

    @Mixin
    final ListenFlag listen = new ListenFlag();

    @Option(names = "--config", paramLabel = "PROFILE", description = ConfigApplier.DESCRIPTION)
    @Nullable
    String config;

    @Mixin
    final JobFlags flags = new JobFlags();

    PreviewCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        ConfigApplier.apply(config, requireNonNull(spec), flags);
        input = inputName.or(input).orElse(null);
        if (input == null && Installation.cameras().isEmpty()) {
            terminal.say("no camera is connected, so this loops the sample with simulated noise");
            input = Installation.sample().toString();
            flags.simulate = flags.simulate.isEmpty() ? Installation.SAMPLE_NOISE : flags.simulate;
        }
        return terminal.run(
                flags.applyTo(Job.from(requireNonNullElse(input, "camera:0")))
                        .loop(true)
                        .preview(listen.address()),
                true);
    }
}
