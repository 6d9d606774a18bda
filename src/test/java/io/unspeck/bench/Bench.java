package io.unspeck.bench;

import io.unspeck.cli.Cli;
import io.unspeck.lab.Installation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The entry point of bin/bench. */
public final class Bench {
    private static final String USAGE = """
        bin/bench compare [CLIP [CASE...]]   the whole process beside FFmpeg's filters, on a clean clip
        bin/bench kernels [CLIP]             JMH: one thread beside OpenCV
        bin/bench scaling [CLIP]             threads, sizes, depths, the log and the serial share
        bin/bench steps [CLIP]               the share of each step, and the network beside the peak of the processor
        bin/bench parts [SECONDS [ROUNDS]]   a long job with parts and without; its serial share (Linux)
        bin/bench memory                     resident memory over many frames and many jobs (Linux)
        bin/bench latency [SECONDS]          720p at 30 fps with the preview open
        bin/bench samples                    make samples/ and docs/before-after.png again
        """;

    private Bench() {}

    public static void main(String[] args) throws Exception {
        List<String> rest = Stream.of(args).skip(1).toList();
        String first = rest.isEmpty() ? "" : rest.get(0);
        Path folder = Files.createTempDirectory("unspeck-bench");
        try {
            switch (args.length == 0 ? "" : args[0]) {
                case "compare" ->
                    new Compare(Footage.of(first), folder)
                            .run(rest.stream().skip(1).toList());
                case "kernels" -> KernelBenchmark.run(first);
                case "scaling" -> Scaling.run(Footage.of(first), folder);
                case "steps" -> Steps.run(Footage.of(first));
                case "parts" ->
                    PartsBenchmark.run(
                            first.isEmpty() ? 120 : Integer.parseInt(first),
                            rest.size() < 2 ? 3 : Integer.parseInt(rest.get(1)),
                            folder);
                case "memory" -> Memory.run(folder);
                case "latency" -> Latency.run(first.isEmpty() ? 300 : Integer.parseInt(first), folder);
                case "samples" -> Samples.write(Installation.home());
                default -> System.err.print(USAGE);
            }
        } finally {
            for (String name : Cli.namesIn(folder)) {
                Files.delete(folder.resolve(name));
            }
            Files.delete(folder);
        }
    }

    static void print(String pattern, Object... values) {
        System.out.println(new java.util.Formatter(Locale.ROOT).format(pattern, values));
    }

    static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length / 2];
    }

    /** The launcher, with these arguments. */
    static List<String> unspeck(Object... words) {
        return Stream.concat(Stream.of(Installation.home().resolve("bin/unspeck")), Stream.of(words))
                .map(String::valueOf)
                .toList();
    }

    static Process start(List<String> command) {
        try {
            return new ProcessBuilder(command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static double seconds(List<String> command) {
        long start = System.nanoTime();
        if (start(command).onExit().join().exitValue() != 0) {
            throw new IllegalStateException("failed: " + command);
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
