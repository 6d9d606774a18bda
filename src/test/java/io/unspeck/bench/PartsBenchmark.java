package io.unspeck.bench;

import io.unspeck.api.Job;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Settings;
import io.unspeck.cli.Cli;
import io.unspeck.media.Fixture;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.read.Grabber;
import io.unspeck.parts.PartGrid;
import io.unspeck.parts.Section;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What parts cost a job that is never stopped, and how much of a job cannot be shared between cores. The input is a
 * broadcast with sound, since a transport stream is the dearest input to cut and to join.
 */
final class PartsBenchmark {
    private static final int WIDTH = 352;
    private static final int HEIGHT = 288;
    private static final int FILM_PARTS = (int) (Duration.ofHours(2).toNanos() / 1000 / PartGrid.PART_MICROS);
    private static final int THREADS_A_LANE = 4;

    /** Seconds of wall time, and of processor time in all of this process's threads. */
    private record Cost(double wall, double processor) {
        static Cost of(Runnable work) {
            long start = System.nanoTime();
            long used = processorNanos();
            work.run();
            return new Cost((System.nanoTime() - start) / 1e9, (processorNanos() - used) / 1e9);
        }

        private static long processorNanos() {
            return ProcessHandle.current()
                    .info()
                    .totalCpuDuration()
                    .orElseThrow()
                    .toNanos();
        }
    }

    private PartsBenchmark() {}

    static void run(int seconds, int rounds, Path folder) throws IOException {
        Footage noisy = new Footage(new Scene(WIDTH, HEIGHT, PixelLayout.YUV420).frames(50)).with(Compare.CAMERA);
        Path input = new Fixture(
                        IntStream.range(0, 25 * seconds).mapToObj(noisy::at).toList())
                .broadcast()
                .write(folder.resolve("in.ts"));
        Path output = folder.resolve("out.mkv");
        Supplier<Job> job =
                () -> Job.from(input).to(output).log(folder.resolve("log.csv")).overwrite(true);
        // The compiler's work would count against whichever ran first.
        job.get().duration(Duration.ofSeconds(41)).run();

        double[] wall = new double[rounds];
        double[] processor = new double[rounds];
        double whole = 0;
        for (int round = 0; round < rounds; round++) {
            Cost[] costs = new Cost[2];
            for (int turn = round; turn < round + 2; turn++) {
                boolean inParts = turn % 2 == 1;
                costs[turn % 2] = Cost.of(() -> job.get().inParts(inParts).run());
            }
            wall[round] = costs[1].wall / costs[0].wall;
            processor[round] = costs[1].processor / costs[0].processor;
            whole += costs[1].processor / rounds;
            Bench.print(
                    "without parts %.1f s (%.1f s of processor), with parts %.1f s (%.1f s)",
                    costs[0].wall, costs[0].processor, costs[1].wall, costs[1].processor);
        }
        Bench.print(
                "with parts over without: %.3fx the wall time, %.3fx the processor time",
                Bench.median(DoubleStream.of(wall)), Bench.median(DoubleStream.of(processor)));
        shares(job, input, output, whole);
    }

    /** Takes the job apart as a cluster does, and times each piece. */
    private static void shares(Supplier<Job> job, Path input, Path output, double whole) throws IOException {
        double decoding = Cost.of(() -> decode(input)).processor;
        Path copy = output.resolveSibling("copy.mkv");
        double encoding = Cost.of(() -> Job.from(output)
                                .to(copy)
                                .settings(Settings.defaults().with(Filter.NONE))
                                .inParts(false)
                                .run())
                        .processor
                - Cost.of(() -> Job.from(output)
                                .settings(Settings.defaults().with(Filter.NONE))
                                .run())
                        .processor;
        List<Integer> parts = new ArrayList<>();
        double preparing = Cost.of(() -> parts.addAll(job.get().prepareParts())).processor;
        double apart = Cost.of(() -> parts.forEach(part -> job.get().cleanParts(part, part))).processor;
        long kept = 0;
        Path folder = output.resolveSibling("." + output.getFileName() + ".unspeck-parts");
        for (String name : Cli.namesIn(folder)) {
            kept += Files.size(folder.resolve(name));
        }
        double joining = Cost.of(() -> job.get().run()).processor;
        double serial = (preparing + joining) / whole;
        // The first part has no warm-up.
        double warmUp = Math.max(0, (apart + joining - whole) / whole * parts.size() / (parts.size() - 1));
        Bench.print(
                "of the processor time: decoding %.1f%%, encoding %.1f%% (both in every lane); indexing %.2f%%, joining %.2f%% (serial)",
                100 * decoding / whole, 100 * encoding / whole, 100 * preparing / whole, 100 * joining / whole);
        Bench.print(
                "starting a section costs %.0f%% of a part; the kept work is %.2fx the output",
                100 * warmUp, (double) kept / Files.size(output));
        for (int cores : List.of(16, 64)) {
            Bench.print(
                    "estimate for a two-hour film on %d cores: %.1f times one core",
                    cores, speedUp(cores, serial, warmUp));
        }
    }

    /** Amdahl's law over the lanes' real schedule. It takes each lane to keep its own threads busy. */
    private static double speedUp(int cores, double serial, double warmUp) {
        int lanes = cores / THREADS_A_LANE;
        int length = Section.lengthFor(FILM_PARTS, lanes);
        double rounds = Math.ceil(Math.ceil((double) FILM_PARTS / length) / lanes);
        return 1 / (serial + (1 - serial) * rounds * (length + warmUp) / FILM_PARTS / THREADS_A_LANE);
    }

    private static void decode(Path input) {
        try (Grabber grabber = new Grabber(Location.of(input), InputOptions.DEFAULTS, () -> false, warning -> {});
                VideoFrame frame = new VideoFrame()) {
            while (grabber.read(frame)) {
                // Only the time counts.
            }
        }
    }
}
