package io.unspeck.cli;

import io.unspeck.api.Job;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to encode an output. */
final class EncoderFlags {
    @Option(
            names = "--format",
            paramLabel = "NAME",
            description = "The container, where the output's name does not say. For -: y4m.")
    @Nullable
    String format;

    @Option(
            names = "--codec",
            paramLabel = "NAME",
            description = "The video encoder, such as libx264, libx265, ffv1 or prores_ks.")
    @Nullable
    String codec;

    @Option(
            names = "--pix-fmt",
            paramLabel = "NAME",
            description = "The output's pixel format; yuv420p plays everywhere. Default: the one that loses least.")
    @Nullable
    String pixelFormat;

    @Option(
            names = "--crf",
            paramLabel = "N",
            description = "The encoder's quality level; lower is better. Default: visually transparent.")
    @Nullable
    Double crf;

    @Option(names = "--lossless", description = "Store the pixels exactly.")
    boolean lossless;

    @Option(
            names = "--encoder-option",
            paramLabel = "NAME=VALUE",
            description = "An option for the video encoder. Repeatable.")
    Map<String, String> options = new LinkedHashMap<>();

    Job applyTo(Job job) {
        Optional.ofNullable(format).ifPresent(name -> job.format(name.toLowerCase(Locale.ROOT)));
        Optional.ofNullable(codec).ifPresent(name -> job.codec(name.toLowerCase(Locale.ROOT)));
        Optional.ofNullable(pixelFormat).ifPresent(name -> job.pixelFormat(name.toLowerCase(Locale.ROOT)));
        Optional.ofNullable(crf).ifPresent(job::crf);
        options.forEach(job::encoderOption);
        return job.lossless(lossless);
    }
}
