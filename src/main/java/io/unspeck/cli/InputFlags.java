package io.unspeck.cli;

import io.unspeck.api.Job;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read an input. */
final class InputFlags {
    @Option(names = "--start", paramLabel = "TIME", description = "Begin here, as seconds or H:MM:SS.")
    @Nullable
    Duration start;

    @Option(names = "--duration", paramLabel = "TIME", description = "Stop after this much.")
    @Nullable
    Duration duration;

    @Option(
            names = "--program",
            paramLabel = "NUMBER",
            description = "The program of a broadcast stream; analyze lists them.")
    @Nullable
    Integer program;

    @Option(names = "--strict", description = "Fail on damaged input, instead of going on.")
    boolean strict;

    @Option(names = "--no-loss-repair", description = "Leave the damage of a broadcast's lost packets to the decoder.")
    boolean noLossRepair;

    @Option(
            names = "--follow-playlists",
            description = "Let a local playlist open the files and addresses that it names.")
    boolean followPlaylists;

    @Option(names = "--realtime", description = "Read a file at its own frame rate.")
    boolean realtime;

    @Option(
            names = "--input-format",
            paramLabel = "NAME",
            description = "FFmpeg's name for the input's format or device.")
    @Nullable
    String format;

    @Option(
            names = "--input-option",
            paramLabel = "NAME=VALUE",
            description = "An option for that demuxer or device. Repeatable.")
    Map<String, String> options = new LinkedHashMap<>();

    @Option(names = "--camera-size", paramLabel = "WxH", description = "The size to ask of a camera, such as 1280x720.")
    @Nullable
    String cameraSize;

    @Option(names = "--camera-rate", paramLabel = "FPS", description = "The frame rate to ask of a camera.")
    @Nullable
    String cameraRate;

    @Option(
            names = "--camera-format",
            paramLabel = "NAME",
            description = "The pixel format to ask of a camera, such as yuyv422 or mjpeg.")
    @Nullable
    String cameraFormat;

    @Option(names = "--timeout", paramLabel = "TIME", description = "How long a stream may stall. Default: 10s.")
    @Nullable
    Duration timeout;

    @Option(
            names = "--reconnect",
            paramLabel = "TIME",
            description = "How long to try to reach a stream that stopped. Default: 1m.")
    @Nullable
    Duration reconnect;

    @Option(
            names = "--ca-file",
            paramLabel = "FILE",
            description = "Trust these PEM certificates too, such as a camera's own.")
    @Nullable
    Path caFile;

    Job applyTo(Job job) {
        job.strict(strict)
                .repairLosses(!noLossRepair)
                .followPlaylists(followPlaylists)
                .realtime(realtime);
        options.forEach(job::inputOption);
        Optional.ofNullable(start).ifPresent(job::start);
        Optional.ofNullable(duration).ifPresent(job::duration);
        Optional.ofNullable(program).ifPresent(job::program);
        Optional.ofNullable(format).ifPresent(job::inputFormat);
        Optional.ofNullable(timeout).ifPresent(job::timeout);
        Optional.ofNullable(reconnect).ifPresent(job::reconnectFor);
        Optional.ofNullable(caFile).ifPresent(job::caFile);
        Optional.ofNullable(cameraSize).ifPresent(size -> job.inputOption("video_size", size));
        Optional.ofNullable(cameraRate).ifPresent(rate -> job.inputOption("framerate", rate));
        Optional.ofNullable(cameraFormat).ifPresent(name -> job.inputOption("pixel_format", name));
        return job;
    }
}
