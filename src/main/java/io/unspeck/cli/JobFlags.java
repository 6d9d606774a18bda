package io.unspeck.cli;

import io.unspeck.api.Job;
import io.unspeck.api.model.Planes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of a denoising job that a config file may set too. */
final class JobFlags {
    @Mixin
    final FilterFlags filter = new FilterFlags();

    @Mixin
    final EncoderFlags encoder = new EncoderFlags();

    @Mixin
    final InputFlags input = new InputFlags();

    @Option(
            names = "--simulate",
            paramLabel = "KIND:LEVEL",
            description = "Damage the input first, and score against it. Repeatable; see corrupt.")
    List<String> simulate = new ArrayList<>();

    @Option(
            names = "--simulate-planes",
            paramLabel = "WHICH",
            description = "Where the simulated noise goes: luma (the default) or all.")
    Planes simulatePlanes = Planes.LUMA;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the simulated noise. Default: 1.")
    long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "How many threads filter. Default: one a processor.")
    @Nullable
    Integer threads;

    Job applyTo(Job job) {
        Optional.ofNullable(threads).ifPresent(job::threads);
        return input.applyTo(encoder.applyTo(job)).settings(filter.settings()).simulate(simulate, simulatePlanes, seed);
    }
}
